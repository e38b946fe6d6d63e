//! The row product: E[i][a L2 + b] = E1[i][a] + P1 E2[i][b], with lift P1 P2.
//!
//! It multiplies the row weights, so the rate rises. Girth 6 or 8 in both codes is kept. The four
//! columns of any two a and two b close an 8-cycle, so the girth is never above 8.

use ldpc_splice_matrix::Matrix;

use crate::error::{Result, require};
use crate::grid;

/// The product of two codes with equally many block rows and one circulant in every block.
pub fn row_product(first: &Matrix, second: &Matrix) -> Result<Matrix> {
    let rows = first.block_rows();
    require!(
        rows == second.block_rows(),
        "second",
        "the codes must have equal row counts, but the first has {rows} block rows and the second {}",
        second.block_rows()
    );
    require_full("first", first)?;
    require_full("second", second)?;
    let width = second.block_columns();
    let columns = first.block_columns().saturating_mul(width);
    let lift = first.lift().saturating_mul(second.lift());
    grid::check_full(rows, columns, lift)?;
    grid::full(rows, columns, lift, |i, j| {
        first.block_row(i)[j / width].shift + first.lift() * second.block_row(i)[j % width].shift
    })
}

fn require_full(parameter: &'static str, code: &Matrix) -> Result<()> {
    for row in 0..code.block_rows() {
        let mut blocks = code.block_row(row).chunk_by(|x, y| x.column == y.column);
        for column in 0..code.block_columns() {
            let count = blocks.next().filter(|sum| sum[0].column == column).map_or(0, <[_]>::len);
            require!(
                count == 1,
                parameter,
                "a row product needs one circulant in every block, \
                 but block ({row}, {column}) of the {parameter} code is {}",
                if count == 0 { "a zero block" } else { "a sum of circulants" }
            );
        }
    }
    Ok(())
}
