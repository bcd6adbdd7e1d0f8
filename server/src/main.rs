//! `epcf`: a language server and command line for PCF, EPCF and extended addressing machines.

mod analysis;
mod base;
mod eval;
mod lang;
mod syntax;
mod types;

#[cfg(test)]
mod testing;

fn main() {}
