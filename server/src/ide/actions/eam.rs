//! The actions on a machine of an `.eam` file.

use super::{Action, ActionKind, Effect, TermCommand, signature};
use crate::base::Span;
use crate::ide::MachineSelection;

pub fn commands(selection: MachineSelection, range: Span) -> Vec<Action> {
    if selection.document.item(selection.position).checked.is_broken() {
        return Vec::new();
    }
    let show = |title: &str, command| Action {
        title: title.to_owned(),
        kind: ActionKind::Show,
        effect: Effect::Command(command, range),
    };
    vec![show("Run on EAM", TermCommand::Run)]
}

pub fn add_signature(
    MachineSelection { document, position, .. }: MachineSelection,
) -> Option<Action> {
    let ty = document.item(position).checked.ty.as_ref()?;
    signature::of_type(document, position, || ty.show(document.style().types(), usize::MAX))
}
