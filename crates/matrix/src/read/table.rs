//! A file as rows of cells, without its comments, titles, separators and brackets.

use super::cells::{self, BLANK, is_data, number, quote, without_comment};
use super::{ReadError, Result, exports, literal};
use crate::{MAX_EDGES, MAX_NODES};

/// No format needs more lines than one for each one and each node.
const MAX_LINES: usize = MAX_EDGES + 2 * MAX_NODES;

/// A row of at least one cell.
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) len: usize,
    /// The cells, joined by spaces.
    text: String,
}

impl Row {
    fn new(line: usize, text: String) -> Option<Self> {
        (!text.is_empty()).then(|| Self { line, len: text.split(' ').count(), text })
    }

    pub(super) fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.text.split(' ')
    }

    /// Keeps the cell if it is the only one.
    pub(super) fn drop_first_cell(&mut self) {
        if let Some((_, rest)) = self.text.split_once(' ') {
            (self.text, self.len) = (rest.to_owned(), self.len - 1);
        }
    }

    pub(super) fn number(&self, cell: &str) -> Result<i64> {
        let fault = || format!("expected a whole number, but found {}", quote(cell));
        number(cell).ok_or_else(|| ReadError::new(self.line, fault()))
    }

    /// A cell that holds a size or an index.
    pub(super) fn count(&self, cell: &str) -> Result<usize> {
        let value = self.number(cell)?;
        let fault = |_| format!("expected a size or an index, but found {value}");
        usize::try_from(value).map_err(fault).map_err(|text| ReadError::new(self.line, text))
    }

    /// The row as exactly N sizes or indices, which a message calls `what`.
    pub(super) fn counts<const N: usize>(&self, what: &str) -> Result<[usize; N]> {
        if self.len != N {
            refuse!(self.line, "expected {N} numbers ({what}), but the line has {}", self.len);
        }
        let mut counts = [0; N];
        for (count, cell) in counts.iter_mut().zip(self.cells()) {
            *count = self.count(cell)?;
        }
        Ok(counts)
    }

    /// Refuses a row that has `len` entries in place of `width`.
    pub(super) fn check_width(&self, len: usize, width: usize, may_end_early: bool) -> Result<()> {
        if len > width || (len < width && !may_end_early) {
            let cause = if len < width { "; it seems cut" } else { "" };
            refuse!(self.line, "this row has {len} entries, but should have {width}{cause}");
        }
        Ok(())
    }

    /// Whether the row is words, rather than a first row with a fault in it.
    fn is_title(&self, next: Option<&Row>) -> bool {
        let filled = || self.cells().filter(|&cell| cell != BLANK);
        let words = filled().filter(|cell| !is_data(cell)).count();
        let is_rule = filled().all(|cell| cell.len() > 2 && cell.bytes().all(|c| c == b'-'));
        let like_next = next.is_some_and(|next| next.len == self.len && self.len > 1);
        match filled().next() {
            _ if is_rule => true,
            _ if filled().count() >= 4 * words => false,
            Some(bits) if bits.len() > 7 && bits.starts_with(['0', '1']) && self.len == 1 => false,
            _ => !like_next || (words > 1 && 2 * words >= filled().count()),
        }
    }
}

pub(super) struct Table<'a> {
    /// The whole file, for the comments that carry meaning.
    pub(super) text: &'a str,
    /// The lines of words above the numbers, in lower case.
    pub(super) titles: Vec<(usize, String)>,
    /// Never empty.
    pub(super) rows: Vec<Row>,
    /// Whether this is a spreadsheet with empty cells among its numbers; rows may then end early.
    pub(super) has_blanks: bool,
    /// Whether the labels of a data frame were removed.
    pub(super) had_labels: bool,
}

impl<'a> Table<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        exports::check_one_piece(text)?;
        let numbered = (1..).zip(text.lines().map(without_comment));
        let filled = numbered.filter(|(_, text)| !text.trim().is_empty());
        if let Some((line, _)) = filled.clone().nth(MAX_LINES) {
            refuse!(line, "the file has more than {MAX_LINES} lines, which is the limit");
        }
        let lines: Vec<(usize, &str)> = filled.collect();
        let mut rows = split_rows(&lines)?;
        let is_title = |&at: &usize| rows[at].is_title(rows.get(at + 1));
        let titles = (0..rows.len()).take_while(is_title).count();
        let mut titles: Vec<Row> = rows.drain(..titles).collect();
        if rows.is_empty() {
            refuse!(None, "the file holds no matrix: it has no line of numbers");
        }
        let had_labels = exports::drop_labels(&mut titles, &mut rows);
        let titles = titles.iter().map(|row| (row.line, row.text.to_lowercase())).collect();
        let has_blanks = drop_empty_columns(&mut rows);
        Ok(Self { text, titles, rows, has_blanks, had_labels })
    }

    pub(super) fn last_line(&self) -> usize {
        self.rows[self.rows.len() - 1].line
    }

    /// The number of cells that each of these rows should have.
    pub(super) fn width(&self, rows: &[Row]) -> usize {
        let rows = if self.has_blanks { rows } else { &rows[..rows.len().min(1)] };
        rows.iter().map(|row| row.len).max().unwrap_or(0)
    }
}

fn split_rows(lines: &[(usize, &str)]) -> Result<Vec<Row>> {
    let literal_at = lines.iter().position(|(_, text)| literal::start(text).is_some());
    let (plain, literal) = lines.split_at(literal_at.unwrap_or(lines.len()));
    // Tabs also align text, so they mark empty cells only if every line has as many.
    let mut tabs = plain.iter().map(|(_, text)| text.matches('\t').count()).skip_while(|&n| n == 0);
    let tab_grid = tabs.next().is_some_and(|first| tabs.all(|count| count == first));
    let mut rows = Vec::new();
    for &(line, text) in plain {
        let several = literal::has_several_rows(text);
        let parts = text.split(|c| several && c == ';');
        rows.extend(parts.filter_map(|part| Row::new(line, cells::split(part, tab_grid))));
    }
    for (line, text) in literal::rows(literal)? {
        rows.extend(Row::new(line, cells::split(&text, false)));
    }
    Ok(rows)
}

/// Removes margins and doubled separators. Returns whether empty cells remain.
fn drop_empty_columns(rows: &mut [Row]) -> bool {
    if !rows.iter().any(|row| row.text.contains(BLANK)) {
        return false;
    }
    let mut used = vec![false; rows.iter().map(|row| row.len).max().unwrap_or(0)];
    for row in rows.iter() {
        used.iter_mut().zip(row.cells()).for_each(|(used, cell)| *used |= cell != BLANK);
    }
    let has_gap = |row: &Row| row.cells().zip(&used).any(|(cell, &used)| used && cell == BLANK);
    let has_blanks = rows.iter().any(has_gap);
    let margin = used.iter().take_while(|&&used| !used).count();
    for row in rows {
        let kept: Vec<_> = row.cells().skip(margin).filter(|&c| has_blanks || c != BLANK).collect();
        if let Some(shorter) = Row::new(row.line, kept.join(" ")) {
            *row = shorter;
        }
    }
    has_blanks
}
