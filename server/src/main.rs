//! `epcf`: a language server and command line for PCF, EPCF and extended addressing machines.

mod analysis;
mod base;
mod eval;
mod lang;
mod machine;
mod semantics;
mod syntax;
mod types;
mod view;

#[cfg(test)]
mod testing;

fn main() {}
