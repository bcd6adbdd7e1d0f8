use super::evaluate;
use crate::base::Budget;
use crate::lang::{Output, Stop, Style, Value, print};
use crate::testing;

fn shown(result: Result<Value, Stop>) -> String {
    match result {
        Ok(Value::Number(number)) => number.to_string(),
        Ok(Value::Boolean(truth)) => truth.to_string(),
        Ok(Value::Function(Some((terms, root)))) => print(&terms, root, Style::ASCII, 200),
        Ok(Value::Function(None)) => "too large".to_owned(),
        Err(Stop::Diverges) => "diverges".to_owned(),
        Err(Stop::Limit(limit)) => limit.to_string(),
        Err(Stop::Fault(fault, _)) => format!("{fault:?}"),
    }
}

#[track_caller]
fn check(source: &str, expected: &str) {
    let mut meter = Budget::of_steps(1_000_000).start();
    let result = evaluate(&testing::program(source), &mut meter, &mut Output::within(0));
    assert_eq!(shown(result), expected, "{source}");
}

#[test]
fn the_cases_have_their_values() {
    for case in testing::cases("terms") {
        let expected =
            case["value"].as_str().or(case["outcome"].as_str().filter(|o| *o != "value"));
        if let Some(expected) = expected {
            check(case["source"].as_str().unwrap(), expected);
        }
    }
}

#[test]
fn only_by_value_is_an_unused_argument_evaluated() {
    for (argument, outcome) in
        [("fix (\\x. x)", "diverges"), ("1 / 0", "DivisionByZero"), ("?", "Hole")]
    {
        for source in [format!("(\\x. 0) ({argument})"), format!("let x = {argument} in 0")] {
            check(&source, "0");
            check(&format!("-- epcf: strategy=cbv\n{source}"), outcome);
        }
    }
}

#[test]
fn omega_and_its_kin_are_proved_to_diverge() {
    for strategy in ["cbn", "cbv"] {
        for term in ["fix (\\x. x)", "Y x. succ x", "fix (\\f. f) 1", "(\\x. x x) (\\y. y y)"] {
            check(&format!("-- epcf: types=off strategy={strategy}\n{term}"), "diverges");
        }
    }
    check("fix (\\f x. f (succ x)) 0", "the step limit of 1,000,000");
}

#[test]
fn a_stuck_term_names_its_fault() {
    check("-- epcf: types=off\n1 2", "NotAFunction");
    check("-- epcf: types=off\nfix 2", "NotAFunction");
    check("-- epcf: types=off\nsucc (\\x. x)", "NotANumber");
    check("-- epcf: types=off\nif 1 then 2 else 3", "NotABoolean");
    check("-- epcf: types=off\nsucc y", "Free(\"y\")");
}

#[test]
fn a_function_is_read_back_with_its_definitions_folded() {
    let add = "add = fix (\\f x y. ifz(y, x, f (succ x) (pred y)))\n";
    check(&format!("{add}add 2"), "\\y. ifz(y, 2, add (succ 2) (pred y))");
    check(&format!("{add}(\\f x. f (f x)) (add 2)"), "\\x. add 2 (add 2 x)");
    check("fix (\\f x. f x)", "\\x. fix (\\f x. f x) x");
    check("k = 1\nf = \\x. k\nk = 2\nf", "\\x. 1");
    check("(\\x. (\\z. y) <y <- 3>) 1", "\\z. 3");
}
