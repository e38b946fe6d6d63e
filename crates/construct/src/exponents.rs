//! An exponent matrix, typed in.

use ldpc_splice_matrix::{Circulant, Matrix};

use crate::error::{Result, require, require_positive};
use crate::grid;

/// The array whose block (i, j) is the sum of the circulants with the shifts `shifts[i][j]`.
///
/// An empty list is a zero block. Shifts are taken mod the lift, as in the paper.
pub fn exponents(shifts: &[impl AsRef<[Vec<usize>]>], lift: usize) -> Result<Matrix> {
    require_positive(&[("lift", lift)])?;
    let (rows, columns) = grid::shape("shifts", "`shifts`", shifts)?;
    let mut circulants = Vec::new();
    for (row, blocks) in shifts.iter().enumerate() {
        for (column, block) in blocks.as_ref().iter().enumerate() {
            let mut sum: Vec<usize> = block.iter().map(|shift| shift % lift).collect();
            sum.sort_unstable();
            for pair in sum.windows(2) {
                require!(
                    pair[0] != pair[1],
                    "shifts"[row],
                    "block ({row}, {column}) has the shift {} twice mod {lift}, which would cancel",
                    pair[0]
                );
            }
            circulants.extend(sum.into_iter().map(|shift| Circulant { row, column, shift }));
        }
    }
    Ok(Matrix::new(rows, columns, lift, circulants)?)
}
