//! The ones of a plain matrix as a reader meets them, each with its line.

use super::cells::{bit, quote};
use super::table::Row;
use super::{ReadError, ReadOptions, Remarks, Result, ask};
use crate::{MAX_EDGES, Matrix, Order};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct One {
    /// 0-based, in the file's order.
    pub(super) at: [u32; 2],
    pub(super) line: usize,
}

pub(crate) struct Ones {
    pub(super) size: [usize; 2],
    /// The index that the file gives its first row and column.
    origin: usize,
    ones: Vec<One>,
}

impl Ones {
    /// Refuses a size past the limits, at the line that states it.
    pub(super) fn new(size: [usize; 2], origin: usize, line: usize) -> Result<Self> {
        Matrix::check_size(size[0], size[1], 1, 0).map_err(|error| ReadError::new(line, error))?;
        Ok(Self { size, origin, ones: Vec::new() })
    }

    /// The ones of a binary file, which has no lines, at places that are already checked.
    pub(super) fn of_array(size: [usize; 2], places: impl Iterator<Item = [u32; 2]>) -> Self {
        Self { size, origin: 0, ones: places.map(|at| One { at, line: 0 }).collect() }
    }

    /// Adds a one at indices as the file counts them.
    pub(super) fn push(&mut self, at: [usize; 2], line: usize) -> Result<()> {
        let origin = self.origin;
        for (index, size) in at.into_iter().zip(self.size) {
            if !(origin..origin + size).contains(&index) {
                refuse!(line, "index {index} lies outside {origin} to {}", origin + size - 1);
            }
        }
        if self.ones.len() == MAX_EDGES {
            refuse!(line, "the matrix has more than {MAX_EDGES} ones, which is the limit");
        }
        self.ones.push(One { at: at.map(|index| (index - origin) as u32), line });
        Ok(())
    }

    /// The ones in order; refuses one that is there twice.
    pub(super) fn sorted(&mut self) -> Result<&[One]> {
        self.ones.sort_unstable();
        if let Some([first, again]) = self.ones.array_windows().find(|[a, b]| a.at == b.at) {
            let [i, j] = first.at.map(|index| index as usize + self.origin);
            if first.line == again.line {
                refuse!(again.line, "an index is twice in this list: entry ({i}, {j})");
            }
            refuse!(again.line, "entry ({i}, {j}) is given twice, first on line {}", first.line);
        }
        Ok(&self.ones)
    }

    pub(super) fn in_order(mut self, order: Order) -> Result<Matrix> {
        let [row, column] = if order == Order::RowsFirst { [0, 1] } else { [1, 0] };
        let size = self.size;
        let ones = self.sorted()?.iter().map(|one| (one.at[row] as usize, one.at[column] as usize));
        Matrix::from_ones(size[row], size[column], ones).map_err(|e| ReadError::new(None, e))
    }

    /// Finishes a format that gives rows first unless the options say otherwise.
    pub(super) fn into_matrix(
        self,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Matrix> {
        let ([m, n], transpose) = (self.size, ask("order", "columns-first"));
        if options.order.is_none() && m > n {
            remarks.notes.push(format!(
                "read with more rows ({m}) than columns ({n}); if the file holds the transpose of \
                 H, give {transpose}"
            ));
        }
        self.in_order(options.order.unwrap_or(Order::RowsFirst))
    }
}

/// Whether an entry of H is a one.
pub(super) fn is_one(row: &Row, cell: &str) -> Result<bool> {
    let fault = || format!("an entry is {}, but H must be binary (0 or 1)", quote(cell));
    bit(cell).ok_or_else(|| ReadError::new(row.line, fault()))
}

/// A line of `row column` or `row column value`: the indices, and whether a one is there.
pub(super) fn entry(row: &Row, width: usize) -> Result<([usize; 2], bool)> {
    let mut cells = row.cells();
    let (Some(i), Some(j), true) = (cells.next(), cells.next(), row.len == width) else {
        let what = if width == 2 { "row and column" } else { "row, column and value" };
        refuse!(row.line, "expected {width} numbers ({what}), but the line has {}", row.len);
    };
    let value = cells.next().map_or(Ok(true), |cell| is_one(row, cell))?;
    Ok(([row.count(i)?, row.count(j)?], value))
}

/// Refuses a file that has another number of entries or rows than its header gives.
pub(super) fn check_count(header: &Row, body: &[Row], promised: usize, what: &str) -> Result<()> {
    let (found, line) = (body.len(), body.last().unwrap_or(header).line);
    if found < promised {
        refuse!(line, "the file is cut: it ends after {found} of the header's {promised} {what}");
    }
    if let Some(extra) = body.get(promised) {
        refuse!(extra.line, "the file goes on after the header's {promised} {what}");
    }
    Ok(())
}
