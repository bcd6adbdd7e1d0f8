//! How terms and types are shown to the user of one file.

use super::Dialect;
use crate::base::Symbols;
use crate::syntax::Notation;
use crate::types::TypeStyle;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub notation: Notation,
    pub symbols: Symbols,
    /// Whether a function is `fn x => M` and not `fun x -> M`. `smith` has both.
    pub fat_arrows: bool,
}

impl Style {
    pub const ASCII: Self = Self::epcf(Symbols::Ascii);
    pub const UNICODE: Self = Self::epcf(Symbols::Unicode);

    pub const fn epcf(symbols: Symbols) -> Self {
        Self { notation: Notation::Epcf, symbols, fat_arrows: false }
    }

    pub fn dialect(self) -> &'static Dialect {
        Dialect::of(self.notation)
    }

    /// What `Scheme::show` and `TypePrinter` need.
    pub fn types(self) -> TypeStyle {
        TypeStyle { symbols: self.symbols, number: self.dialect().number_types[0] }
    }

    /// The keyword of a course's functions.
    pub fn function_sign(self) -> &'static str {
        if self.fat_arrows { "fn" } else { "fun" }
    }

    /// What follows the parameters of a course's functions.
    pub fn arrow(self) -> &'static str {
        if self.fat_arrows { "=>" } else { "->" }
    }
}
