//! The courses' notations, through the command line and the protocol.

use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::epcf;

/// A folder with these files.
fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn last_item(file: &Value) -> &Value {
    file["items"].as_array().unwrap().last().unwrap_or(&Value::Null)
}

#[test]
fn the_cases_have_their_notations_values_and_output() {
    for line in include_str!("../../../fixtures/cases/courses.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let name = case["name"].as_str().unwrap();
        let folder = folder(&[(name, case["source"].as_str().unwrap())]);
        let ran = epcf(&["run", "--json", folder.path().to_str().unwrap()], "");
        let file = &ran.json()[0];
        assert_eq!(
            (&file["notation"], &last_item(file)["value"], &file["output"], ran.status),
            (&case["notation"], &case["value"], &case["output"], 0),
            "{name}"
        );
    }
}

#[test]
fn what_is_printed_comes_before_the_result() {
    let file = "fixtures/courses/collatz.fd4";
    assert_eq!(epcf(&["run", file], "").out, "from 6: 8\nfrom 7: 16\n24\n24\n");
    assert!(epcf(&["run", file, "-e", "steps next 8"], "").out.ends_with("24\n3\n"));
    let session = epcf(&["repl", file], "let twice (n : Nat) = print \"of \" n * 2\ntwice long\n");
    assert!(session.out.ends_with("of 16\n32\n"), "{}", session.out);
}

#[test]
fn no_submission_affects_another() {
    let folder = folder(&[
        ("a.pcf", "(fixfun f n -> f (n + 1)) 0"),
        ("b.fd4", "let r : Nat = (1 +"),
        ("c.pcf", "set_io led 99"),
        ("d.pcf", "(fn x => succ x) 6"),
    ]);
    let ran = epcf(&["run", "--json", "--timeout", "0.5", folder.path().to_str().unwrap()], "");
    let row = |file: &Value| json!([last_item(file)["outcome"], file["diagnostics"][0]["code"]]);
    assert_eq!(
        json!(ran.json().iter().map(row).collect::<Vec<_>>()),
        json!([["limit", "limit"], [null, "syntax"], [null, "not-pcf"], ["value", null]])
    );
    assert_eq!(ran.status, 1);
}

#[test]
fn a_rewritten_file_runs_to_the_same_number_or_is_refused() {
    let rewritten = epcf(&["translate", "--to", "epcf", "fixtures/courses/collatz.fd4"], "");
    assert!(rewritten.err.contains("`print` is left out"), "{}", rewritten.err);
    assert_eq!(epcf(&["run", "-"], rewritten.out).out, "24\n");
    for command in [&["translate", "--to", "epcf"][..], &["translate"], &["trace"]] {
        let refused = epcf(&[command, &["fixtures/courses/alternating.pcf"]].concat(), "");
        assert!(refused.status == 1 && refused.err.contains("negative number"), "{}", refused.err);
    }
}

#[test]
fn traces_and_derivations_are_in_the_notation_of_the_file() {
    let source = "let r : Nat = (fun (f : Nat -> Nat) -> f 1) (fun (x : Nat) -> x)";
    let trace = epcf(&["trace", "--engine", "cbv", "-"], source).out;
    assert!(trace.contains("(fun (x : Nat) -> x) 1"), "{trace}");
    let derivation = epcf(&["derive", "-"], source).out;
    assert!(derivation.contains("fun (x : Nat) -> x : Nat -> Nat"), "{derivation}");
}

#[test]
fn an_editor_can_ask_for_the_notation_and_change_it() {
    let (mut client, _) = Client::start(json!({"capabilities": {}}));
    let uri = "file:///a.pcf";
    assert_eq!(client.open(uri, "1 - 2")[0]["code"], "ambiguous-notation");
    let command = |client: &mut Client, name: &str, argument: Value| {
        let id = client
            .ask("workspace/executeCommand", json!({"command": name, "arguments": [argument]}));
        client.response(id)
    };
    let default = json!({"notation": "epcf", "comment": "--", "reason": "default"});
    assert_eq!(command(&mut client, "epcf.notation", json!({"uri": uri}))["result"], default);
    assert_eq!(
        command(&mut client, "epcf.notation", json!({"uri": uri, "notation": "imt"}))["result"],
        json!({"notation": "imt", "comment": "//", "reason": "setting"})
    );
    client.wait_for(|message| message["params"]["diagnostics"] == json!([]));
    let whole = json!({"uri": uri, "range": range((0, 0), (0, 5)), "to": "epcf", "show": false});
    let refusal = command(&mut client, "epcf.translate", whole.clone());
    assert!(refusal["error"]["message"].as_str().unwrap().contains("negative number"));
    assert_eq!(
        command(&mut client, "epcf.notation", json!({"uri": uri, "notation": "auto"}))["result"],
        default
    );
    assert_eq!(command(&mut client, "epcf.translate", whole)["result"]["text"], "1 - 2");
    let unknown = command(&mut client, "epcf.notation", json!({"uri": uri, "notation": "ml"}));
    assert!(unknown["error"]["message"].as_str().unwrap().contains("`rosario`"));
}
