use super::*;
use crate::ide::fixture::{Fixture, budget};

const ADD: &str = "-- Adds.\nadd = fix (λf x y. ifz(y, x, f (succ x) (pred y)))\n";

#[test]
fn hovers() {
    let sources = [
        format!("{ADD}add 5$0 1"),
        format!("{ADD}$0add 5 1"),
        ADD.replace("(pred", "$0(pred"),
        ADD.replace("add", "$0add"),
        ADD.replace("ifz", "$0ifz"),
        ADD.replace("x y.", "$0x y."),
        "id x = x\n$0id true".into(),
        "λx. let $0two = 2 in two".into(),
        "λx. succ$0 y ⟨y ← 0⟩".into(),
        "-- Numbers.\ntype N = int\nf : $0N".into(),
        "fix$0 (λx. x)".into(),
        "fix (λf n. f (succ n))$0 0".into(),
        "succ$0 ?".into(),
        "f = succ true\ng = succ$0 f".into(),
        "f x = ($0x + ".into(),
        "-- epcf: types=off\n(λx. x x)$0 (λy. y)".into(),
        "$0assert 1 == 1".into(),
        "1 -- a $0comment".into(),
    ];
    let shown = sources.map(|source| {
        let fixture = Fixture::new(&source);
        let hover = hover(&fixture.document, fixture.cursor(), &budget());
        format!(
            "{}\n---\n{}\n",
            source.trim_end(),
            hover.map_or("(nothing)".into(), |(_, markup)| markup.markdown())
        )
    });
    insta::assert_snapshot!(shown.join("\n=====\n"));
}
