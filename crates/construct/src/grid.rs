//! Rectangular arrays: those that a caller types in, and full arrays of circulants.

use ldpc_splice_matrix::{Circulant, Matrix};

use crate::error::{Result, require, require_positive};

/// The rows and columns of an array, which must be a rectangle and not empty.
pub(crate) fn shape<T>(
    parameter: &'static str,
    what: &str,
    rows: &[impl AsRef<[T]>],
) -> Result<(usize, usize)> {
    let columns = rows.first().map_or(0, |row| row.as_ref().len());
    require!(columns > 0, parameter, "{what} needs at least one row and one column");
    for (index, row) in rows.iter().enumerate() {
        let length = row.as_ref().len();
        require!(
            length == columns,
            parameter[index],
            "row {index} of {what} has {length} columns, but row 0 has {columns}"
        );
    }
    Ok((rows.len(), columns))
}

/// Requires an array to have one cell for each block of the base.
pub(crate) fn require_shape_of(
    base: &Matrix,
    parameter: &'static str,
    what: &str,
    (rows, columns): (usize, usize),
) -> Result<()> {
    let sides = [("rows", rows, base.block_rows()), ("columns", columns, base.block_columns())];
    for (side, own, wanted) in sides {
        require!(
            own == wanted,
            parameter,
            "{what} has {own} {side}, but the base code has {wanted}"
        );
    }
    Ok(())
}

/// Tests the size of an array with one circulant in every block.
pub(crate) fn check_full(rows: usize, columns: usize, lift: usize) -> Result<()> {
    require_positive(&[("rows", rows), ("columns", columns), ("lift", lift)])?;
    Ok(Matrix::check_size(rows, columns, lift, rows.saturating_mul(columns))?)
}

/// The array with E[row][column] = `shift(row, column)`, of a size that passed [`check_full`].
pub(crate) fn full(
    rows: usize,
    columns: usize,
    lift: usize,
    shift: impl Fn(usize, usize) -> usize,
) -> Result<Matrix> {
    let cells = (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)));
    let circulants =
        cells.map(|(row, column)| Circulant { row, column, shift: shift(row, column) });
    Ok(Matrix::new(rows, columns, lift, circulants)?)
}
