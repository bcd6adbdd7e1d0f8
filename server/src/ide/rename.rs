//! Renaming. It is tried on a copy, and refused unless every name still means what it meant.

use std::sync::Arc;

use super::Edits;
use super::navigation::uses_of;
use super::occurrences::{Occurrence, Symbol, occurrence_at, occurrences};
use crate::analysis::Document;
use crate::base::Code;
use crate::base::text::excerpt;
use crate::syntax::Kind;

/// The name at `offset`, or why it cannot be renamed.
pub fn prepare_rename(document: &Document, offset: usize) -> Result<Occurrence, String> {
    let found = occurrence_at(document, offset).ok_or("There is no name here to rename.")?;
    let name = excerpt(&document.slice(found.span));
    match found.symbol {
        Symbol::Item(_) | Symbol::Local(..) => Ok(found),
        Symbol::Unbound => Err(format!("`{name}` is not defined, so it cannot be renamed.")),
        Symbol::Predeclared(_) | Symbol::Auxiliary(_) | Symbol::Type => {
            Err(format!("`{name}` is not declared in this file, so it cannot be renamed."))
        }
    }
}

pub fn rename(document: &Document, offset: usize, new_name: &str) -> Result<Edits, String> {
    let (target, new_name) = (prepare_rename(document, offset)?, new_name.trim());
    let (old, new) = (excerpt(&document.slice(target.span)), excerpt(new_name));
    match document.lex(new_name).map(|token| (token.kind, token.span.len())).next() {
        Some((Kind::Name, length)) if length == new_name.len() => {}
        Some((kind, length)) if kind.is_keyword() && length == new_name.len() => {
            return Err(format!("`{new}` is a keyword."));
        }
        _ => {
            return Err(format!(
                "`{new}` is not a name. A name has letters, digits, `_` and `'`, and starts with no digit."
            ));
        }
    }
    let edits: Edits = uses_of(document, target.symbol)
        .into_iter()
        .map(|found| (found.span, new_name.to_owned()))
        .collect();
    let renamed = document.with_edits(&edits);
    let misread =
        || format!("With the name `{new}`, the text around it would be read in another way.");
    if renamed.items().len() != document.items().len() || renamed.mode() != document.mode() {
        return Err(misread());
    }
    for (position, _) in
        document.items().filter(|&(position, item)| !Arc::ptr_eq(item, renamed.item(position)))
    {
        let count = |document: &Document, code| {
            document
                .item(position)
                .checked
                .findings
                .iter()
                .filter(|found| found.diagnostic.code == code)
                .count()
        };
        let (before, after) = (occurrences(document, position), occurrences(&renamed, position));
        if before.len() != after.len()
            || count(&renamed, Code::Syntax) != count(document, Code::Syntax)
        {
            return Err(misread());
        }
        if let Some((changed, _)) =
            before.iter().zip(&after).find(|(before, after)| before.symbol != after.symbol)
        {
            let line = document.text().byte_to_line(changed.span.start()) + 1;
            return Err(if changed.symbol == target.symbol {
                format!("The `{old}` on line {line} would be captured by another `{new}`.")
            } else {
                format!("It would capture the `{new}` on line {line}, which means something else.")
            });
        }
        if count(&renamed, Code::DuplicateName) > count(document, Code::DuplicateName) {
            return Err(format!("The name `{new}` is already taken in this substitution."));
        }
        if count(&renamed, Code::Redefinition) > count(document, Code::Redefinition) {
            return Err(format!("This file already defines `{new}`."));
        }
    }
    Ok(edits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(source: &str, name: &str, expected: &str) {
        let fixture = Fixture::new(source);
        let result = rename(&fixture.document, fixture.cursor(), name);
        assert_eq!(result.map_or_else(|reason| reason, |edits| fixture.apply(&edits)), expected);
    }

    #[test]
    fn it_reaches_signatures_and_substitutions() {
        check(
            "f : int\n$0f = 1\nλx. y ⟨y ← f⟩\ng = (f",
            "one",
            "one : int\none = 1\nλx. y ⟨y ← one⟩\ng = (one",
        );
        check("λx. succ $0y ⟨y ← 0⟩", "σ'", "λx. succ σ' ⟨σ' ← 0⟩");
        check("λ$0x. λy. y", "y", "λy. λy. y");
        check("type $0T = int\nf : T\nf = 1", "Number", "type Number = int\nf : Number\nf = 1");
    }

    #[test]
    fn it_is_refused_with_the_reason() {
        check("λ$0x. λy. x", "y", "The `x` on line 1 would be captured by another `y`.");
        check(
            "λx. λ$0y. x",
            "x",
            "It would capture the `x` on line 1, which means something else.",
        );
        check(
            "$0f = 1\n\nsucc 2",
            "succ",
            "It would capture the `succ` on line 3, which means something else.",
        );
        check(
            "type $0T = bool\nf (x : a) = x",
            "a",
            "It would capture the `a` on line 2, which means something else.",
        );
        check("f = 1\n$0g = 2", "f", "This file already defines `f`.");
        check("λx. 1 ⟨$0y ← 0⟩", "x", "The name `x` is already taken in this substitution.");
        check("λ$0x. x", "fix", "`fix` is a keyword.");
        check(
            "λ$0x. x",
            "a b",
            "`a b` is not a name. A name has letters, digits, `_` and `'`, and starts with no digit.",
        );
        check("$0succ 1", "s", "`succ` is not declared in this file, so it cannot be renamed.");
    }
}
