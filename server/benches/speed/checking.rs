//! `check` and `fmt` on files of many definitions.

use super::process::{EPCF, OCAML, Workshop};
use super::report::Target::{AtLeast, AtMost};
use super::report::{Table, duration, mebibytes};
use super::samples::in_turns;
use super::sources::{self, HUGE, LARGE};

pub fn against_ocaml(workshop: &Workshop, table: &mut Table) {
    let what = "`ocamlc -i` / `check`: 10,000 definitions";
    if workshop.version(OCAML).is_none() {
        return table.lacks(what, OCAML);
    }
    let theirs =
        workshop.measure(&["ocamlc", "-i", workshop.write("many.ml", &sources::ocaml(LARGE))]);
    let ours =
        workshop.measure(&[EPCF, "check", workshop.write("many.epcf", &sources::epcf(LARGE))]);
    table.ratio(what, [theirs.seconds, ours.seconds], duration, AtLeast(10.0));
}

pub fn scaling(workshop: &Workshop, table: &mut Table) {
    let files = [("huge.epcf", HUGE), ("large.epcf", LARGE)]
        .map(|(name, definitions)| workshop.write(name, &sources::epcf(definitions)));
    for command in ["check", "fmt"] {
        let run = |size: usize| workshop.once(&[EPCF, command, files[size]]);
        let what = |quantity| format!("100,000 / 10,000 definitions: `{command}`, {quantity}");
        table.ratio(&what("time"), in_turns(|size| run(size).seconds), duration, AtMost(12.0));
        table.ratio(&what("memory"), [0, 1].map(|size| run(size).bytes), mebibytes, AtMost(12.0));
    }
}
