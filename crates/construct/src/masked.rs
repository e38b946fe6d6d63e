//! Masking: some blocks become zero blocks. Removing edges cannot lower the girth.

use ldpc_splice_matrix::Matrix;

use crate::error::Result;
use crate::grid;

/// The base with a zero block wherever `keep` is false.
pub fn masked(base: &Matrix, keep: &[impl AsRef<[bool]>]) -> Result<Matrix> {
    let (rows, columns) = grid::shape("keep", "`keep`", keep)?;
    grid::require_shape_of(base, "keep", "`keep`", (rows, columns))?;
    let kept = base.circulants().iter().filter(|cell| keep[cell.row].as_ref()[cell.column]);
    Ok(Matrix::new(rows, columns, base.lift(), kept.copied())?)
}
