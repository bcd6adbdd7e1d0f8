//! `epcf`: a language server and command line for PCF, EPCF and extended addressing machines.

mod analysis;
mod base;
mod cli;
mod eval;
mod files;
mod ide;
mod lang;
mod lsp;
mod machine;
mod semantics;
mod syntax;
mod types;
mod view;

#[cfg(test)]
mod testing;

fn main() -> std::process::ExitCode {
    cli::main(lsp::serve)
}
