//! Combining two codes by the Chinese remainder theorem.
//!
//! Each shift is the number mod P1 P2 that is E1 mod P1 and E2 mod P2. The result's graph covers
//! both graphs, so its girth is at least the larger of theirs.

use ldpc_splice_matrix::{Circulant, Matrix};
use num_integer::Integer;

use crate::error::{Result, require};
use crate::modular::product;

/// Combines two codes of equal shapes and zero patterns, whose lifts are coprime.
///
/// Sums of circulants must be equally long in both; their shifts are paired in rising order.
pub fn crt(first: &Matrix, second: &Matrix) -> Result<Matrix> {
    let (rows, columns) = (first.block_rows(), first.block_columns());
    require!(
        (rows, columns) == (second.block_rows(), second.block_columns()),
        "second",
        "the codes must have equal shapes, but the first has {rows} x {columns} blocks and the second {} x {}",
        second.block_rows(),
        second.block_columns()
    );
    let (p1, p2) = (first.lift(), second.lift());
    let bezout = (p1 as i64).extended_gcd(&(p2 as i64));
    require!(
        bezout.gcd == 1,
        "second",
        "the lifts must be coprime, but {p1} and {p2} have the common factor {}",
        bezout.gcd
    );
    let (ones, others) = (first.circulants(), second.circulants());
    let block = |list: &[Circulant], index: usize| list.get(index).map(|c| (c.row, c.column));
    for index in 0..ones.len().max(others.len()) {
        let blocks = [block(ones, index), block(others, index)];
        let (row, column) = blocks.into_iter().flatten().min().unwrap_or_default();
        require!(
            blocks[0] == blocks[1],
            "second",
            "the codes must have equal zero patterns, \
             but block ({row}, {column}) has more circulants in one than in the other"
        );
    }
    let inverse = bezout.x.rem_euclid(p2 as i64) as usize;
    let circulants = ones.iter().zip(others).map(|(&one, other)| {
        let steps = product(other.shift + p2 - one.shift % p2, inverse, p2);
        Circulant { shift: one.shift + p1 * steps, ..one }
    });
    Ok(Matrix::new(rows, columns, p1.saturating_mul(p2), circulants)?)
}
