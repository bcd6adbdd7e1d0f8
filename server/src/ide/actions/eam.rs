//! The actions on a machine of an `.eam` file.

use super::{Action, TermCommand, signature};
use crate::base::Span;
use crate::ide::MachineSelection;

pub fn commands(selection: MachineSelection, range: Span) -> Vec<Action> {
    if selection.document.item(selection.position).checked.is_broken() {
        return Vec::new();
    }
    vec![
        Action::show("Run on EAM", TermCommand::Run, range),
        Action::show("Step through on EAM", TermCommand::Trace("eam"), range),
        Action::show("Show derivation of the type", TermCommand::Derive("machine-type"), range),
    ]
}

pub fn add_signature(
    MachineSelection { document, position, .. }: MachineSelection,
) -> Option<Action> {
    let ty = document.item(position).checked.ty.as_ref()?;
    signature::of_type(document, position, || ty.show(document.style().types(), usize::MAX))
}
