//! A translation as an `.eam` file, which reads back as the same machine.

use rustc_hash::{FxHashMap, FxHashSet};

use super::machine_line::definition_name;
use crate::base::text::counted;
use crate::base::{Limit, Meter, Name, Symbols};
use crate::lang::{Program, Site, Style, print};
use crate::machine::{Address, Machines, Printer, Translation, Typer, Untypable};

const WIDTH: usize = 100;
const INDENT: usize = 2;

/// A machine whose tapes nest deeper than this is cut into named parts.
const MAX_NESTING: usize = 12;

pub fn listing(
    program: &Program,
    translation: &Translation,
    machines: &mut Machines,
    symbols: Symbols,
    meter: &mut Meter,
) -> Result<String, Limit> {
    let machines = &*machines;
    let parts = named_parts(translation, machines, meter)?;
    let names: FxHashMap<_, _> = parts.iter().cloned().collect();
    let name_of = |machine| machines.unapply(machine).and(names.get(&machine).cloned());
    let mut lister = Lister {
        program,
        translation,
        printer: Printer::new(machines, symbols).with_names(&name_of),
        names: &names,
        typer: Typer::default(),
        meter,
        text: String::new(),
    };
    for (machine, name) in &parts {
        lister.item(*machine, name)?;
    }
    Ok(lister.text + &names[&translation.machine] + "\n")
}

/// The machines that get an item of their own, each after those that it holds: the definitions,
/// the shared ones, and the whole.
fn named_parts(
    translation: &Translation,
    machines: &Machines,
    meter: &mut Meter,
) -> Result<Vec<(Address, Name)>, Limit> {
    let root = translation.machine;
    let mut uses = FxHashMap::from_iter([(root, 1usize)]);
    let mut pending = vec![root];
    while let Some(machine) = pending.pop() {
        let tape = machines.split(machine).1;
        meter.work(tape.len() + 1, || machines.bytes() + uses.capacity() * 64)?;
        for input in tape.into_iter().filter(|&input| machines.unapply(input).is_some()) {
            let count = uses.entry(input).or_default();
            *count += 1;
            pending.extend((*count == 1).then_some(input));
        }
    }
    let mut all: Vec<_> = uses.keys().copied().collect();
    all.sort_unstable();

    let given = |machine| definition_name(machines, translation, machine);
    let reserved: FxHashSet<_> = all.iter().filter_map(|&machine| given(machine)).collect();
    let mut namer = Namer { reserved, defined: FxHashSet::default(), counts: FxHashMap::default() };
    let (mut parts, mut nesting) = (Vec::new(), FxHashMap::default());
    for machine in all {
        meter.work(4, || machines.bytes() + uses.capacity() * 64)?;
        let tape = machines.split(machine).1;
        let depth = 1 + tape.iter().filter_map(|input| nesting.get(input)).max().unwrap_or(&0);
        match given(machine) {
            Some(name) => parts.push((machine, namer.unique(name))),
            None if machine == root => parts.push((machine, namer.invent("main", false))),
            None if uses[&machine] > 1 || depth >= MAX_NESTING => {
                parts.push((machine, namer.invent("m", true)));
            }
            None => drop(nesting.insert(machine, depth)),
        }
    }
    Ok(parts)
}

struct Namer {
    /// The names of definitions, and those given out.
    reserved: FxHashSet<Name>,
    defined: FxHashSet<Name>,
    /// The last number that each stem got.
    counts: FxHashMap<Name, usize>,
}

impl Namer {
    /// `f` for the first definition of that name, then `f'1`, `f'2`, ….
    fn unique(&mut self, name: Name) -> Name {
        if self.defined.insert(name.clone()) {
            name
        } else {
            self.invent(&format!("{name}'"), true)
        }
    }

    fn invent(&mut self, stem: &str, mut is_numbered: bool) -> Name {
        loop {
            let mut name = Name::from(stem);
            if std::mem::replace(&mut is_numbered, true) {
                let count = self.counts.entry(stem.into()).or_default();
                *count += 1;
                name = format!("{stem}{count}").into();
            }
            if self.reserved.insert(name.clone()) {
                return name;
            }
        }
    }
}

