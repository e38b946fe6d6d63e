//! Codes of girth at least 10 from Sidon sequences (Wang, Zhang, Zhou, Yang, Sun).
//!
//! A sequence s of length L is Sidon mod P if its differences s_i - s_j are all distinct.
//! The code has 3L x L^2 blocks; column iL + j has circulants in rows 2i, 2i + 1 and 2L + j.

use std::collections::BTreeMap;

use ldpc_splice_matrix::{Circulant, Matrix};

use crate::error::{Result, require, require_positive};
use crate::modular::{product, require_distinct, require_prime};

/// The code with the shifts t, -t and 0, where t = s\[(i + j) mod L\]. L and the lift are odd.
pub fn sidon(sequence: &[usize], lift: usize) -> Result<Matrix> {
    let length = sequence.len();
    check(sequence, lift)?;
    require!(lift % 2 == 1, "lift", "without `multipliers` the lift must be odd, but it is {lift}");
    require!(
        length % 2 == 1,
        "sequence",
        "without `multipliers` the sequence must have an odd length, but it has {length} terms"
    );
    build(length, lift, |i, j| {
        let t = sequence[(i + j) % length] % lift;
        [t, (lift - t) % lift, 0]
    })
}

/// The code with the shifts 0, s_j and a_i s_j.
///
/// The lift P is prime. The L multipliers a_i lie in 0..=P - 2, any two at least 2 apart.
pub fn sidon_with_multipliers(
    sequence: &[usize],
    multipliers: &[usize],
    lift: usize,
) -> Result<Matrix> {
    let length = sequence.len();
    check(sequence, lift)?;
    require_prime(lift)?;
    require!(
        multipliers.len() == length,
        "multipliers",
        "there are {} multipliers, but the sequence has {length} terms",
        multipliers.len()
    );
    for (i, &a) in multipliers.iter().enumerate() {
        let most = lift - 2;
        require!(
            a <= most,
            "multipliers"[i],
            "multipliers must be at most lift - 2 = {most}, but one is {a}"
        );
        for &other in &multipliers[..i] {
            require!(
                a.abs_diff(other) >= 2,
                "multipliers"[i],
                "the multipliers {other} and {a} are too close: any two must be at least 2 apart"
            );
        }
    }
    build(length, lift, |i, j| [0, sequence[j] % lift, product(multipliers[i], sequence[j], lift)])
}

fn check(sequence: &[usize], lift: usize) -> Result<()> {
    require!(!sequence.is_empty(), "sequence", "the sequence needs at least one term");
    require_positive(&[("lift", lift)])?;
    let columns = sequence.len().saturating_pow(2);
    Matrix::check_size(3 * sequence.len(), columns, lift, columns.saturating_mul(3))?;
    require_distinct("sequence", sequence, lift)?;
    let mut first_with = BTreeMap::new();
    for (k, &term) in sequence.iter().enumerate() {
        for (x, y) in sequence[..k].iter().flat_map(|&other| [(term, other), (other, term)]) {
            let (u, v) = *first_with.entry((x % lift + lift - y % lift) % lift).or_insert((x, y));
            require!(
                (u, v) == (x, y),
                "sequence"[k],
                "the sequence is not Sidon mod {lift}: the differences {u} - {v} and {x} - {y} are equal"
            );
        }
    }
    Ok(())
}

fn build(
    length: usize,
    lift: usize,
    shifts: impl Fn(usize, usize) -> [usize; 3],
) -> Result<Matrix> {
    let circulants = (0..length * length).flat_map(|column| {
        let (i, j) = (column / length, column % length);
        let blocks = [2 * i, 2 * i + 1, 2 * length + j].into_iter().zip(shifts(i, j));
        blocks.map(move |(row, shift)| Circulant { row, column, shift })
    });
    Ok(Matrix::new(3 * length, length * length, lift, circulants)?)
}
