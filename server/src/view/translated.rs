//! From a program to the listing of its machine, within one budget.

use super::listing::{Listing, listing};
use crate::analysis::{NEEDS_NEGATIVE, Outcome, Translated, needs_negatives};
use crate::base::Budget;
use crate::lang::{Program, Strategy, Style};
use crate::machine::Family;
use crate::types::Scheme;

/// The listing, and the machine's type.
pub fn translated(
    program: &Program,
    family: Family,
    style: Style,
    budget: &Budget,
) -> Result<(Listing, Option<Scheme>), Outcome> {
    let mut meter = budget.start();
    if needs_negatives(program, Strategy::ByName, &meter.share(2)) == Some(true) {
        return Err(Outcome::Error(NEEDS_NEGATIVE.to_owned(), None));
    }
    let Translated { machines, translation, machine_type } =
        Translated::to(family, program, &mut meter)?;
    let listing = listing(program, &translation, &machines, style.symbols, &mut meter);
    Ok((listing.map_err(Outcome::Limit)?, machine_type))
}

/// Ends the sentence "this term …", for a translation that did not finish.
pub fn no_machine(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Limit(limit) => format!("could not be translated within {limit}"),
        Outcome::Error(reason, _) => format!("has no machine: {reason}"),
        Outcome::Value(_) | Outcome::Diverges => "has no machine".to_owned(),
    }
}
