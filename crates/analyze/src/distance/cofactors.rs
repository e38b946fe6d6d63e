//! The codewords that an array of circulants has at every lift (MacKay and Davey).
//!
//! Circulants commute, so for J + 1 block columns that meet only J block rows, the J x J minors form
//! a codeword, by Cramer's rule. With one circulant in each block its weight is at most (J + 1)!.
//! In a long code such words are often the lightest, and yet too heavy for any information set.

use std::collections::BTreeMap;

use ldpc_splice_matrix::{Circulant, Matrix};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::sets::cancel_pairs;

/// The most block rows of a minor, and the most terms in hand while it is expanded.
const MAX_ROWS: usize = 16;
const MAX_TERMS: usize = 1 << 14;

pub(super) struct Cofactors {
    lift: u32,
    /// The circulants of each block column that may be used.
    columns: Vec<(u32, Vec<Circulant>)>,
}

impl Cofactors {
    pub(super) fn new(matrix: &Matrix, usable: impl Fn(usize) -> bool) -> Self {
        // Without circulants these are the words that elimination finds anyway.
        let count = if matrix.lift() > 1 { matrix.block_columns() } else { 0 };
        let mut columns: Vec<_> = (0..count as u32).map(|column| (column, Vec::new())).collect();
        for circulant in matrix.circulants().iter().filter(|c| c.column < count) {
            columns[circulant.column].1.push(*circulant);
        }
        columns.retain(|column| usable(column.0 as usize));
        Self { lift: matrix.lift() as u32, columns }
    }

    /// The word of a random choice of block columns, unless it is zero or too much work.
    pub(super) fn word(&self, rng: &mut Xoshiro256PlusPlus, steps: &mut usize) -> Option<Vec<u32>> {
        *steps += 500;
        let (rows, chosen) = self.choose(rng, steps)?;
        // The minors on the rows so far, by their set of columns. Shift s acts on a word as x^-s.
        let mut minors = BTreeMap::from([(0u32, vec![0u32])]);
        for row in rows {
            let (mut larger, mut terms) = (BTreeMap::<u32, Vec<u32>>::new(), 0);
            for (bit, &index) in chosen.iter().enumerate() {
                for circulant in self.columns[index].1.iter().filter(|c| c.row == row) {
                    let times =
                        |power: &u32| (power + self.lift - circulant.shift as u32) % self.lift;
                    for (set, minor) in minors.iter().filter(|(set, _)| *set >> bit & 1 == 0) {
                        larger.entry(set | 1 << bit).or_default().extend(minor.iter().map(times));
                        *steps += 80 + 15 * minor.len();
                        terms += minor.len();
                        if terms > MAX_TERMS {
                            return None;
                        }
                    }
                }
            }
            minors = larger.into_iter().map(|(set, powers)| (set, cancel_pairs(powers))).collect();
        }
        let ones = minors.iter().flat_map(|(set, minor)| {
            let start = self.columns[chosen[set.trailing_ones() as usize]].0 * self.lift;
            minor.iter().map(move |power| start + power)
        });
        Some(ones.collect::<Vec<_>>()).filter(|word| !word.is_empty())
    }

    /// Block rows, and one block column more that meet no others. Each column after the first brings
    /// the fewest new rows.
    fn choose(
        &self,
        rng: &mut Xoshiro256PlusPlus,
        steps: &mut usize,
    ) -> Option<(Vec<usize>, Vec<usize>)> {
        let (mut rows, mut chosen) = (Vec::new(), Vec::new());
        while chosen.len() <= rows.len() {
            let free = (0..self.columns.len()).filter(|index| !chosen.contains(index));
            let keyed = free.map(|index| {
                let circulants = &self.columns[index].1;
                *steps += (1 + circulants.len()) * (4 + rows.len());
                let new = circulants.iter().filter(|c| !rows.contains(&c.row)).count();
                (if chosen.is_empty() { 0 } else { new }, rng.random::<u32>(), index)
            });
            let (.., index) = keyed.min()?;
            chosen.push(index);
            rows.extend(self.columns[index].1.iter().map(|circulant| circulant.row));
            rows.sort_unstable();
            rows.dedup();
            if rows.len() > MAX_ROWS {
                return None;
            }
        }
        Some((rows, chosen))
    }
}
