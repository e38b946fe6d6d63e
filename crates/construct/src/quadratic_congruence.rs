//! Quadratic-congruence codes: E[u][v] = d (a_u + b_v)^2 mod p.
//!
//! The shifts round a rectangle sum to 2 d (a_u - a_u')(b_v - b_v'), which is not 0 mod an odd
//! prime. So the girth is at least 6.

use ldpc_splice_matrix::Matrix;

use crate::error::{Result, require};
use crate::modular::{product, require_distinct, require_prime};
use crate::{grid, random::Random};

/// The code with a row for each term of `a` and a column for each term of `b`.
///
/// The lift is an odd prime. Mod the lift, `d` is not 0 and neither list repeats a term.
pub fn quadratic_congruence(a: &[usize], b: &[usize], d: usize, lift: usize) -> Result<Matrix> {
    require!(!a.is_empty(), "a", "`a` needs a term for each row");
    require!(!b.is_empty(), "b", "`b` needs a term for each column");
    check(a.len(), b.len(), lift)?;
    require_distinct("a", a, lift)?;
    require_distinct("b", b, lift)?;
    require!(!d.is_multiple_of(lift), "d", "`d` must not be 0 mod {lift}");
    grid::full(a.len(), b.len(), lift, |u, v| {
        let sum = a[u] % lift + b[v] % lift;
        product(d, product(sum, sum, lift), lift)
    })
}

/// The [`quadratic_congruence`] code with a, b and d drawn at random.
pub fn random_quadratic_congruence(
    rows: usize,
    columns: usize,
    lift: usize,
    seed: u64,
) -> Result<Matrix> {
    check(rows, columns, lift)?;
    for (side, count) in [("rows", rows), ("columns", columns)] {
        require!(
            count <= lift,
            side,
            "{count} {side} need distinct terms, but there are only {lift} mod {lift}"
        );
    }
    let mut random = Random::new(seed);
    let (a, b) = (random.sample(0..lift, rows), random.sample(0..lift, columns));
    quadratic_congruence(&a, &b, 1 + random.below(lift - 1), lift)
}

fn check(rows: usize, columns: usize, lift: usize) -> Result<()> {
    grid::check_full(rows, columns, lift)?;
    require!(lift > 2, "lift", "the lift must be an odd prime, but it is {lift}");
    require_prime(lift)
}
