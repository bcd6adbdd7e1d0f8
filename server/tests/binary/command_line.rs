//! The commands, their output and their exit statuses.

use std::io::Read;
use std::process::Stdio;

use serde_json::json;

use crate::{command, epcf};

const ADD: &str = "add = fix (λf x y. ifz(y, x, f (succ x) (pred y)))\n";
const ENDLESS: &str = "fix (λf n. f (succ n)) 0";

#[test]
fn json_has_the_promised_fields() {
    let ran = epcf(
        &["run", "--engine", "eam", "--json", "-"],
        format!("{ADD}add 5 1\nλ𝑥. succ true\nassert 1 == 1"),
    );
    let mut report = ran.json().remove(0);
    assert_eq!((ran.status, ran.err.as_str()), (1, ""));
    assert!(report["items"][3]["steps"].take().is_string());
    assert_eq!(
        report,
        json!({"file": "-", "notation": "epcf", "output": "",
            "items": [
                {"line": 1, "kind": "definition", "name": "add", "type": "int -> int -> int"},
                {"line": 2, "kind": "expression", "type": "int", "outcome": "value", "value": "6", "steps": "124", "machine_type": "int"},
                {"line": 3, "kind": "expression", "type": null},
                {"line": 4, "kind": "assert", "type": "int", "outcome": "value", "value": "1", "steps": null, "machine_type": "int", "verdict": "holds"}],
            "diagnostics": [{
                "severity": "error", "code": "type-mismatch", "message": "expected `int`, found `true` of type `bool`",
                "line": 3, "column": 10, "end_line": 3, "end_column": 14,
                "labels": [{"message": "`succ` needs `int`", "line": 3, "column": 5, "end_line": 3, "end_column": 9}]}]})
    );
}

#[test]
fn each_expression_gets_one_line_and_a_broken_one_stops_no_other() {
    let ran = epcf(
        &["run", "--max-steps", "9999", "-"],
        format!("1 + 1\nsucc true\nfix (λx. x)\n1 / 0\n{ENDLESS}\nλx. x"),
    );
    assert_eq!(
        ran.out,
        "2\nnot run\ndiverges\nerror: it divides by 0\nstopped by the step limit of 9,999\nλx. x\n"
    );
    assert_eq!(ran.status, 1);
    insta::assert_snapshot!(ran.err);
}

#[test]
fn a_run_with_nothing_to_run_says_so() {
    let ran = epcf(&["run", "-"], ADD);
    assert_eq!((ran.status, ran.out.as_str()), (0, ""));
    assert!(ran.err.contains("no expression to run"), "{}", ran.err);
    assert_eq!(epcf(&["run", "-"], format!("{ADD}assert 1 == 1")).err, "");
    assert_eq!(epcf(&["check", "-"], ADD).err, "");
}

#[test]
fn exit_statuses() {
    let status = |arguments: &[&str]| epcf(arguments, "").status;
    assert_eq!(status(&["check", "-e", "fix (λx. x)"]), 0);
    assert_eq!(status(&["run", "-e", "f = 1; f = 2"]), 0);
    for failure in ["fix (λx. x)", "assert 1 == 2", "succ ?", "1 +", "1 / 0"] {
        assert_eq!(status(&["run", "-e", failure]), 1, "{failure}");
    }
    assert_eq!(status(&["run", "--timeout", "0.01", "-e", ENDLESS]), 1);
    for trouble in [
        &["run"][..],
        &["run", "no-such.epcf"],
        &["run", "--engine", "x", "-"],
        &["run", "--timeout", "-1", "-"],
        &["check", "server/src/base"],
    ] {
        assert_eq!(status(trouble), 2, "{trouble:?}");
    }
}

#[test]
fn a_term_takes_the_place_of_the_expressions_and_sees_the_definitions() {
    let ran = epcf(
        &["run", "--engine", "eam", "-", "-e", "add 5 1"],
        format!("{ADD}assert 1 == 2\nsucc true\n1 +"),
    );
    assert_eq!((ran.status, ran.out.as_str(), ran.err.as_str()), (0, "6  -- 124 steps\n", ""));
    assert!(epcf(&["check", "-", "-e", "add true"], ADD).err.contains("-e:1:5"));
}

#[test]
fn a_flag_overrides_the_comment() {
    let source = "-- epcf: strategy=cbv\n(λx. 0) (fix (λx. x))";
    assert_eq!(epcf(&["run", "-"], source).out, "diverges\n");
    assert_eq!(epcf(&["run", "--strategy", "cbn", "-"], source).out, "0\n");
}

#[test]
fn a_listing_runs_to_the_same_numbers() {
    let listing = epcf(&["translate", "-"], format!("{ADD}add 5 1\nadd 2 2"));
    let file = tempfile::Builder::new().suffix(".eam").tempfile().unwrap();
    std::fs::write(&file, listing.out).unwrap();
    let ran = epcf(&["run", "--engine", "eam", file.path().to_str().unwrap()], "");
    assert_eq!(
        (ran.out, ran.err.as_str()),
        (epcf(&["run", "--engine", "eam", "-"], format!("{ADD}add 5 1\nadd 2 2")).out, "")
    );
    let refused = epcf(&["translate", "-e", "succ ?"], "");
    assert_eq!((refused.status, refused.out.as_str()), (1, ""));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = command()
        .args(["run", "-e", &"123456789;".repeat(12_000)])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_report_holds_no_escape_from_the_source_and_no_huge_line() {
    assert!(!epcf(&["check", "-"], "succ true -- \u{1b}[31m").err.contains('\u{1b}'));
    let ran = epcf(&["check", "-"], format!("{}true", "1 + ".repeat(5000)));
    assert!(ran.err.contains("-:1:20001") && ran.err.len() < 300, "{}", ran.err);
}

#[test]
fn shells_get_completions() {
    assert!(epcf(&["completions", "bash"], "").out.contains("--max-steps"));
}

#[test]
fn the_repl_keeps_definitions_and_takes_several_lines() {
    let session = ":load fixtures/tour.epcf\ndouble x =\n  x + x\n:type double\ndouble (add 5\n  1)\nsucc true\n:machine add 5 1\n:nonsense\nfix (λx. x)\n";
    let ran = epcf(&["repl"], session);
    insta::assert_snapshot!(format!("{}---\n{}", ran.out, ran.err));
}
