//! What `.eam` files add to the shared lexer. In them `#` is the address sign, and no comment.

use crate::syntax::lexer::{known_or_unknown, known_token, tokens};
use crate::syntax::{Kind, Token};

pub fn lex(text: &str) -> impl Iterator<Item = Token> + '_ {
    let known = |rest: &str| {
        let first = rest.chars().next()?;
        sign(first).map(|kind| (kind, first.len_utf8())).or_else(|| known_token(rest))
    };
    tokens(text, move |rest| known_or_unknown(rest, known))
}

fn sign(character: char) -> Option<Kind> {
    match character {
        '#' | '♯' => Some(Kind::Hash),
        '@' => Some(Kind::At),
        '~' | '∼' => Some(Kind::Tilde),
        '∅' | '⌀' => Some(Kind::EmptySet),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A scan from each unknown character to the end of the text would take hours.
    #[test]
    fn a_sign_ends_a_run_of_unknown_characters() {
        let text = "$$@".repeat(300_000);
        let expected = [(Kind::Unknown, 2), (Kind::At, 1)].repeat(300_000);
        assert!(lex(&text).map(|token| (token.kind, token.span.len())).eq(expected));
    }
}
