//! Seeded matrices of every shape.

use ldpc_splice_matrix::{Circulant, Matrix};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub(crate) type Rng = Xoshiro256PlusPlus;

pub(crate) fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// Wide or tall, with empty rows and columns, and with sums of circulants.
pub(crate) fn matrix(rng: &mut Rng, most_blocks: usize, largest_lift: usize) -> Matrix {
    let (rows, columns) = (rng.random_range(1..=most_blocks), rng.random_range(1..=most_blocks));
    let lift = rng.random_range(1..=largest_lift);
    let count = rng.random_range(0..=6 * columns);
    let circulants: std::collections::BTreeSet<_> = (0..count)
        .map(|_| Circulant {
            row: rng.random_range(0..rows),
            column: rng.random_range(0..columns),
            shift: rng.random_range(0..lift),
        })
        .collect();
    Matrix::new(rows, columns, lift, circulants).unwrap()
}

pub(crate) fn ones(matrix: &Matrix) -> impl Iterator<Item = (usize, usize)> {
    (0..matrix.m()).flat_map(|i| matrix.row(i).map(move |j| (i, j)))
}

/// The same H at lift 1.
pub(crate) fn plain(matrix: &Matrix) -> Matrix {
    Matrix::from_ones(matrix.m(), matrix.n(), ones(matrix)).unwrap()
}
