//! Listings, traces and derivations, as text, LaTeX and HTML. It knows nothing of LSP or files.

mod listing;
mod listing_names;
mod machine_line;

pub use listing::{Listing, linked_listing, listing};
pub use machine_line::{definition_name, machine_line};
