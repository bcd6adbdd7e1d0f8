//! The table of results, in Markdown, a row at a time.

use std::collections::BTreeSet;
use std::fmt;
use std::process::ExitCode;

use super::process::{PEERS, Peer, Workshop};

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    /// The row is only for comparison.
    None,
}

/// A figure with the unit that it and its target are shown in.
#[derive(Clone, Copy)]
pub struct Figure(pub f64, pub &'static str);

pub fn times(ratio: f64) -> Figure {
    Figure(ratio, "×")
}

pub fn mebibytes(bytes: f64) -> Figure {
    Figure(bytes / f64::from(1 << 20), " MiB")
}

pub fn duration(seconds: f64) -> Figure {
    match seconds {
        1.0.. => Figure(seconds, " s"),
        0.001.. => Figure(seconds * 1e3, " ms"),
        _ => Figure(seconds * 1e6, " µs"),
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimals = match self.0 {
            100.0.. => 0,
            10.0.. => 1,
            _ => 2,
        };
        write!(f, "{:.decimals$}{}", self.0, self.1)
    }
}

#[derive(Default)]
pub struct Table {
    missed: usize,
    missing: BTreeSet<Peer>,
}

impl Table {
    pub fn start(workshop: &Workshop) -> Self {
        let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
        let model = model.map_or(std::env::consts::ARCH, |(_, name)| name);
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let peers: String = PEERS
            .iter()
            .filter_map(|&peer| Some(format!(", {} {}", peer.name, workshop.version(peer)?)))
            .collect();
        println!("Measured on {model}, {cores} cores, {}{peers}.\n", std::env::consts::OS);
        println!("| What | Measured | Result | Target | Met |\n|---|---|---|---|---|");
        Self::default()
    }

    pub fn row(&mut self, what: &str, measured: &str, result: Figure, target: Target) {
        let Figure(value, unit) = result;
        let (target, met) = match target {
            Target::AtLeast(least) => (format!("≥ {least}{unit}"), Some(value >= least)),
            Target::AtMost(most) => (format!("≤ {most}{unit}"), Some(value <= most)),
            Target::None => (String::new(), None),
        };
        self.missed += usize::from(met == Some(false));
        let met = met.map_or("", |met| if met { "yes" } else { "**no**" });
        println!("| {what} | {measured} | {result} | {target} | {met} |");
    }

    /// A row whose result is the first figure over the second, shown in the `unit` given.
    pub fn ratio(
        &mut self,
        what: &str,
        [over, under]: [f64; 2],
        unit: fn(f64) -> Figure,
        target: Target,
    ) {
        self.row(what, &format!("{} / {}", unit(over), unit(under)), times(over / under), target);
    }

    pub fn unmeasured(&mut self, what: &str, why: &str) {
        println!("| {what} | not measured: {why} | | | |");
    }

    pub fn lacks(&mut self, what: &str, peer: Peer) {
        self.missing.insert(peer);
        self.unmeasured(what, &format!("`{}` is missing", peer.command));
    }

    pub fn finish(self) -> ExitCode {
        for Peer { name, command, package } in self.missing {
            eprintln!(
                "{name} is missing: no `{command}` is on the PATH. Debian's package is `{package}`."
            );
        }
        if self.missed == 0 {
            return ExitCode::SUCCESS;
        }
        eprintln!("Targets missed: {}", self.missed);
        ExitCode::FAILURE
    }
}
