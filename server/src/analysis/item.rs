//! One item, parsed and checked. Its spans count from its own start, so it survives edits elsewhere.

use std::sync::Arc;

use super::index::Key;
use crate::base::Span;
use crate::lang::{Body, Checked, Export};
use crate::syntax::eam::{self, Form};
use crate::syntax::{self, Ident, Notation, Parsed, Token};
use crate::types::{Scheme, Shape};

/// The three ways in which an item can declare a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Definition,
    Signature,
    Alias,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    /// Only comments, or nothing that could be read.
    Empty,
    Declaration(Role),
    Expression,
    Assert,
}

/// The part of an item that depends on its text alone.
#[derive(Debug, PartialEq)]
pub(super) struct Source {
    pub text: Box<str>,
    pub parsed: Parsed,
    notation: Notation,
}

impl Source {
    pub fn parse(text: &str, notation: Notation) -> Arc<Self> {
        let parsed = syntax::parse(text, notation);
        Arc::new(Self { text: text.into(), parsed, notation })
    }

    pub fn declared(&self) -> Option<(Role, &Ident)> {
        match &self.parsed.item {
            syntax::Item::Definition(binding) => Some((Role::Definition, &binding.ident)),
            syntax::Item::Signature(ident, _) => Some((Role::Signature, ident)),
            syntax::Item::Alias(ident, _) => Some((Role::Alias, ident)),
            syntax::Item::Machines(item) => match &item.form {
                Form::Definition(ident, _) => Some((Role::Definition, ident)),
                Form::Expression(_) | Form::Assert(..) => None,
            },
            _ => None,
        }
    }

    pub fn key(&self) -> Option<Key> {
        self.declared().map(|(role, ident)| (role, ident.name.clone()))
    }
}

#[derive(Debug, PartialEq)]
pub struct Item {
    pub(super) source: Arc<Source>,
    pub checked: Checked,
    /// What its check asked of the items above, found or not.
    pub(super) uses: Box<[Key]>,
}

impl Item {
    /// With the comments above it and the rest of its last line.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// From its first token to its last.
    pub fn span(&self) -> Span {
        self.source.parsed.span
    }

    /// With the comments.
    pub fn tokens(&self) -> impl Iterator<Item = Token> + '_ {
        self.source.notation.lex(self.text())
    }

    /// Its type, or the one that its signature promises in spite of an error.
    pub fn ty(&self) -> Option<&Scheme> {
        if let Export::Definition(ty) = &self.checked.export {
            ty.as_ref()
        } else {
            self.checked.ty.as_ref()
        }
    }

    /// Whether its type is `bool`, whose values a machine gives as 0 and 1.
    pub fn is_boolean(&self) -> bool {
        self.checked.ty.as_ref().is_some_and(|ty| ty.ground() == Some(Shape::Bool))
    }

    pub fn parsed(&self) -> &Parsed {
        &self.source.parsed
    }

    pub fn body(&self) -> Option<&Body> {
        self.checked.body.as_ref()
    }

    pub fn declared(&self) -> Option<(Role, &Ident)> {
        self.source.declared()
    }

    /// Its tree, if it is a definition, an expression or an assertion of an `.eam` file.
    pub fn machines(&self) -> Option<&eam::Item> {
        if let syntax::Item::Machines(item) = &self.source.parsed.item { Some(item) } else { None }
    }

    pub fn kind(&self) -> ItemKind {
        match (&self.source.parsed.item, self.declared()) {
            (_, Some((role, _))) => ItemKind::Declaration(role),
            (syntax::Item::Expression(_), _) => ItemKind::Expression,
            (syntax::Item::Assert(..), _) => ItemKind::Assert,
            (syntax::Item::Machines(item), _) => match item.form {
                Form::Assert(..) => ItemKind::Assert,
                _ => ItemKind::Expression,
            },
            _ => ItemKind::Empty,
        }
    }
}
