//! The rows between an opening bracket and the one that closes it.

use std::borrow::Cow;

use super::cells::{self, integer, is_data, number, quote};
use super::lines::{Gap, Line};
use super::statement::HOW_TO_SAVE;
use super::{Result, Row};
use crate::ReadError;

pub(super) const OPEN: [char; 2] = ['[', '{'];
pub(super) const CLOSE: [char; 2] = [']', '}'];

#[derive(Default)]
pub(super) struct Brackets {
    pub(super) rows: Vec<Row>,
    /// Why the rows are not one matrix. It matters only if these brackets are the ones to read.
    pub(super) fault: Option<ReadError>,
    /// The text of a JSON object around its array.
    pub(super) keys: Vec<(usize, String)>,
    /// Whether a row was ended by a line break after a comma, or within braces.
    pub(super) wraps: bool,
    /// Whether the outermost brackets are braces.
    pub(super) are_braces: bool,
    /// The brackets that are open, each with a number of its own.
    open: Vec<(char, usize)>,
    opened: usize,
    /// The depth of the first row, and the brackets around its own. All others must be beside it.
    first: Option<(usize, Option<(char, usize)>)>,
    /// The numbers of the brackets that held a row, without repeats.
    holders: Vec<usize>,
    semicolons: usize,
    /// Whether a key of a JSON object has opened an array after the first.
    has_second_array: bool,
    row: String,
}

