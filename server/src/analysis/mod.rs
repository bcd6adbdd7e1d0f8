//! A document and its cache of items: the one way in to the layers below. It knows no protocol and no files.

mod diagnostics;
mod document;
mod eam;
mod index;
mod item;
mod link;
mod notation;
mod resplit;
mod settings;
mod update;

#[cfg(test)]
mod course_tests;
#[cfg(test)]
mod tests;

pub use document::Document;
pub use eam::{Assembly, Unassembled};
pub use item::{Item, ItemKind, Role};
pub use link::Blocked;
pub use settings::{Choices, Mode, Preferences, Reason};
