//! The binary files of MATLAB, Octave, NumPy and SciPy.
//!
//! Their values are read as a stream and only those that are not zero are kept, so memory follows
//! the ones of H, not the size that a header claims.

mod dense;
mod mat;
mod npy;
mod npz;
mod numbers;
mod sparse;

pub use dense::DenseArray;
pub use npy::{NPY_MAGIC, NpyArray, NpyHeader, read_npy};

use super::table::{Row, Table};
use super::{ReadError, Remarks, Result};
use crate::{Format, MAX_EDGES, Matrix, Order};

/// The most cells of an array that holds other values than 0 and 1.
const MAX_TABLE_CELLS: usize = 1 << 23;

/// The array of a binary file and the file's format, or `None` for any other file.
pub(super) fn read(
    bytes: &[u8],
    variable: Option<&str>,
    remarks: &mut Remarks,
) -> Result<Option<(Array, Format)>> {
    Ok(Some(if bytes.starts_with(NPY_MAGIC) {
        super::variable::refuse_name(variable)?;
        (npy::matrix(&mut &*bytes)?, Format::Npy)
    } else if npz::matches(bytes) {
        (npz::read(bytes, variable, remarks)?, Format::Npz)
    } else if mat::matches(bytes) {
        (mat::read(bytes, variable, remarks)?, Format::Mat)
    } else {
        return mat::refuse_other_versions(bytes).map(|()| None);
    }))
}

/// The entries of a two-dimensional array that are not zero.
pub(super) struct Array {
    size: [usize; 2],
    places: Vec<[u32; 2]>,
    /// The value at each place; empty while all are 1.
    values: Vec<f64>,
}

impl Array {
    /// Takes a shape of two dimensions, or of more if the others have length 1.
    fn new(shape: &[usize]) -> Result<Self> {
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
        Ok(Self { size, places: Vec::new(), values: Vec::new() })
    }

    fn push(&mut self, [row, column]: [usize; 2], value: f64) -> Result<()> {
        let [m, n] = self.size;
        if row >= m || column >= n {
            refuse!(None, "the file is damaged: entry ({row}, {column}) lies outside {m} x {n}");
        }
        if value == 0.0 {
            return Ok(());
        }
        if self.places.len() == MAX_EDGES {
            refuse!(None, "the matrix has more than {MAX_EDGES} ones, which is the limit");
        }
        if value != 1.0 || !self.is_binary() {
            if m * n > MAX_TABLE_CELLS {
                refuse!(None, "entry ({row}, {column}) is {value}, but H must be binary (0 or 1)");
            }
            self.values.resize(self.places.len(), 1.0);
            self.values.push(value);
        }
        self.places.push([row as u32, column as u32]);
        Ok(())
    }

    pub(super) fn is_binary(&self) -> bool {
        self.values.is_empty()
    }

    pub(super) fn size(&self) -> [usize; 2] {
        self.size
    }

    /// The H of an array that [`Self::is_binary`].
    pub(super) fn into_matrix(mut self, order: Order) -> Result<Matrix> {
        self.places.sort_unstable();
        if let Some([at, _]) = self.places.array_windows().find(|[a, b]| a == b) {
            return Err(stored_twice(*at));
        }
        let [row, column] = if order == Order::RowsFirst { [0, 1] } else { [1, 0] };
        let ones = self.places.iter().map(|at| (at[row] as usize, at[column] as usize));
        Matrix::from_ones(self.size[row], self.size[column], ones)
            .map_err(|error| ReadError::new(None, error))
    }

    /// The array as the text formats see it, with a line for each row.
    pub(super) fn into_table(self) -> Result<Table<'static>> {
        let [m, n] = self.size;
        if m * n > MAX_TABLE_CELLS {
            refuse!(None, "a table may have {MAX_TABLE_CELLS} cells, but this one is {m} x {n}");
        }
        let mut cells = vec![0.0; m * n];
        for (index, &at) in self.places.iter().enumerate() {
            let value = self.values.get(index).copied().unwrap_or(1.0);
            if std::mem::replace(&mut cells[at[0] as usize * n + at[1] as usize], value) != 0.0 {
                return Err(stored_twice(at));
            }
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

fn stored_twice([row, column]: [u32; 2]) -> ReadError {
    let cause = format!("entry ({row}, {column}) is stored twice, so its value is their sum");
    ReadError::new(None, cause)
}

/// A failure to read bytes that are in memory: they end early, or do not decompress.
fn damaged(cause: impl std::fmt::Display) -> ReadError {
    ReadError::new(None, format!("the file is cut or damaged: {cause}"))
}
