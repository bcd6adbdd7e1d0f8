//! Traces: the states of a run, each with the rule that led to it, written out as they come.

mod latex;
mod machine;
mod pictures;
mod secd;
mod terms;
#[cfg(test)]
mod tests;
mod text;

use serde::Serialize;

use super::layout::{Abbreviation, Ending, Format, Layout};
use super::source::{Place, Source};
use super::subject::{Content, Subject, without_definitions};
use super::{Target, page};
use crate::analysis::Document;
use crate::base::text::{counted, grouped};
use crate::base::{Budget, Limit, Meter};
use crate::lang::{Output, Stop, Style};
use crate::semantics::{Order, Repeat, Rule, Run};

/// What takes the steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stepper {
    Machine,
    Reduction(Order),
    Secd,
}

impl Stepper {
    pub const NAMED: &[(&str, Self)] = &[
        ("eam", Self::Machine),
        ("eam-literal", Self::Machine),
        ("cbn", Self::Reduction(Order::ByName)),
        ("cbv", Self::Reduction(Order::ByValue)),
        ("secd", Self::Secd),
        ("normal", Self::Reduction(Order::Normal)),
    ];

    fn title(self) -> &'static str {
        match self {
            Self::Machine => "The extended addressing machine",
            Self::Reduction(Order::ByName) => "Call-by-name reduction",
            Self::Reduction(Order::ByValue) => "Call-by-value reduction",
            Self::Reduction(Order::Normal) => "Normal-order reduction",
            Self::Secd => "The SECD machine",
        }
    }
}

const STEPS: u64 = 1000;
/// A page holds all its states at once.
const MOST_ON_A_PAGE: u64 = 20_000;
const OUTPUT_ROOM: usize = 1 << 20;

/// One state of a run.
#[derive(Default, Serialize)]
struct Frame {
    /// The steps taken so far.
    steps: u64,
    /// What led here.
    by: Option<Move>,
    /// How much waits for the part that is running.
    depth: usize,
    text: String,
    /// In `text`: what the next step rewrites, and what the last one made.
    redex: Option<Place>,
    made: Option<Place>,
    /// The rules that pass the next step outwards, innermost first.
    within: Vec<&'static str>,
    /// The names in `text` that are new.
    abbreviations: Vec<Abbreviation>,
    /// What the last step printed.
    printed: String,
    source: Option<Place>,
    /// A machine's stack is that of the frame before, up to `depth + 1 - levels.len()`, and then these.
    levels: Vec<Level>,
}

#[derive(Serialize)]
struct Move {
    rule: String,
    law: String,
    /// If not, the state is only written or looked at in another way.
    counts: bool,
}

impl Move {
    fn of(rule: Rule, counts: bool) -> Self {
        Self { rule: rule.name.to_owned(), law: rule.law.to_owned(), counts }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum Level {
    Machine(pictures::Picture),
    Secd(secd::Picture),
}

/// Takes the frames of one run, up to a number of steps.
struct Recorder<'a> {
    source: &'a Source,
    style: Style,
    most: u64,
    frames: u64,
    /// How much of the run's output the frames have had.
    printed: usize,
    show: &'a mut dyn FnMut(Frame) -> usize,
    /// Of the frames as written. Whoever is given them may keep them all, and copy them.
    bytes: usize,
    memory: usize,
}

impl Recorder<'_> {
    fn record(&mut self, frame: Frame) {
        self.frames += 1;
        self.bytes += (self.show)(frame);
    }

    fn newly_printed(&mut self, run: &Run) -> String {
        run.printed()[std::mem::replace(&mut self.printed, run.printed().len())..].to_owned()
    }

    /// The end of a trace that has had its steps and would take another, which `counts` or not.
    fn cut(&self, steps: u64, counts: bool) -> Option<Ending> {
        const FREE_MOVES: u64 = 1000;
        const COPIES: usize = 4;
        if self.bytes > self.memory / COPIES {
            return Some(stopped(&Limit::Memory(self.memory).into(), None, steps));
        }
        let is_full = (counts && steps >= self.most)
            || self.frames > self.most.saturating_mul(3).saturating_add(FREE_MOVES);
        let message = || {
            format!(
                "The trace stops after {}, and the run goes on. Ask for more steps to see more.",
                taken(steps)
            )
        };
        is_full.then(|| Ending::failure(message()))
    }
}

