//! The greatest-common-divisor codes, the base codes of the paper: E[i][j] = a_i j mod P.
//!
//! With L columns, (a_k - a_i) / gcd(a_k - a_i, a_j - a_i) >= L for all i < j < k rules out
//! 6-cycles over the integers. So the girth is at least 8 for P >= (a_last - a_0)(L - 1) + 1.

use ldpc_splice_base::{Observer, Silent, Stage};
use ldpc_splice_matrix::Matrix;

use crate::error::{Result, require};
use crate::{grid, modular};

/// Testing the condition takes the cube of the rows.
const MAX_ROWS: usize = 128;

/// [`greedy_gcd`] without an observer.
pub fn gcd(rows: usize, columns: usize, lift: usize) -> Result<Matrix> {
    greedy_gcd(rows, columns, lift, &Silent)
}

/// The GCD code on the [least sequence](gcd_sequence). A lift below the bound is allowed.
///
/// Finding that sequence is the stage `GCD sequence`, and with 128 rows takes about a second for
/// each 100 columns.
pub fn greedy_gcd(
    rows: usize,
    columns: usize,
    lift: usize,
    observer: &dyn Observer,
) -> Result<Matrix> {
    grid::check_full(rows, columns, lift)?;
    gcd_from_sequence(&least_sequence(rows, columns, observer)?, columns, lift)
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
    least_sequence(rows, columns, &Silent)
}

fn least_sequence(rows: usize, columns: usize, observer: &dyn Observer) -> Result<Vec<usize>> {
    require!(rows <= MAX_ROWS, "rows", "a GCD code may have {MAX_ROWS} rows, not {rows}");
    grid::check_full(rows, columns, 1)?;
    let stage = Stage::begin(observer, "GCD sequence");
    let (mut sequence, mut term) = (Vec::new(), 0);
    while sequence.len() < rows {
        if term % 256 == 0 {
            stage.advance(sequence.len(), rows)?;
        }
        if pairs(&sequence).all(|(first, middle)| ratio(first, middle, term) >= columns) {
            sequence.push(term);
        }
        term += 1;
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
