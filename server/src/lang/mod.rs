//! Core terms: lowering with a source map, inference and printing. It knows nothing of machines.

mod outcome;
mod program;
mod term;

pub use outcome::{Fault, Stop, Value};
pub use program::{Program, Site, Strategy, Unit, UnitId};
pub use term::{
    Binder, BinderId, BinderKind, Closure, GlobalId, Node, Operator, SubstitutionId, TermId, Terms,
};