impl Brackets {
    /// `text` starts with the opening bracket. `index` moves to the line of the closing one, and
    /// the rest of that line is returned.
    pub(super) fn read<'a>(
        mut text: &'a str,
        lines: &'a [Line],
        index: &mut usize,
    ) -> Result<(Self, &'a str)> {
        let mut brackets = Self { are_braces: text.starts_with('{'), ..Self::default() };
        loop {
            let line = lines[*index].number;
            if let Some(rest) = brackets.read_line(text, line) {
                brackets.check_blocks(line);
                return Ok((brackets, rest));
            }
            *index += 1;
            let Some(next) = lines.get(*index) else {
                refuse!(line, "the file ends before the closing bracket");
            };
            if next.gap == Gap::Condition {
                brackets
                    .set_fault(next.number, "`#if` chooses among the rows; keep those of H alone");
            }
            text = &next.text;
        }
    }

    pub(super) fn is_flat(&self) -> bool {
        self.first.is_none_or(|(depth, _)| depth == 1)
    }

    /// Whether semicolons or bare line breaks end the rows, as they do in neither C nor Python.
    pub(super) fn is_matlab(&self) -> bool {
        self.semicolons > 0 || self.is_flat() && !self.wraps && self.rows.len() > 1
    }

    /// Returns the rest of the line once the last bracket closes.
    fn read_line<'a>(&mut self, text: &'a str, line: usize) -> Option<&'a str> {
        for (at, c) in text.char_indices() {
            let rest = &text[at + c.len_utf8()..];
            match c {
                '.' if rest.starts_with("..") => {
                    // NumPy prints `...` within its inner brackets, or on a line between them.
                    let is_alone = text[..at].trim().is_empty() && !self.is_flat();
                    if self.open.len() > 1 || is_alone {
                        let cause = "`...` stands for entries that were not printed; save the \
                                     whole matrix";
                        self.set_fault(line, cause);
                    } else {
                        // MATLAB continues the row on the next line.
                        self.row.push(' ');
                        return None;
                    }
                }
                // Around one number, parentheses may be a minus sign.
                '(' if rest.get(..rest.len().min(24)).is_some_and(closes_after_number) => {
                    self.row.push(c);
                }
                ')' if self.open.last().is_none_or(|open| open.0 != '(') => self.row.push(c),
                '[' | '{' | '(' => {
                    self.end_row(line);
                    self.opened += 1;
                    self.open.push((c, self.opened));
                }
                ']' | '}' | ')' => {
                    self.end_row(line);
                    self.open.pop();
                    if self.open.is_empty() {
                        return Some(rest);
                    } else if rest.starts_with('\'') {
                        self.set_fault(line, &format!("a part of H is transposed; {HOW_TO_SAVE}"));
                    }
                }
                ';' => {
                    self.end_row(line);
                    self.semicolons += 1;
                    if rest.starts_with(";;") {
                        self.set_fault(line, THIRD_DIMENSION);
                    }
                }
                _ => self.row.push(c),
            }
        }
        if let [(bracket, _)] = self.open[..] {
            let row = self.row.trim();
            self.wraps |= row.ends_with(',') || bracket == '{' && !row.is_empty();
            self.end_row(line);
        }
        self.row.push(' ');
        None
    }

    fn end_row(&mut self, line: usize) {
        let text = std::mem::take(&mut self.row);
        let text = text.trim_matches(|c: char| c == ',' || c.is_whitespace());
        let decimal = text.split_inclusive([',', ' ', '\t']).map(|part| {
            let word = part.trim_end_matches([',', ' ', '\t']);
            let digits = word.parse::<i64>().is_err().then(|| integer(word)).flatten();
            digits.map_or(Cow::from(part), |digits| (digits + &part[word.len()..]).into())
        });
        let (Some(row), [outer @ .., (own, holder)]) =
            (Row::new(line, cells::split(&decimal.collect::<String>(), false)), &self.open[..])
        else {
            return;
        };
        if *own == '{' && text.contains("\":") {
            // Keys such as `"row 2"` only number the rows.
            let key = text.strip_suffix("\":").filter(|key| !key.ends_with(char::is_numeric));
            self.has_second_array |= key.is_some() && !self.rows.is_empty();
            return self.keys.push((line, text.to_owned()));
        }
        let (holder, place) = (*holder, (self.open.len(), outer.last().copied()));
        let first = *self.first.get_or_insert(place);
        // `3+7` is a sum of circulants in a table, but 10 in a script.
        let is_computed =
            |cell: &&str| !is_data(cell) || number(cell).is_none() && cell.contains('+');
        if self.has_second_array {
            self.set_fault(line, OTHER_JSON);
        } else if let Some(cell) = row.cells().find(is_computed) {
            let or_sum = if is_data(cell) { "write a sum of circulants as 3&7; " } else { "" };
            let cell = quote(cell);
            let cause = format!("H is built by an expression, with {cell}; {or_sum}{HOW_TO_SAVE}");
            self.set_fault(line, &cause);
        } else if place.0 != first.0 {
            self.set_fault(line, "the brackets nest unevenly; write a sum of circulants as 3&7");
        } else if place != first {
            self.set_fault(line, THIRD_DIMENSION);
        }
        if self.holders.last() != Some(&holder) {
            self.holders.push(holder);
        }
        self.rows.push(row);
    }

    /// In MATLAB, inner brackets are blocks side by side, or the matrices of a cell array.
    fn check_blocks(&mut self, line: usize) {
        let (holders, lines) = (self.holders.len(), self.rows.chunk_by(|a, b| a.line == b.line));
        let side_by_side = self.semicolons > 0 && holders > lines.count().max(self.semicolons + 1);
        if holders > 1 && (self.rows.len() > holders || side_by_side) {
            self.set_fault(line, &format!("H is put together from blocks; {HOW_TO_SAVE}"));
        }
    }

    fn set_fault(&mut self, line: usize, cause: &str) {
        self.fault.get_or_insert_with(|| ReadError::new(line, cause));
    }
}

pub(super) const THIRD_DIMENSION: &str =
    "the array has a third dimension, so the file holds two tables or more; keep one matrix";

pub(super) const OTHER_JSON: &str = "JSON is read only if its one array holds the rows of H, \
    unlike the sparse formats CSC, CSR and COO; remove the other arrays, or save a sparse matrix \
    with `scipy.sparse.save_npz` or as MatrixMarket";

fn closes_after_number(text: &str) -> bool {
    text.split_once(')').is_some_and(|(inside, _)| number(inside).is_some())
}
