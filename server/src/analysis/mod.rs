//! A document and its cache of items: the one way in to the layers below. It knows no protocol and no files.

mod diagnostics;
mod document;
mod eam;
mod fidelity;
mod fingerprints;
mod functions;
mod index;
mod item;
mod known;
mod link;
mod notation;
mod queries;
mod resplit;
mod results;
mod run;
mod settings;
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
pub use item::{Item, ItemKind, Role};
pub use link::Blocked;
pub use results::{ItemRun, Verdict};
pub use run::{Answer, Engine, Evaluation, Outcome, Runner, Translated};
pub use settings::{Choices, Mode, Preferences, Reason};
pub use trial::Trial;
