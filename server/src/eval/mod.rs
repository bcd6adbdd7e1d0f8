//! The engine `fast`: call-by-need or call-by-value, on native numbers, with its stack on the heap.

mod plain;
mod read_back;
#[cfg(test)]
mod tests;

pub use plain::evaluate;

use crate::lang::{Node, TermId, Terms};

/// Whether `term` is `λx. x x`. One such function applied to another is proved to diverge.
fn applies_to_itself(terms: &Terms, term: TermId) -> bool {
    let Node::Lambda { parameter, body, .. } = terms[term] else { return false };
    let Node::Apply(function, argument) = terms[body] else { return false };
    [function, argument].iter().all(|&part| terms[part] == Node::Variable(parameter))
}
