//! One libFuzzer binary for every target. `EPCF_FUZZ` names the one to run. See `docs/testing.md`.

#![no_main]

// `epcf` has no library, so its modules are compiled into this crate. They are `pub` here since the
// targets call only part of them.
#[path = "../../src/analysis/mod.rs"]
pub mod analysis;
#[path = "../../src/base/mod.rs"]
pub mod base;
#[path = "../../src/eval/mod.rs"]
pub mod eval;
#[path = "../../src/lsp/frames.rs"]
pub mod frames;
#[path = "../../src/ide/mod.rs"]
pub mod ide;
#[path = "../../src/lang/mod.rs"]
pub mod lang;
#[path = "../../src/machine/mod.rs"]
pub mod machine;
#[path = "../../src/semantics/mod.rs"]
pub mod semantics;
#[path = "../../src/syntax/mod.rs"]
pub mod syntax;
#[path = "../../src/types/mod.rs"]
pub mod types;
#[path = "../../src/view/mod.rs"]
pub mod view;

mod finds;
mod targets;

use std::sync::LazyLock;

use targets::Target;

static TARGET: LazyLock<(&str, Target)> = LazyLock::new(|| {
    let wanted = std::env::var("EPCF_FUZZ").unwrap_or_default();
    targets::ALL.into_iter().find(|(name, _)| *name == wanted).unwrap_or_else(|| {
        eprintln!("EPCF_FUZZ must be one of: {}", targets::ALL.map(|(name, _)| name).join(", "));
        std::process::exit(2)
    })
});

libfuzzer_sys::fuzz_target!(init: finds::listen(), |input: &[u8]| {
    let (name, target) = *TARGET;
    finds::keep_if_it_fails(name, input, target);
});
