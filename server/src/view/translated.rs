//! From a program to the listing of its machine, within one budget.

use super::{Listing, linked_listing};
use crate::analysis::{Outcome, Translated};
use crate::base::Budget;
use crate::lang::{Program, Style};
use crate::types::Scheme;

/// The listing, and the machine's type.
pub fn translated(
    program: &Program,
    style: Style,
    budget: &Budget,
) -> Result<(Listing, Option<Scheme>), Outcome> {
    let mut meter = budget.start();
    let Translated { machines, translation, machine_type } = Translated::of(program, &mut meter)?;
    let listing = linked_listing(program, &translation, &machines, style.symbols, &mut meter);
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
