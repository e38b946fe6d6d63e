//! The checks that need no decoding.
//!
//! An unsent bit that has a single check sends it L = 0 for ever, so that check sends 0 to all its
//! other bits. It can be dropped, and the bit be filled in afterwards as the sum of those. This may
//! leave another unsent bit with a single check, as at the end of an accumulator.

use ldpc_splice_matrix::{Circulant, Matrix};

/// A circulant: lane `i` of its check meets lane `(i + shift) % lift` of the variable node `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) to: u32,
    pub(crate) shift: u32,
}

/// A block row that is not decoded: lane `i` of the block column `filled` is the sum of the lanes
/// `(i + shift) % lift` of the others.
#[derive(Debug)]
pub(crate) struct DroppedRow {
    pub(crate) filled: u32,
    pub(crate) others: Vec<Edge>,
}

impl DroppedRow {
    /// `numbers` gives each block column its new number.
    pub(super) fn new(matrix: &Matrix, pivot: Circulant, numbers: &[usize]) -> Self {
        let lift = matrix.lift();
        let others = matrix.block_row(pivot.row).iter().filter(|&&c| c != pivot).map(|c| Edge {
            to: numbers[c.column] as u32,
            shift: ((c.shift + lift - pivot.shift) % lift) as u32,
        });
        Self { filled: numbers[pivot.column] as u32, others: others.collect() }
    }
}

/// The circulants at which a block row is dropped and a wholly unsent block column is filled, in
/// the order of dropping. Of two such columns in one row, the later is filled.
pub(super) fn pivots(matrix: &Matrix, punctured: &[usize]) -> Vec<Circulant> {
    let mut sent = vec![matrix.lift(); matrix.block_columns()];
    punctured.iter().for_each(|column| sent[column / matrix.lift()] -= 1);
    // Once a column has one circulant left, the XOR of their indices is the index of that one.
    let (mut weights, mut sums) = (vec![0usize; sent.len()], vec![0usize; sent.len()]);
    for (index, c) in matrix.circulants().iter().enumerate() {
        weights[c.column] += 1;
        sums[c.column] ^= index;
    }
    let mut waiting: Vec<usize> = (0..sent.len()).filter(|&column| sent[column] == 0).collect();
    let mut pivots = Vec::new();
    while let Some(column) = waiting.pop() {
        if weights[column] != 1 {
            continue;
        }
        let pivot = matrix.circulants()[sums[column]];
        let first = matrix.circulants().partition_point(|c| c.row < pivot.row);
        for (index, c) in (first..).zip(matrix.block_row(pivot.row)) {
            weights[c.column] -= 1;
            sums[c.column] ^= index;
            if sent[c.column] == 0 && weights[c.column] == 1 {
                waiting.push(c.column);
            }
        }
        pivots.push(pivot);
    }
    pivots
}
