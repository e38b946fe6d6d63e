//! Arithmetic modulo a lift. A lift that passed the size limits is at most 2^22.

use std::collections::BTreeMap;

use crate::error::{Result, require};

/// x y mod `modulus`, for any x and y.
pub(crate) fn product(x: usize, y: usize, modulus: usize) -> usize {
    ((x % modulus) as u64 * (y % modulus) as u64 % modulus as u64) as usize
}

/// x^exponent mod `modulus`.
pub(crate) fn power(x: usize, exponent: usize, modulus: usize) -> usize {
    (0..usize::BITS - exponent.leading_zeros()).rev().fold(1 % modulus, |result, bit| {
        let square = product(result, result, modulus);
        if exponent >> bit & 1 == 1 { product(square, x, modulus) } else { square }
    })
}

fn is_prime(number: usize) -> bool {
    number >= 2 && (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

/// Requires a prime lift, and offers the next one.
pub(crate) fn require_prime(lift: usize) -> Result<()> {
    let mut next = lift;
    while !is_prime(next) {
        next += 1;
    }
    require!(
        next == lift,
        "lift",
        "the lift must be prime, but {lift} is not; the next prime is {next}"
    );
    Ok(())
}

/// Requires the terms to differ mod `modulus`.
pub(crate) fn require_distinct(
    parameter: &'static str,
    terms: &[usize],
    modulus: usize,
) -> Result<()> {
    let mut first_with = BTreeMap::new();
    for (index, &term) in terms.iter().enumerate() {
        let first = *first_with.entry(term % modulus).or_insert(index);
        require!(
            first == index,
            parameter[index],
            "the terms of `{parameter}` must be distinct mod {modulus}, but {} and {term} are equal",
            terms[first]
        );
    }
    Ok(())
}
