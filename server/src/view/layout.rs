//! What traces and derivations share: their formats, how they end, and how their lines are cut.

use std::ops::Range;

use serde::Serialize;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::base::Symbols;
use crate::lang::Style;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Latex,
    Html,
}

impl Format {
    pub const NAMED: &[(&str, Self)] =
        &[("text", Self::Text), ("latex", Self::Latex), ("html", Self::Html)];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Latex => "tex",
            Self::Html => "html",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub format: Format,
    /// In columns, which in LaTeX are about 1.6 mm. `None` for the usual.
    pub width: Option<usize>,
    /// The steps of a trace, or the rules of a derivation, to show. `None` for the format's own.
    pub most: Option<u64>,
}

impl Layout {
    pub(super) fn columns(self) -> usize {
        const NARROWEST: usize = 40;
        const USUAL: usize = 100;
        self.width.unwrap_or(USUAL).max(NARROWEST)
    }

    /// Only plain text keeps to ASCII.
    pub(super) fn style(self, of_file: Style) -> Style {
        if self.format == Format::Text {
            of_file
        } else {
            Style { symbols: Symbols::Unicode, ..of_file }
        }
    }
}

/// How a trace or a derivation ends.
#[derive(Clone, Debug, Serialize)]
pub struct Ending {
    /// Whether it came to a value or a type.
    pub succeeds: bool,
    /// Sentences, with terms between backticks.
    pub message: String,
}

impl Ending {
    pub(super) fn success(message: String) -> Self {
        Self { succeeds: true, message }
    }

    pub(super) fn failure(message: String) -> Self {
        Self { succeeds: false, message }
    }
}

/// A short name for something that is too long to write each time.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Abbreviation {
    pub name: String,
    pub meaning: String,
}

impl Abbreviation {
    /// As the one with this index in a list that starts with "where".
    pub fn row(&self, index: usize, width: usize) -> String {
        const INDENT: &str = "        ";
        let text = format!("{} = {}", self.name, self.meaning);
        let starts = [if index == 0 { "where " } else { "      " }]
            .into_iter()
            .chain(std::iter::repeat(INDENT));
        starts
            .zip(lines(&text, width - INDENT.len()))
            .map(|(start, line)| format!("{start}{}\n", &text[line]))
            .collect()
    }
}

/// `σ₁₂`, or in ASCII `s12`.
pub(super) fn indexed(stem: &str, index: impl ToString, symbols: Symbols) -> String {
    let lowered = |digit: char| match (symbols, digit.to_digit(10)) {
        (Symbols::Unicode, Some(value)) => char::from_u32('₀' as u32 + value).unwrap_or(digit),
        _ => digit,
    };
    stem.chars().chain(index.to_string().chars().map(lowered)).collect()
}

/// The name of a rule as plain text. What follows its `_` is a subscript.
pub(super) fn rule_name(name: &str, symbols: Symbols) -> String {
    const ASCII: [(&str, &str); 9] = [
        ("⇝-", ""),
        ("⇓-", "eval-"),
        ("β", "beta"),
        ("δ", "delta"),
        ("σ", "sigma"),
        ("→_", "->"),
        ("_>", ">"),
        ("∅", "empty"),
        ("⟨⟩", "<>"),
    ];
    match (symbols, name.split_once('_')) {
        (Symbols::Ascii, _) => {
            ASCII.iter().fold(name.to_owned(), |name, (sign, word)| name.replace(sign, word))
        }
        (_, Some((stem, index))) if index.bytes().all(|byte| byte.is_ascii_digit()) => {
            indexed(stem, index, symbols)
        }
        (_, Some((stem, index))) if !matches!(index, "true" | "false" | "T") => {
            format!("{stem}{index}")
        }
        _ => name.to_owned(),
    }
}

pub(super) fn columns(text: &str) -> usize {
    text.width()
}

/// Cuts `text` into lines of at most `width` columns, at spaces where it can.
pub(super) fn lines(text: &str, width: usize) -> Vec<Range<usize>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    while let Some((end, next)) = first_line(&text[start..], width) {
        lines.push(start..start + end);
        start += next;
    }
    lines.push(start..text.len());
    lines
}

/// Where the first line ends and the next starts, unless all fits. In the second half of a line,
/// the best space is the one in the fewest brackets, and then one between two clauses.
fn first_line(text: &str, width: usize) -> Option<(usize, usize)> {
    let (mut used, mut depth, mut best) = (0, 0, None);
    for (at, character) in text.char_indices() {
        match character {
            '(' | '[' | '{' | '⟨' | '⟦' => depth += 1,
            ')' | ']' | '}' | '⟩' | '⟧' => depth -= 1,
            ' ' if at > 0 => {
                let (before, after) = (&text[..at], &text[at + 1..]);
                let clause =
                    (before.ends_with([',', ';', '⊢', '⊩']), after.starts_with(['⇓', ':']));
                best = best.max(Some(((2 * used >= width).then_some((-depth, clause)), at)));
            }
            _ => {}
        }
        used += character.width().unwrap_or(0);
        if used > width && at > 0 {
            return Some(best.map_or((at, at), |(_, space)| (space, space + 1)));
        }
    }
    None
}

/// `first` and then the text, in lines that start under each other.
pub(super) fn hanging(first: &str, text: &str, width: usize) -> String {
    let indent = " ".repeat(columns(first));
    let lines = lines(text, width - indent.len());
    let starts = [first].into_iter().chain(std::iter::repeat(indent.as_str()));
    starts.zip(lines).map(|(start, line)| format!("{start}{}\n", &text[line])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_end_at_spaces_and_count_columns() {
        let cut = |text: &'static str, width| {
            lines(text, width).into_iter().map(|line| &text[line]).collect::<Vec<_>>()
        };
        assert_eq!(cut("λx. f x y", 5), ["λx. f", "x y"]);
        assert_eq!(cut("ifz(abc, b c d)", 11), ["ifz(abc,", "b c d)"]);
        assert_eq!(cut("加加加 abcdefg", 4), ["加加", "加", "abcd", "efg"]);
        assert_eq!(cut("", 4), [""]);
    }
}
