//! What one line of text holds: values, a header, or nothing.

use std::collections::BTreeSet;

use super::values::{Values, bad_value, number};
use crate::document::is_comment;

/// A shorter line could count upwards by chance.
const MIN_NUMBERING: usize = 8;

/// DOS ends a file with Ctrl-Z.
pub(super) fn is_separator(letter: char) -> bool {
    matches!(letter, ' ' | '\t' | ',' | ';' | '[' | ']' | '"' | '\x1a')
}

pub(super) fn is_blank(line: &[u8]) -> bool {
    line.iter().all(|&byte| is_separator(byte.into()))
}

/// Whether a trimmed line is a comment, or the line with which a spreadsheet names its separator.
pub(super) fn is_remark(line: &[u8]) -> bool {
    is_comment(line) || line.starts_with(b"%") || line.starts_with(b"sep=")
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_separator).filter(|word| !word.is_empty())
}

/// Whether the start of a line shows that it is neither a remark nor a header of names.
pub(super) fn begins_with_number(start: &[u8]) -> bool {
    let first = start.split(|&byte| is_separator(byte.into())).find(|word| !word.is_empty());
    first.and_then(|word| number(str::from_utf8(word).ok()?)).is_some()
}

/// A first line that numbers or names the columns, as pandas and R write it.
pub(super) struct Header {
    pub(super) columns: usize,
    /// Whether its first cell is empty, which marks a column that numbers the rows.
    pub(super) has_index: bool,
}

impl Header {
    /// Numbers are a header only if there is one for each of a frame's `width` values.
    pub(super) fn of(line: &str, width: usize) -> Option<Self> {
        let words = Vec::from_iter(words(line));
        let counts_from =
            |first: usize| (first..).zip(&words).all(|(at, word)| number(word) == Some(at as f64));
        let is_numbering =
            words.len() == width && width >= MIN_NUMBERING && (counts_from(0) || counts_from(1));
        let is_name = |word: &&str| word.starts_with(char::is_alphabetic) && number(word).is_none();
        // A line of `NA` is a frame that is missing.
        let has_names =
            words.iter().all(is_name) && BTreeSet::from_iter(&words).len() == words.len();
        let has_index = line.trim_start_matches('"').starts_with([',', ';']);
        (is_numbering || has_names).then_some(Self { columns: words.len(), has_index })
    }
}

/// Hands on the values of a line after its first `skipped` words.
pub(super) fn parse<V: Values>(
    line: &str,
    skipped: usize,
    values: &V,
    mut put: impl FnMut(V::Value),
) -> Result<(), String> {
    let mut count = 0;
    for word in words(line).skip(skipped) {
        let counted = |value| {
            put(value);
            count += 1;
        };
        if !values.parse(word, counted) {
            return Err(bad_value::<V>(count, word));
        }
    }
    Ok(())
}

/// The words of a line whose commas lie inside its numbers.
fn words_with_commas(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|letter| letter != ',' && is_separator(letter));
    words.map(|word| word.trim_matches(',')).filter(|word| !word.is_empty())
}

/// The line with points for its commas, if it has some and each could be a decimal comma.
pub(super) fn with_decimal_points(line: &str) -> Option<String> {
    let point = |word: &str| Some(word.replace(',', ".")).filter(|word| number(word).is_some());
    let has_commas = words_with_commas(line).any(|word| word.contains(','));
    let words: Option<Vec<String>> = words_with_commas(line).map(point).collect();
    words.filter(|_| has_commas).map(|words| words.join(" "))
}

/// Whether the line could as well hold integers with commas between their thousands.
pub(super) fn may_group_thousands(line: &str) -> bool {
    let is_grouped = |(whole, rest): (&str, &str)| rest.len() == 3 && number(whole) != Some(0.0);
    words_with_commas(line).any(|word| !word.contains(','))
        && words_with_commas(line).filter_map(|word| word.split_once(',')).all(is_grouped)
}
