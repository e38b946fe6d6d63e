//! The lines of a file without their comments.

use std::borrow::Cow;

use super::Result;
use super::statement::outside_strings;
use crate::{MAX_EDGES, MAX_NODES};

/// No format needs more lines than one for each one and each node.
const MAX_LINES: usize = MAX_EDGES + 2 * MAX_NODES;

/// The most that stands between a line and the one before it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    #[default]
    None,
    Blank,
    Comment,
    /// C's `#if` or `#else`.
    Condition,
}

/// A line that holds more than a comment.
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: Cow<'a, str>,
    pub(super) gap: Gap,
}

/// Each line comes with its number, and with the marks that are operators there, not comments.
pub(super) fn filled<'a>(
    lines: impl Iterator<Item = (usize, &'a str, &'a [&'a str])>,
) -> Result<Vec<Line<'a>>> {
    let (mut filled, mut gap, mut blocks) = (Vec::new(), Gap::None, Blocks::default());
    for (number, whole, operators) in lines {
        let text = blocks.strip(number, whole, operators);
        if text.trim().is_empty() {
            let starts = |word| whole.trim_start().starts_with(word);
            gap = gap.max(match whole.trim() {
                "" => Gap::Blank,
                _ if ["#if", "#else", "#elif"].into_iter().any(starts) => Gap::Condition,
                _ => Gap::Comment,
            });
        } else if filled.len() == MAX_LINES {
            refuse!(number, "the file has more than {MAX_LINES} lines, which is the limit");
        } else {
            filled.push(Line { number, text, gap: std::mem::take(&mut gap) });
        }
    }
    if let Some((line, end)) = blocks.open {
        refuse!(line, "this comment is never closed by `{end}`");
    }
    Ok(filled)
}

/// Follows the comments that span lines: C's, MATLAB's, and Python's docstrings.
#[derive(Default)]
struct Blocks {
    /// The line on which the present one began, and the mark that will end it.
    open: Option<(usize, &'static str)>,
    /// Whether a string in triple quotes is open that is a value, and may hold the table.
    in_string: bool,
}

impl Blocks {
    fn strip<'a>(&mut self, number: usize, mut rest: &'a str, operators: &[&str]) -> Cow<'a, str> {
        let mut kept = String::new();
        loop {
            if let Some((_, end)) = self.open {
                let Some((_, after)) = rest.split_once(end) else { return kept.into() };
                (rest, self.open) = (after, None);
            }
            let (at, mark) = match self.opening(rest) {
                Some(mark) => (rest.len() - rest.trim_start().len(), mark),
                None => comment(rest, operators).unwrap_or((rest.len(), "")),
            };
            let end = match mark {
                "/*" => "*/",
                "%{" => "%}",
                "#{" => "#}",
                "\"\"\"" | "'''" => mark,
                _ => {
                    let text = &rest[..at];
                    let quotes = text.matches("\"\"\"").count() + text.matches("'''").count();
                    self.in_string ^= quotes % 2 == 1;
                    return if kept.is_empty() { text.into() } else { (kept + text).into() };
                }
            };
            kept.extend([&rest[..at], " "]);
            (rest, self.open) = (&rest[at + mark.len()..], Some((number, end)));
        }
    }

    /// The mark of a comment that only the start of a line can open.
    fn opening(&self, line: &str) -> Option<&'static str> {
        let line = line.trim();
        let is_docstring = |mark: &&str| {
            line.strip_prefix(*mark).is_some_and(|text| !text.starts_with(char::is_numeric))
        };
        let docstring =
            ["\"\"\"", "'''"].into_iter().filter(|_| !self.in_string).find(is_docstring);
        docstring.or(["%{", "#{"].into_iter().find(|&mark| mark == line))
    }
}

/// Where the first comment starts, and its mark.
fn comment(line: &str, operators: &[&str]) -> Option<(usize, &'static str)> {
    // A spreadsheet's error value is no comment, or its row would vanish.
    let errors = ["#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];
    if line.trim_start().starts_with("```") && !line.contains(char::is_numeric) {
        return Some((0, "```"));
    }
    let marks = outside_strings(line).filter(|(_, c)| matches!(c, '#' | '%' | '/'));
    let mut marks = marks.filter(|&(at, _)| !errors.iter().any(|e| line[at..].starts_with(e)));
    marks.find_map(|(at, _)| {
        let mark = ["#", "%", "//", "/*"].into_iter().find(|mark| line[at..].starts_with(mark))?;
        let is_path = mark == "/*" && line[..at].ends_with(char::is_alphabetic);
        let follows_value = line[..at].trim_end().ends_with(|c| !";,{[(".contains(c));
        (!(is_path || follows_value && operators.contains(&mark))).then_some((at, mark))
    })
}
