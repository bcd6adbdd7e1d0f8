//! The forms of the language, with places to fill in.

use super::{Completion, CompletionKind, Hole};
use crate::base::Span;
use crate::lang::{Node, Style};

/// The label, what it is, and the text.
type Snippet = (&'static str, &'static str, &'static str);

const TERMS: [Snippet; 5] = [
    ("fix", "a recursive function", "fix (λ${1:f} ${2:n}. ${0:?})"),
    ("ifz", "a test for 0", "ifz(${1:?}, ${2:?}, ${0:?})"),
    ("if", "a test of a boolean", "if ${1:?} then ${2:?} else ${0:?}"),
    ("let", "a local definition", "let ${1:x} = ${2:?} in ${0:?}"),
    ("lambda", "a function", "λ${1:x}. ${0:?}"),
];
const SUBSTITUTION: Snippet = ("substitution", "an explicit substitution", "⟨${1:y} ← ${0:0}⟩");
const ITEMS: [Snippet; 2] = [
    ("assert", "an assertion", "assert ${1:?} == ${0:?}"),
    ("type", "a name for a type", "type ${1:T} = ${0:int}"),
];

pub fn snippets(
    style: Style,
    hole: &Hole,
    starts_item: bool,
    replaces: Span,
) -> impl Iterator<Item = Completion> + use<> {
    let (terms, here) = (&hole.body.terms, hole.body.terms.span(hole.term));
    let ends_body = |term| matches!(terms[term], Node::Lambda { body, .. } if body != hole.term && terms.span(body).end() == here.end());
    let substitution = terms.ids().any(ends_body).then_some(SUBSTITUTION);
    let items = ITEMS.into_iter().filter(move |_| starts_item);
    TERMS.into_iter().chain(substitution).chain(items).map(move |(label, detail, text)| {
        // In a snippet, a backslash is written twice.
        let spellings = [("λ", "\\\\"), ("⟨", "<"), ("⟩", ">"), ("←", "<-")];
        let text = spellings.into_iter().fold(text.to_owned(), |text, (sign, ascii)| {
            text.replace(sign, style.symbols.pick(ascii, sign))
        });
        Completion {
            label: label.to_owned(),
            detail: Some(detail.to_owned()),
            kind: CompletionKind::Snippet,
            replaces,
            text,
        }
    })
}
