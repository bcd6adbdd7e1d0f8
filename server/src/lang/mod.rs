//! Core terms: lowering with a source map, inference and printing. It knows nothing of machines.

mod check;
mod dialect;
mod environment;
mod focus;
mod infer;
mod lower;
mod naturals;
mod outcome;
mod output;
mod predeclared;
pub mod prelude;
mod print;
mod program;
mod rules;
mod scopes;
mod spelling;
mod spine;
mod style;
mod term;
mod written;

pub use check::{Body, CheckOptions, Checked, check, redefinition, type_too_large};
pub use dialect::Dialect;
pub use environment::{Elsewhere, Environment, Export, Finding, MAX_FINDINGS};
pub use focus::Focus;
pub use lower::SourceMap;
pub use outcome::{Fault, Stop, Value};
pub use output::Output;
pub use predeclared::Predeclared;
pub use print::{print, print_with_spans};
pub use program::{Program, Site, Unit, UnitId};
pub use rules::{Rules, Strategy};
pub use scopes::Scopes;
pub use spelling::suggest;
pub use style::Style;
pub use term::{
    Binder, BinderId, BinderKind, Closure, GlobalId, Node, Operator, SubstitutionId, TermId, Terms,
};
pub use written::WrittenType;
