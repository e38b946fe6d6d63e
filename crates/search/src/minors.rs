//! The codewords that a protograph has under any shifts (MacKay and Davey's bound, as extended by
//! Smarandache and Vontobel, 2012, "Quasi-cyclic LDPC codes: influence of proto- and Tanner-graph
//! structure on minimum Hamming distance upper bounds").
//!
//! J + 1 block columns that meet only J block rows give a codeword by Cramer's rule. Its weight is at
//! most the sum of the permanents of their J x J minors, which is the permanent of those columns with
//! a row of ones added. This needs blocks that commute, as they do under the cyclic square and,
//! once its rows are reordered, under any of order 4 or less. Other squares may do better.

use std::collections::{BTreeMap, BTreeSet};

/// Every set of rows is tried, so a base may have no more than these.
pub(crate) const MAX_ROWS: usize = 12;
/// Of the columns within a set of rows, only so many of the lightest are tried.
const MAX_COLUMNS: usize = 15;
/// For the lightest word alone, fewer columns are tried, and only so many sets of rows.
const FEW_COLUMNS: usize = 10;
const FEW_SETS: usize = 256;
/// A heavier word causes no floor.
const MAX_WEIGHT: u64 = 100;

/// For each weight, the sets of columns whose codeword weighs at most that. `counts` has the number
/// of circulants in each block.
pub(crate) fn forced_codewords(counts: &[Vec<usize>]) -> BTreeMap<u64, u64> {
    let prices = vec![1; counts[0].len()];
    let (columns, mut spectrum) = (Columns::new(counts, &prices), BTreeMap::new());
    for set in 1..1 << counts.len() {
        for weight in columns.words(set, MAX_COLUMNS).into_iter().filter(|&w| w <= MAX_WEIGHT) {
            *spectrum.entry(weight).or_default() += 1;
        }
    }
    spectrum
}

/// The least weight of those codewords where a one in column j weighs `prices[j]`. Only the sets of
/// rows that the lightest columns span are tried, so the pattern may have any number of rows.
pub(crate) fn lightest_forced(counts: &[Vec<usize>], prices: &[u64]) -> u64 {
    let (columns, mut sets) = (Columns::new(counts, prices), BTreeSet::from([0u128]));
    for &(_, support) in &columns.lightest_first {
        let unions: Vec<u128> = sets.iter().map(|set| set | support).collect();
        let room = FEW_SETS.saturating_sub(sets.len());
        sets.extend(
            unions.into_iter().filter(|set| set.count_ones() < FEW_COLUMNS as u32).take(room),
        );
    }
    sets.into_iter().flat_map(|set| columns.words(set, FEW_COLUMNS)).fold(MAX_WEIGHT, u64::min)
}

struct Columns<'a> {
    counts: &'a [Vec<usize>],
    prices: &'a [u64],
    /// Each column, with its rows as a mask.
    lightest_first: Vec<(usize, u128)>,
}

impl<'a> Columns<'a> {
    /// Leaves out the columns that reach past the rows of a mask.
    fn new(counts: &'a [Vec<usize>], prices: &'a [u64]) -> Self {
        let support = |j: usize| {
            let mut rows = (0..counts.len()).filter(|&i| counts[i][j] > 0);
            Some((j, rows.try_fold(0, |mask, i| Some(mask | 1u128.checked_shl(i as u32)?))?))
        };
        let mut lightest_first: Vec<_> = (0..prices.len()).filter_map(support).collect();
        let weight = |j: usize| counts.iter().map(|row| row[j] as u64).sum::<u64>() + prices[j];
        lightest_first.sort_by_cached_key(|&(j, _)| weight(j));
        Self { counts, prices, lightest_first }
    }

    /// The weights of the words on the `most` lightest columns within a set of rows.
    fn words(&self, set: u128, most: usize) -> Vec<u64> {
        let within = self.lightest_first.iter().filter(|&(_, support)| support & !set == 0);
        let within: Vec<usize> = within.map(|&(column, _)| column).take(most).collect();
        if within.len() <= set.count_ones() as usize {
            return Vec::new();
        }
        let rows = self.counts.iter().take(128).enumerate().filter(|(i, _)| set >> i & 1 == 1);
        let mut part: Vec<Vec<u64>> =
            rows.map(|(_, row)| within.iter().map(|&j| row[j] as u64).collect()).collect();
        part.push(within.iter().map(|&j| self.prices[j]).collect());
        permanents(&part)
    }
}

/// The permanents above 0 of all square matrices made of these rows and some of their columns.
fn permanents(rows: &[Vec<u64>]) -> Vec<u64> {
    // For a set of as many columns as rows have been taken, the permanent on those rows.
    let mut of_set = vec![0u32; 1 << rows[0].len()];
    let mut sets = vec![0];
    of_set[0] = 1;
    for row in rows {
        let mut larger = Vec::new();
        for (column, &entry) in row.iter().enumerate().filter(|&(_, &entry)| entry > 0) {
            for &set in sets.iter().filter(|&set| set >> column & 1 == 0) {
                let (term, next) = (u64::from(of_set[set]) * entry, set | 1 << column);
                if of_set[next] == 0 {
                    larger.push(next);
                }
                of_set[next] = (u64::from(of_set[next]) + term).min(MAX_WEIGHT + 1) as u32;
            }
        }
        sets = larger;
    }
    sets.into_iter().map(|set| of_set[set].into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Design;
    use crate::random::{Purpose, Random};

    #[test]
    fn a_full_array_of_j_rows_has_words_of_weight_j_plus_1_factorial() {
        assert_eq!(forced_codewords(&vec![vec![1; 5]; 2]), [(6, 10)].into());
        assert_eq!(forced_codewords(&vec![vec![1; 6]; 3]), [(24, 15)].into());
    }

    #[test]
    fn each_one_of_a_forced_word_weighs_its_price_in_a_pattern_of_any_height() {
        // Any three columns of a full array of two rows have a word with two ones in each.
        let mut counts = vec![vec![1, 1, 1, 1, 0]; 2];
        counts.resize(20, vec![0, 0, 0, 0, 1]);
        assert_eq!(lightest_forced(&counts, &[3, 0, 2, 7, 1]), 2 * (3 + 2));
    }

    #[test]
    fn a_splice_with_random_shifts_has_a_word_as_light_as_its_pattern_says() {
        let counts =
            [[1, 1, 0, 1, 0, 1], [1, 0, 1, 1, 1, 0], [0, 1, 1, 1, 1, 1], [0, 0, 0, 0, 1, 1]];
        let counts = counts.map(Vec::from);
        // The first three columns form a triangle on three rows, and the fourth meets no other row.
        let lightest = forced_codewords(&counts).into_keys().next().unwrap();
        assert_eq!(lightest, 11);
        let mut random = Random::new(1, Purpose::Candidate, 0);
        let mut design = Design::of_size(6 * 4 * 13, 2 * 4 * 13).unwrap();
        for (row, column) in (0..4).flat_map(|row| (0..6).map(move |column| (row, column))) {
            design.shifts[row][column] = vec![random.below(13); counts[row][column]];
            design.labels[row][column] = random.below(4);
        }
        design.draw_square(&mut random).unwrap();
        let found = crate::floor::seek_codewords(&design.code().unwrap(), 0.02);
        assert!(found.weight() as u64 <= lightest, "{}", found.weight());
    }
}