fn taken(steps: u64) -> String {
    counted(steps as usize, "step")
}

fn stopped(stop: &Stop, repeat: Option<Repeat>, steps: u64) -> Ending {
    let when = |after| {
        if after == 0 {
            "at the start".to_owned()
        } else {
            format!("after step {}", grouped(after))
        }
    };
    Ending::failure(match (stop, repeat) {
        (Stop::Diverges, Some(Repeat { after, nested: false })) => {
            format!(
                "This is a loop: the state is the same as {}, so the run never ends.",
                when(after)
            )
        }
        (Stop::Diverges, Some(Repeat { after, nested: true })) => {
            format!(
                "This is a loop: what was begun {} needs its own result, so the run never ends.",
                when(after)
            )
        }
        (Stop::Diverges, None) => {
            "This is a loop: the run needs its own result, so it never ends.".to_owned()
        }
        (Stop::Limit(limit), _) => {
            format!("The trace was stopped by {limit}, after {}.", taken(steps))
        }
        (Stop::Fault(fault, _), _) => format!("The run is stuck after {}: {fault}.", taken(steps)),
    })
}

/// Writes the trace piece by piece. The error says why there is none.
pub fn trace(
    document: &Document,
    target: Target,
    stepper: Stepper,
    layout: Layout,
    budget: &Budget,
    write: &mut dyn FnMut(&str),
) -> Result<Ending, String> {
    let mut meter = Budget { steps: None, ..budget.clone() }.start();
    let (style, may_be_open) =
        (layout.style(document.style()), stepper == Stepper::Reduction(Order::Normal));
    let Subject { name, source, content } =
        Subject::of(document, target, may_be_open, style, &mut meter)?;
    let title = format!("{}, on `{name}`", stepper.title());
    let (width, indents) = (layout.columns(), !matches!(stepper, Stepper::Reduction(_)));
    let is_page = layout.format == Format::Html;
    let most = layout.most.unwrap_or(STEPS).min(if is_page { MOST_ON_A_PAGE } else { u64::MAX });

    let mut frames = Vec::new();
    let mut opening = Some(match layout.format {
        Format::Text => text::opening(&title, width),
        Format::Latex => latex::opening(&title),
        Format::Html => String::new(),
    });
    let mut show = |frame: Frame| {
        opening.take().inspect(|opening| write(opening));
        let written = match layout.format {
            Format::Text => text::frame(&frame, indents, style.symbols, width),
            Format::Latex => latex::frame(&frame, stepper, width),
            Format::Html => page::json(&frame),
        };
        let bytes = written.len();
        if is_page {
            frames.push(written)
        } else {
            write(&written)
        }
        bytes
    };
    let mut recorder = Recorder {
        source: &source,
        style,
        most,
        frames: 0,
        printed: 0,
        show: &mut show,
        bytes: 0,
        memory: budget.memory,
    };
    let (ending, machines) = record(content, stepper, is_page, &mut recorder, &mut meter)?;
    write(&match layout.format {
        Format::Text => text::closing(&ending, width),
        Format::Latex => latex::closing(&ending),
        Format::Html => page::stepper(&title, &source.text, &frames, &machines, &ending),
    });
    Ok(ending)
}

fn record(
    content: Content,
    stepper: Stepper,
    draws: bool,
    recorder: &mut Recorder,
    meter: &mut Meter,
) -> Result<(Ending, pictures::Gallery), String> {
    if stepper == Stepper::Machine {
        let (mut machines, machine, origin) = content.into_machine(meter)?;
        return Ok(machine::trace(&mut machines, machine, &origin, draws, recorder, meter));
    }
    let program = content.program("the trace `eam`")?;
    let mut output = Output::within(OUTPUT_ROOM);
    let mut run = Run::new(program.rules, meter, &mut output);
    let term = run.load(program).map_err(without_definitions)?;
    let ending = match stepper {
        Stepper::Reduction(order) => terms::trace(program, term, order, recorder, &mut run),
        _ => secd::trace(program, term, recorder, &mut run),
    };
    Ok((ending, pictures::Gallery::default()))
}
