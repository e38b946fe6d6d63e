//! The greatest-common-divisor codes, the base codes of the paper: E[i][j] = a_i j mod P.
//!
//! With L columns, (a_k - a_i) / gcd(a_k - a_i, a_j - a_i) >= L for all i < j < k rules out
//! 6-cycles over the integers. So the girth is at least 8 for P >= (a_last - a_0)(L - 1) + 1.

use ldpc_splice_matrix::Matrix;

use crate::error::{Result, require};
use crate::{grid, modular};

/// Testing the condition takes the cube of the rows.
const MAX_ROWS: usize = 128;
/// The most triples that the search for the least sequence may test.
const MAX_TESTS: usize = 1 << 23;

/// The GCD code on the [least sequence](gcd_sequence). A lift below the bound is allowed.
pub fn gcd(rows: usize, columns: usize, lift: usize) -> Result<Matrix> {
    grid::check_full(rows, columns, lift)?;
    gcd_from_sequence(&gcd_sequence(rows, columns)?, columns, lift)
}

/// The GCD code on a given rising sequence, which must meet the GCD condition.
pub fn gcd_from_sequence(sequence: &[usize], columns: usize, lift: usize) -> Result<Matrix> {
    let rows = sequence.len();
    require!(
        (1..=MAX_ROWS).contains(&rows),
        "sequence",
        "the sequence needs 1 to {MAX_ROWS} terms"
    );
    grid::check_full(rows, columns, lift)?;
    for (k, &last) in sequence.iter().enumerate().skip(1) {
        let before = sequence[k - 1];
        require!(
            before < last,
            "sequence"[k],
            "the sequence must rise, but {last} follows {before}"
        );
        for (first, middle) in pairs(&sequence[..k]) {
            let ratio = ratio(first, middle, last);
            require!(
                ratio >= columns,
                "sequence"[k],
                "the terms {first}, {middle}, {last} break the GCD condition: ({last} - {first}) / \
                 gcd({last} - {first}, {middle} - {first}) = {ratio} is below the {columns} columns"
            );
        }
    }
    grid::full(rows, columns, lift, |i, j| modular::product(sequence[i], j, lift))
}

/// The sequence that takes the least possible term each time: 0, 1, L, L + 1, ...
pub fn gcd_sequence(rows: usize, columns: usize) -> Result<Vec<usize>> {
    require!(rows <= MAX_ROWS, "rows", "a GCD code may have {MAX_ROWS} rows, not {rows}");
    grid::check_full(rows, columns, 1)?;
    let mut sequence = Vec::new();
    let (mut term, mut tests) = (0, 0);
    while sequence.len() < rows {
        let mut earlier = pairs(&sequence).inspect(|_| tests += 1);
        let fits = earlier.all(|(first, middle)| ratio(first, middle, term) >= columns);
        drop(earlier);
        if fits {
            sequence.push(term);
        }
        term += 1;
        require!(
            tests <= MAX_TESTS,
            "rows",
            "the search for the least GCD sequence reached its limit after {} of {rows} terms; \
             give a `sequence`",
            sequence.len()
        );
    }
    Ok(sequence)
}

/// Each (a_i, a_j) with i < j, the latest terms first: those refuse a new term soonest.
fn pairs(terms: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    (0..terms.len()).rev().flat_map(move |i| terms[i + 1..].iter().map(move |&a| (terms[i], a)))
}

fn ratio(first: usize, middle: usize, last: usize) -> usize {
    (last - first) / num_integer::gcd(last - first, middle - first)
}
