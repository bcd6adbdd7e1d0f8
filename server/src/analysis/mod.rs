//! A document and its cache of items: the one way in to the layers below. It knows no protocol and no files.

mod above;
mod diagnostics;
mod document;
mod eam;
mod excerpt;
mod fidelity;
mod fingerprints;
mod functions;
mod index;
mod item;
mod known;
mod link;
mod memo;
mod names;
mod notation;
mod queries;
mod resplit;
mod results;
mod run;
mod settings;
mod source;
mod trial;
mod update;

#[cfg(test)]
mod course_tests;
#[cfg(test)]
mod tests;

pub use document::Document;
pub use eam::{Assembly, Context, Unassembled};
pub use fidelity::{NEEDS_NEGATIVE, needs_negatives};
pub use fingerprints::{Fingerprint, Fingerprints};
pub use item::Item;
pub use link::Blocked;
pub use names::Meaning;
pub use results::{ItemRun, Verdict};
pub use run::{Answer, Engine, Evaluation, Outcome, Runner, Translated};
pub use settings::{Choices, Mode, Preferences, Reason};
pub use source::{ItemKind, Role};
pub use trial::Trial;
