//! What each name in an item stands for. Navigation, renaming and highlighting all read this.

use rustc_hash::FxHashMap;

use crate::analysis::{Document, Role};
use crate::base::Span;
use crate::lang::{BinderId, Node, Predeclared};
use crate::machine::Auxiliary;
use crate::syntax::{Kind, TypeExpr, name_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A definition or a type alias, by the position of its item. A signature that no definition claims is one too.
    Item(usize),
    /// A binder of the item at this position.
    Local(usize, BinderId),
    Predeclared(Predeclared),
    /// A predeclared machine.
    Auxiliary(Auxiliary),
    /// A type that no item declares: `int`, `bool` or a variable.
    Type,
    Unbound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    /// In the document.
    pub span: Span,
    pub symbol: Symbol,
    pub declares: bool,
}

/// In the order of the text.
pub fn occurrences(document: &Document, position: usize) -> Vec<Occurrence> {
    let item = document.item(position);
    if let Some(machines) = item.machines() {
        return super::eam::occurrences(document, position, machines);
    }
    let resolved = |role, name| document.resolve(role, name, position).map(Symbol::Item);
    let mut meanings: FxHashMap<Span, (Symbol, bool)> = FxHashMap::default();
    if let Some((role, ident)) = item.declared() {
        let claimant = (role == Role::Signature).then(|| document.claimant(position)).flatten();
        meanings
            .insert(ident.span, (Symbol::Item(claimant.unwrap_or(position)), claimant.is_none()));
    }
    if let Some(body) = item.body() {
        // `let rec f` makes two binders of one name, and they are one symbol.
        for binder in body.terms.binder_ids() {
            meanings
                .entry(body.terms[binder].span)
                .or_insert((Symbol::Local(position, binder), true));
        }
        for term in body.terms.ids() {
            let symbol = match &body.terms[term] {
                // The variable in the `λx. succ x` that a lone `succ` stands for is not in the text.
                Node::Variable(binder) if body.terms[*binder].span.is_empty() => None,
                Node::Variable(binder) => {
                    meanings.get(&body.terms[*binder].span).map(|&(symbol, _)| symbol)
                }
                Node::Global(global) => resolved(Role::Definition, &body.terms[*global]),
                Node::Free(_) => Some(Symbol::Unbound),
                _ => None,
            };
            meanings.extend(symbol.map(|symbol| (body.terms.span(term), (symbol, false))));
        }
    }
    for (ty, span) in item.parsed().tree.types() {
        if let TypeExpr::Name(name) = ty {
            meanings.insert(span, (resolved(Role::Alias, name).unwrap_or(Symbol::Type), false));
        }
    }
    let names = item.tokens().filter(|token| token.kind == Kind::Name).filter_map(|token| {
        let predeclared = || {
            Some((
                Symbol::Predeclared(
                    document
                        .style()
                        .dialect()
                        .predeclared(&name_of(&item.text()[token.span.range()]))?,
                ),
                false,
            ))
        };
        let (symbol, declares) = meanings.get(&token.span).copied().or_else(predeclared)?;
        Some(Occurrence { span: token.span.shifted(document.origin(position)), symbol, declares })
    });
    names.collect()
}

/// The name under the cursor, or the one that ends at it.
pub fn occurrence_at(document: &Document, offset: usize) -> Option<Occurrence> {
    let all = occurrences(document, document.item_at(offset)?);
    all.into_iter().rfind(|occurrence| occurrence.span.covers(Span::empty(offset)))
}

impl Symbol {
    /// Where it is declared.
    pub fn declaration(self, document: &Document) -> Option<Span> {
        match self {
            Self::Item(position) => document.name_span(position),
            Self::Local(position, binder) => Some(
                document.item(position).body()?.terms[binder]
                    .span
                    .shifted(document.origin(position)),
            ),
            Self::Predeclared(_) | Self::Auxiliary(_) | Self::Type | Self::Unbound => None,
        }
    }
}
