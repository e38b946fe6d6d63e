//! Codes of girth 12 from the multiplication table B[x][y] = x y mod P (Zhang, Mathar).
//!
//! The block columns are the points (u, k, r) of a J x J x J grid, and the block rows are its
//! lines. The grid has girth 8, and the table's shifts open each of its 8-cycles.

use ldpc_splice_matrix::{Circulant, Matrix};

use crate::error::{Result, require, require_positive};
use crate::modular::{product, require_prime};

/// The (3, J)-regular code of 3J^2 x J^3 blocks, for J = `size` and a prime lift of at least J.
pub fn multiplication_table(size: usize, lift: usize) -> Result<Matrix> {
    require_positive(&[("size", size), ("lift", lift)])?;
    let (plane, columns) = (size.saturating_pow(2), size.saturating_pow(3));
    Matrix::check_size(plane.saturating_mul(3), columns, lift, columns.saturating_mul(3))?;
    require_prime(lift)?;
    require!(lift >= size, "lift", "the lift must be at least the size, {size}, but it is {lift}");
    let circulants = (0..columns).flat_map(|column| {
        let (u, k, r) = (column / plane, column / size % size, column % size);
        [
            (u * size + k, product(k, r, lift)),
            (plane + u * size + r, 0),
            (2 * plane + k * size + r, product(u, (r + k) % size, lift)),
        ]
        .map(|(row, shift)| Circulant { row, column, shift })
    });
    Ok(Matrix::new(3 * plane, columns, lift, circulants)?)
}
