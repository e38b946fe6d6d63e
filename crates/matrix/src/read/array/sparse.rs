//! The entries of a two-dimensional array that are not zero.

use std::io::Read;

use super::Result;
use super::numbers::{Numbers, damaged};
use crate::read::ones::Ones;
use crate::read::table::{Row, Table};
use crate::{MAX_EDGES, Matrix, ReadError};

/// The most cells of an array that holds other values than 0 and 1.
const MAX_TABLE_CELLS: usize = 1 << 23;

pub(crate) struct SparseArray {
    pub(super) size: [usize; 2],
    entries: Vec<([u32; 2], f64)>,
}

impl SparseArray {
    /// Takes a shape of two dimensions, or of more if the others have length 1.
    pub(super) fn new(shape: &[usize]) -> Result<Self> {
        let long: Vec<usize> = shape.iter().copied().filter(|&length| length != 1).collect();
        let size = match (shape, &long[..]) {
            (&[rows, columns], _) | (_, &[rows, columns]) => [rows, columns],
            _ => refuse!(
                None,
                "the array has the shape {shape:?}, but a matrix has two dimensions; save one \
                 matrix alone"
            ),
        };
        Matrix::check_size(size[0], size[1], 1, 0).map_err(|error| ReadError::new(None, error))?;
        Ok(Self { size, entries: Vec::new() })
    }

    /// Reads the values. `place` gives the row and column of each, unless it is only a filler.
    pub(super) fn fill(
        &mut self,
        values: Numbers,
        stream: &mut dyn Read,
        place: impl Fn(usize) -> Option<[usize; 2]>,
    ) -> Result<()> {
        values.each(stream, |at, value| place(at).map_or(Ok(()), |at| self.push(at, value)))?;
        self.entries.sort_unstable_by_key(|entry| entry.0);
        if let Some([([i, j], _), _]) = self.entries.array_windows().find(|[a, b]| a.0 == b.0) {
            refuse!(None, "entry ({i}, {j}) is stored twice, so its value is their sum");
        }
        Ok(())
    }

    fn push(&mut self, [row, column]: [usize; 2], value: f64) -> Result<()> {
        let [m, n] = self.size;
        if row >= m || column >= n {
            refuse!(None, "the file is damaged: entry ({row}, {column}) lies outside {m} x {n}");
        } else if value == 0.0 {
            return Ok(());
        } else if self.entries.len() == MAX_EDGES {
            refuse!(None, "the matrix has more than {MAX_EDGES} ones, which is the limit");
        } else if value != 1.0 && m * n > MAX_TABLE_CELLS {
            refuse!(None, "entry ({row}, {column}) is {value}, but H must be binary (0 or 1)");
        }
        self.entries.push(([row as u32, column as u32], value));
        Ok(())
    }

    pub(crate) fn is_binary(&self) -> bool {
        self.entries.iter().all(|&(_, value)| value == 1.0)
    }

    /// The ones of an array that [`Self::is_binary`].
    pub(crate) fn into_ones(self) -> Ones {
        Ones::of_array(self.size, self.entries.into_iter().map(|entry| entry.0))
    }

    /// The array as the text formats see it, with a line for each row.
    pub(crate) fn into_table(self) -> Result<Table> {
        let [m, n] = self.size;
        if m * n > MAX_TABLE_CELLS {
            refuse!(None, "a table may have {MAX_TABLE_CELLS} cells, but this one is {m} x {n}");
        }
        let mut cells = vec![0.0; m * n];
        for ([row, column], value) in self.entries {
            cells[row as usize * n + column as usize] = value;
        }
        let spell = |value: &f64| match value.abs() {
            0.0 | 1e-3..1e18 => value.to_string(),
            _ => format!("{value:e}"),
        };
        let rows = (1..).zip(cells.chunks(n)).filter_map(|(line, row)| {
            Row::new(line, row.iter().map(spell).collect::<Vec<_>>().join(" "))
        });
        Ok(Table::of_array(rows.collect()))
    }
}

/// The line and the index of each entry of compressed rows or columns (CSR or CSC).
///
/// `lines` is the number of rows, or of columns. `indices` may have room to spare.
pub(super) fn expand(starts: &[u32], indices: &[u32], lines: usize) -> Result<Vec<[u32; 2]>> {
    let is_whole = starts.len() == lines + 1 && starts[0] == 0 && starts.is_sorted();
    if !is_whole || starts[lines] as usize > indices.len() {
        return Err(damaged("the index pointers of its sparse matrix do not fit"));
    }
    let ranges = (0..).zip(starts.array_windows());
    let lines = ranges.flat_map(|(line, &[start, end])| (start..end).map(move |_| line));
    Ok(lines.zip(indices).map(|(line, &index)| [line, index]).collect())
}
