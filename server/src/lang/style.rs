//! How terms and types are shown to the user of one file.

use crate::base::Symbols;
use crate::syntax::Notation;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub notation: Notation,
    pub symbols: Symbols,
}

impl Style {
    pub const ASCII: Self = Self { notation: Notation::Epcf, symbols: Symbols::Ascii };
    pub const UNICODE: Self = Self { notation: Notation::Epcf, symbols: Symbols::Unicode };

    /// What `Scheme::show` and `TypePrinter` need.
    pub fn types(self) -> Symbols {
        self.symbols
    }
}
