//! One row of a table.

use super::Result;
use super::cells::{BLANK, is_data, number, quote};
use super::lines::Gap;

/// A row of at least one cell.
pub(crate) struct Row {
    pub(crate) line: usize,
    pub(crate) len: usize,
    pub(super) gap: Gap,
    /// The cells, joined by spaces.
    pub(crate) text: String,
}

impl Row {
    pub(crate) fn new(line: usize, text: String) -> Option<Self> {
        let len = text.split(' ').count();
        (!text.is_empty()).then_some(Self { line, len, gap: Gap::None, text })
    }

    pub(crate) fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.text.split(' ')
    }

    /// The cells of all the rows, each with its row.
    pub(crate) fn all_cells(rows: &[Self]) -> impl Iterator<Item = (&Self, &str)> + Clone {
        rows.iter().flat_map(|row| row.cells().map(move |cell| (row, cell)))
    }

    /// The cells of `rows` in rows of `width`, where row i has cell number `at(i, j)` in column j.
    pub(super) fn regroup(
        rows: &[Self],
        width: usize,
        at: impl Fn(usize, usize) -> usize,
    ) -> Vec<Self> {
        let cells: Vec<_> = Self::all_cells(rows).map(|(row, cell)| (row.line, cell)).collect();
        let text = |i| (0..width).map(|j| cells[at(i, j)].1).collect::<Vec<_>>().join(" ");
        (0..cells.len() / width).filter_map(|i| Self::new(cells[at(i, 0)].0, text(i))).collect()
    }

    /// Keeps the cell if it is the only one.
    pub(crate) fn drop_first_cell(&mut self) {
        if let Some((_, rest)) = self.text.split_once(' ') {
            (self.text, self.len) = (rest.to_owned(), self.len - 1);
        }
    }

    /// A cell that holds a size or an index.
    pub(crate) fn count(&self, cell: &str) -> Result<usize> {
        match number(cell) {
            Some(value) if let Ok(count) = usize::try_from(value) => Ok(count),
            Some(value) => refuse!(self.line, "expected a size or an index, but found {value}"),
            None => refuse!(self.line, "expected a whole number, but found {}", quote(cell)),
        }
    }

    /// The row as exactly N sizes or indices, which a message calls `what`.
    pub(crate) fn counts<const N: usize>(&self, what: &str) -> Result<[usize; N]> {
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
    pub(crate) fn check_width(&self, len: usize, width: usize, may_end_early: bool) -> Result<()> {
        if len > width || (len < width && !may_end_early) {
            let cause = if len < width { "; it seems cut" } else { "" };
            refuse!(self.line, "this row has {len} entries, but should have {width}{cause}");
        }
        Ok(())
    }

    /// Whether the row is words, rather than a first row with a fault in it.
    pub(super) fn is_title(&self, next: Option<&Row>) -> bool {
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
