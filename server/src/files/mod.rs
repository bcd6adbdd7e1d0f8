//! Source files on disk, as both front doors find and read them.

mod encoding;
mod walk;

pub use encoding::{Decoded, decode};
pub use walk::{extension, sources_under};
