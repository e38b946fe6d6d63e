//! Tanner's group-structured codes: E[i][j] = b^i a^j mod p.
//!
//! The shifts round a rectangle sum to (b^i - b^i')(a^j - a^j'), so the girth is at least 6.

use ldpc_splice_matrix::Matrix;

use crate::error::{Result, require};
use crate::grid;
use crate::modular::{power, product, require_prime};

/// The code whose a and b are the least elements of multiplicative order `columns` and `rows`.
///
/// The lift is a prime p, and both orders divide p - 1.
pub fn tanner(rows: usize, columns: usize, lift: usize) -> Result<Matrix> {
    grid::check_full(rows, columns, lift)?;
    require_prime(lift)?;
    let (a, b) = (least_of_order(columns, lift)?, least_of_order(rows, lift)?);
    grid::full(rows, columns, lift, |i, j| product(power(b, i, lift), power(a, j, lift), lift))
}

fn least_of_order(order: usize, prime: usize) -> Result<usize> {
    require!(
        (prime - 1).is_multiple_of(order),
        "lift",
        "no element has multiplicative order {order} mod {prime}: \
         the rows and the columns must both divide {prime} - 1"
    );
    let divisors: Vec<usize> = (1..order).filter(|&d| order.is_multiple_of(d)).collect();
    // The group is cyclic, so it has an element of each order that divides p - 1.
    let mut x = 1;
    while power(x, order, prime) != 1 || divisors.iter().any(|&d| power(x, d, prime) == 1) {
        x += 1;
    }
    Ok(x)
}
