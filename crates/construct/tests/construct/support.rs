use ldpc_splice_construct::exponents;
use ldpc_splice_matrix::Matrix;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) const PRIMES: &[usize] = &[3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 61];

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// The girth, with that of a graph without cycles above all others.
pub(crate) fn girth(code: &Matrix) -> usize {
    code.girth().unwrap_or(usize::MAX)
}

pub(crate) fn mask(rows: &[&str]) -> Vec<Vec<bool>> {
    rows.iter().map(|row| row.bytes().map(|digit| digit == b'1').collect()).collect()
}

/// The code with one circulant in every block.
pub(crate) fn full(shifts: &[impl AsRef<[usize]>], lift: usize) -> Matrix {
    let row = |row: &[usize]| row.iter().map(|&shift| vec![shift]).collect::<Vec<_>>();
    exponents(&shifts.iter().map(|r| row(r.as_ref())).collect::<Vec<_>>(), lift).unwrap()
}

/// Any small array: zero blocks, circulants and sums of two, at lifts from 1.
pub(crate) fn any_base() -> impl Strategy<Value = Matrix> {
    (1..5usize, 1..7usize, prop_oneof![Just(1), 2..60usize]).prop_flat_map(|(rows, columns, lift)| {
        let block = prop_oneof![6 => btree_set(0..lift, 0..=1), 6 => btree_set(0..lift, 1), 1 => btree_set(0..lift, lift.min(2))];
        vec(vec(block.prop_map(Vec::from_iter), columns), rows)
            .prop_map(move |shifts| exponents(&shifts, lift).unwrap())
    })
}
