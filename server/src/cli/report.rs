//! Diagnostics drawn for a terminal.

use std::fmt::Write;

use ariadne::{Color, Config, Label, Report, ReportKind};

use super::input::Input;
use super::terminal::{harmless, has_colour};
use crate::base::text::counted;
use crate::base::{Diagnostic, Span};

const MOST_DRAWN: usize = 100;
/// ariadne prints every line of a span whole, so past these the source is left out.
const WIDEST_LINE: usize = 300;
const MOST_LINES: usize = 200;

pub fn draw(input: &Input, diagnostics: &[Diagnostic]) -> String {
    let mut text: String = diagnostics
        .iter()
        .take(MOST_DRAWN)
        .map(|diagnostic| one(input, diagnostic, has_colour()))
        .collect();
    if diagnostics.len() > MOST_DRAWN {
        _ = writeln!(
            text,
            "… and {}; --json lists them all",
            counted(diagnostics.len() - MOST_DRAWN, "more diagnostic")
        );
    }
    text
}

fn one(input: &Input, diagnostic: &Diagnostic, colour: bool) -> String {
    with_source(input, diagnostic, colour)
        .unwrap_or_else(|| harmless(&without_source(input, diagnostic)))
}

fn without_source(input: &Input, diagnostic: &Diagnostic) -> String {
    let at = |span: Span| {
        let place = input.place(span.start());
        format!("{}:{}:{}", place.file, place.line, place.column)
    };
    let (severity, code) = (diagnostic.severity.as_str(), diagnostic.code.as_str());
    let mut text =
        format!("{severity}[{code}]: {}\n  at {}\n", diagnostic.message, at(diagnostic.span));
    for label in &diagnostic.labels {
        _ = writeln!(text, "  at {}: {}", at(label.span), label.message);
    }
    if let Some(help) = &diagnostic.help {
        _ = writeln!(text, "  Help: {help}");
    }
    text
}

/// Only the lines that the diagnostic touches are handed over, so its cost does not grow with the file.
fn with_source(input: &Input, diagnostic: &Diagnostic, colour: bool) -> Option<String> {
    let rope = input.document.text();
    let spans = || diagnostic.labels.iter().map(|label| label.span).chain([diagnostic.span]);
    let whole = spans().fold(diagnostic.span, Span::join);
    let lines = rope.byte_to_line(whole.start())..rope.byte_to_line(whole.end()) + 1;
    let (first, last) = (input.place(whole.start()), input.place(whole.end()));
    let fits = lines.len() <= MOST_LINES
        && lines.clone().all(|line| rope.line(line).len_chars() <= WIDEST_LINE);
    if !fits || first.file != last.file || diagnostic.span.is_empty() {
        return None;
    }
    let start = rope.line_to_char(lines.start);
    let source = harmless(&rope.slice(start..rope.line_to_char(lines.end)).to_string());
    let name = harmless(first.file);
    let place = |span: Span| {
        (
            name.as_str(),
            rope.byte_to_char(span.start()) - start..rope.byte_to_char(span.end()) - start,
        )
    };

    let tint = if diagnostic.is_error() { Color::Red } else { Color::Yellow };
    let heading = format!("{}[{}]", diagnostic.severity.as_str(), diagnostic.code.as_str());
    let mut report = Report::build(ReportKind::Custom(&heading, tint), place(diagnostic.span))
        .with_config(Config::new().with_color(colour))
        .with_message(harmless(&diagnostic.message));
    let mut labels: Vec<_> = diagnostic
        .labels
        .iter()
        .map(|label| (label.span, harmless(&label.message), Color::Blue))
        .collect();
    labels.push((diagnostic.span, "here".to_owned(), tint));
    labels.sort_by_key(|(span, ..)| span.end());
    for (span, message, tint) in labels {
        report.add_label(
            Label::new(place(span))
                .with_message(message)
                .with_color(tint)
                .with_priority(i32::from(span == diagnostic.span)),
        );
    }
    report.with_helps(diagnostic.help.iter().map(|help| harmless(help)));
    let (mut drawn, source) =
        (Vec::new(), ariadne::Source::from(source).with_display_line_offset(first.line - 1));
    report.finish().write((name.as_str(), source), &mut drawn).ok()?;
    let drawn = String::from_utf8(drawn).ok()?;
    // ariadne colours a custom heading whatever its configuration says.
    Some(if colour { drawn } else { format!("{heading}: {}", drawn.split_once(' ')?.1) })
}
