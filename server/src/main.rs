//! `epcf`: a language server and command line for PCF, EPCF and extended addressing machines.

mod base;
mod lang;
mod syntax;
mod types;

fn main() {}
