//! Partition and Latin-style splicing (Zhang, Hu, He, arXiv:1801.08811).
//!
//! Block (I, J) of the result keeps the base's cells that the partition labels `square[I][J]`.
//! Each cycle of the result maps onto a closed walk of the base, so the girth cannot fall.

use ldpc_splice_matrix::{Circulant, Matrix};

use crate::error::{Result, require_positive};
use crate::{LatinSquare, Partition};

/// Splices N copies of the base, N being the order of the square.
///
/// The result has the base's lift, weights and design rate, and at least its girth (Theorem 1).
/// With the cyclic square it is the tail-biting spatially coupled code.
pub fn splice(base: &Matrix, partition: &Partition, square: &LatinSquare) -> Result<Matrix> {
    let order = square.order();
    partition.check(base, order)?;
    spread(base, partition, order, order, |column, label| square.row_with(column, label))
}

/// The terminated spatially coupled code: the cyclic splice without its wrap-around.
///
/// With N = `order` and w the largest label, it has N + w block rows and N block columns, and
/// block (I, J) keeps the label I - J. The column weights stay, and the girth does not fall.
pub fn terminated_coupling(base: &Matrix, partition: &Partition, order: usize) -> Result<Matrix> {
    require_positive(&[("order", order)])?;
    partition.check(base, order)?;
    let height = order.saturating_add(partition.largest_label());
    spread(base, partition, height, order, |column, label| column + label)
}

/// Deals the cells of `width` copies of the base over `height` block rows.
fn spread(
    base: &Matrix,
    partition: &Partition,
    height: usize,
    width: usize,
    block_row: impl Fn(usize, usize) -> usize,
) -> Result<Matrix> {
    let (m, n) = (base.block_rows(), base.block_columns());
    let (rows, columns) = (m.saturating_mul(height), n.saturating_mul(width));
    Matrix::check_size(rows, columns, base.lift(), base.circulants().len().saturating_mul(width))?;
    let copies = (0..width).flat_map(|copy| base.circulants().iter().map(move |cell| (copy, cell)));
    let circulants = copies.map(|(copy, cell)| Circulant {
        row: block_row(copy, partition.label(cell.row, cell.column)) * m + cell.row,
        column: copy * n + cell.column,
        shift: cell.shift,
    });
    Ok(Matrix::new(rows, columns, base.lift(), circulants)?)
}
