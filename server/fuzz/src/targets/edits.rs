//! After each edit, a document is equal to a fresh analysis of its text.
//!
//! The input is a text and then edits, with a zero byte before each. An edit is two bytes for its
//! place, one for how much it removes, and what it inserts.

use super::{open, with_notation};

const MOST_EDITS: usize = 12;

pub fn check(input: &[u8]) {
    let Some((notation, rest)) = with_notation(input) else { return };
    let mut parts = rest.split(|&byte| byte == 0);
    let mut document = open(parts.next().unwrap_or_default(), notation);
    let mut text = document.text().to_string();
    for edit in parts.take(MOST_EDITS) {
        let [high, low, removed, inserted @ ..] = edit else { continue };
        let place = usize::from(u16::from_be_bytes([*high, *low])) % (text.len() + 1);
        let start = text.floor_char_boundary(place);
        let range = start..text.floor_char_boundary(start + usize::from(removed % 32));
        let inserted = String::from_utf8_lossy(inserted);
        text.replace_range(range.clone(), &inserted);
        document.edit(range, &inserted);
        let fresh = open(text.as_bytes(), notation);
        assert!(document == fresh, "the analysis of {text:?} differs");
        let mut pairs = document.items().zip(fresh.items());
        assert!(
            pairs.all(|((_, old), (_, new))| old.body() == new.body()),
            "terms of {text:?} differ"
        );
        assert!(document.diagnostics().eq(fresh.diagnostics()), "diagnostics of {text:?} differ");
    }
}