struct Lister<'a> {
    program: &'a Program,
    translation: &'a Translation,
    printer: Printer<'a>,
    names: &'a FxHashMap<Address, Name>,
    typer: Typer,
    meter: &'a mut Meter,
    text: String,
}

impl Lister<'_> {
    fn item(&mut self, machine: Address, name: &Name) -> Result<(), Limit> {
        let start = self.text.len();
        self.text += &format!("-- {}\n", self.origin(machine));
        let scheme = self.typer.scheme(self.printer.machines, machine, self.meter);
        self.text += &match scheme.and_then(|scheme| Ok(scheme.within_limits()?)) {
            Ok(scheme) => format!("{name} : {}\n", scheme.show(self.printer.symbols, usize::MAX)),
            Err(Untypable::At(_)) => "-- It has no type.\n".to_owned(),
            Err(Untypable::Limit(limit @ (Limit::TypeSize | Limit::Depth))) => {
                format!("-- Its type is past {limit}.\n")
            }
            Err(Untypable::Limit(limit)) => return Err(limit),
        };
        self.text += &format!("{name} = ");
        self.machine(machine, name.chars().count() + " = ".len(), 0);
        self.text += "\n\n";
        self.meter.work(self.text.len() - start, || self.printer.machines.bytes() + self.text.len())
    }

    /// The term that the machine translates.
    fn origin(&self, machine: Address) -> String {
        let term = |site: Site| {
            let style = Style { symbols: self.printer.symbols, ..Style::ASCII };
            print(&self.program[site.unit].terms, site.term, style, WIDTH - 30)
                .replace(['\n', '\r'], " ")
        };
        let main = self.program.main();
        if machine == self.translation.machine {
            return term(Site { unit: main, term: self.program[main].root });
        }
        match (self.translation.definition(machine), self.translation.site(machine)) {
            (Some(definition), _) => {
                let what =
                    definition.site.map_or(format!("the built-in {}", definition.name), term);
                match definition.variables {
                    0 => what,
                    n => format!("{what}, under {}", counted(n as usize, "variable")),
                }
            }
            (None, Some(site)) => term(site),
            (None, None) => "a part of a built-in form".to_owned(),
        }
    }

    /// Writes the machine from `column` on: on one line if it fits, or else one input a line.
    fn machine(&mut self, machine: Address, column: usize, indent: usize) {
        let room = WIDTH.saturating_sub(column + 1);
        let (head, tape) = self.printer.spine(machine);
        let line = self.printer.unfolded(machine, room + 1);
        if line.chars().count() <= room && !line.contains('…') {
            return self.text.push_str(&line);
        }
        self.text += &self.printer.line(head, usize::MAX);
        for (index, &input) in tape.iter().enumerate() {
            self.text += if index == 0 { " @ [\n" } else { ",\n" };
            self.text += &" ".repeat(indent + INDENT);
            match self.names.get(&input) {
                Some(name) => self.text += name,
                None => self.machine(input, indent + INDENT, indent + INDENT),
            }
        }
        self.text += if tape.is_empty() { "" } else { "]" };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Budget;
    use crate::machine::translate;
    use crate::testing::program;

    fn listed(source: &str) -> String {
        let (program, mut machines) = (program(source), Machines::default());
        let meter = &mut Budget::of_steps(0).start();
        let translation = translate(&program, &mut machines, meter).unwrap();
        listing(&program, &translation, &mut machines, Symbols::Ascii, meter).unwrap()
    }

    #[test]
    fn definitions_and_shared_machines_are_named_and_typed() {
        insta::assert_snapshot!(listed(
            "add = fix (λf x y. ifz(y, x, f (succ x) (pred y)))
fib = fix (λf n. ifz(n, 0, ifz(pred n, 1, add (f (pred n)) (f (pred (pred n))))))
add (fib 3) 1"
        ));
    }

    #[test]
    fn a_chain_of_definitions_is_listed_in_linear_room() {
        let chain: String = (1..=60).map(|n| format!("d{n} = d{0} + d{0}\n", n - 1)).collect();
        assert!(listed(&format!("d0 = 1\n{chain}d60")).lines().count() < 5 * 64);
    }
}
