//! The codewords that a pattern of zeros has under any shifts (MacKay and Davey; Smarandache and
//! Vontobel).
//!
//! J + 1 block columns that meet only J block rows give a codeword by Cramer's rule. Its weight is at
//! most the sum of the permanents of their J x J minors, which is the permanent of those columns with
//! a row of ones added. This needs blocks that commute, as they do under the cyclic square and,
//! once its rows are reordered, under any of order 4 or less. Other squares may do better.

use std::collections::BTreeMap;

/// Every set of rows is tried, so a base may have no more than these.
pub(crate) const MAX_ROWS: usize = 12;
/// Of the columns within a set of rows, only so many of the lightest are tried.
const MAX_COLUMNS: usize = 15;
/// A heavier word causes no floor.
const MAX_WEIGHT: u64 = 100;

/// For each weight, the sets of columns whose codeword weighs at most that. `counts` has the number
/// of circulants in each block.
pub(crate) fn forced_codewords(counts: &[Vec<usize>]) -> BTreeMap<u64, u64> {
    let (rows, columns) = (counts.len(), counts[0].len());
    let mut lightest_first: Vec<usize> = (0..columns).collect();
    lightest_first.sort_by_cached_key(|&j| counts.iter().map(|row| row[j]).sum::<usize>());
    let support = |j: usize| (0..rows).map(|i| usize::from(counts[i][j] > 0) << i).sum();
    let supports: Vec<usize> = lightest_first.iter().map(|&j| support(j)).collect();

    let mut spectrum = BTreeMap::new();
    for set in 1..1usize << rows {
        let within = (0..columns).filter(|&at| supports[at] & !set == 0).take(MAX_COLUMNS);
        if within.clone().count() <= set.count_ones() as usize {
            continue;
        }
        let row =
            |i: usize| within.clone().map(|at| counts[i][lightest_first[at]] as u64).collect();
        let mut part: Vec<Vec<u64>> = (0..rows).filter(|i| set >> i & 1 == 1).map(row).collect();
        part.push(vec![1; part[0].len()]);
        for weight in permanents(&part).into_iter().filter(|&weight| weight <= MAX_WEIGHT) {
            *spectrum.entry(weight).or_default() += 1;
        }
    }
    spectrum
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
    use ldpc_splice_analyze::{Budget, light_codewords};

    use super::*;
    use crate::Design;
    use crate::random::{Purpose, Random};

    #[test]
    fn a_full_array_of_j_rows_has_words_of_weight_j_plus_1_factorial() {
        assert_eq!(forced_codewords(&vec![vec![1; 5]; 2]), [(6, 10)].into());
        assert_eq!(forced_codewords(&vec![vec![1; 6]; 3]), [(24, 15)].into());
    }

    #[test]
    fn a_splice_with_random_shifts_has_a_word_as_light_as_its_pattern_says() {
        let counts =
            [[1, 1, 0, 1, 0, 1], [1, 0, 1, 1, 1, 0], [0, 1, 1, 1, 1, 1], [0, 0, 0, 0, 1, 1]];
        let counts = counts.map(Vec::from);
        // The first three columns form a triangle on three rows, and the fourth meets no other row.
        let lightest = forced_codewords(&counts).into_keys().next().unwrap();
        assert_eq!(lightest, 11);
        let mut random = Random::new(1, Purpose::Draft, 0);
        let mut design = Design::of_size(6 * 4 * 13, 2 * 4 * 13).unwrap();
        for (row, column) in (0..4).flat_map(|row| (0..6).map(move |column| (row, column))) {
            design.shifts[row][column] = vec![random.below(13); counts[row][column]];
            design.labels[row][column] = random.below(4);
        }
        design.draw_square(&mut random).unwrap();
        let found = light_codewords(&design.code().unwrap(), 1, Budget::times(0.02).unwrap());
        assert!(found.weight() as u64 <= lightest, "{}", found.weight());
    }
}
