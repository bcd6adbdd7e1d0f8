//! Keeps the machines true to a course's file. They run by name and on naturals; the file may not.

use crate::base::{Budget, Limit, Meter};
use crate::eval::evaluate;
use crate::lang::{Fault, Output, Program, Rules, Stop, Strategy, Value};

/// The steps that a side run may take. It only adds to an answer, so it must not hold that up.
const SIDE_STEPS: u64 = 5_000_000;

pub const NEEDS_NEGATIVE: &str = "it needs a negative number, and the machines have only naturals";

fn run(program: &Program, strategy: Strategy, meter: &mut Meter) -> Result<Value, Stop> {
    let rules = Rules { strategy, ..program.rules };
    evaluate(&Program { rules, ..program.clone() }, meter, &mut Output::within(0))
}

fn side_meter(budget: &Budget) -> Meter {
    Budget { steps: Some(SIDE_STEPS), ..budget.clone() }.start()
}

/// Whether the program goes below 0 under its own strategy. `None` if a short run cannot tell, as
/// when its value is a function.
pub fn needs_negatives(program: &Program, budget: &Budget) -> Option<bool> {
    let Some(guarded) = program.guarded_against_negatives() else { return Some(false) };
    match run(&guarded, program.rules.strategy, &mut side_meter(budget)) {
        Err(Stop::Fault(Fault::Hole, _)) => Some(true),
        Ok(Value::Function(_)) | Err(Stop::Limit(_)) => None,
        _ => Some(false),
    }
}
