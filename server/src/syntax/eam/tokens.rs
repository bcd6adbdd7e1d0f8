//! What `.eam` files add to the shared lexer. In them `#` is the address sign, and no comment.

use crate::syntax::lexer::{next_token, tokens};
use crate::syntax::{Kind, Token};

pub fn lex(text: &str) -> impl Iterator<Item = Token> + '_ {
    tokens(text, |rest| {
        let first = rest.chars().next()?;
        if let Some(kind) = sign(first) {
            return Some((kind, first.len_utf8()));
        }
        match next_token(rest)? {
            (Kind::Unknown, length) => Some((
                Kind::Unknown,
                rest[..length].find(|it| sign(it).is_some()).unwrap_or(length),
            )),
            known => Some(known),
        }
    })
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
