//! The lightest words so far, one for each orbit: shifting every block of a codeword by the same
//! amount gives another codeword.

use std::collections::{BTreeMap, BTreeSet};

/// How many different weights are kept.
const WEIGHTS: usize = 4;
/// A heavier word says nothing about a floor and is slow to compare with its shifts, so one such
/// orbit is kept for each weight.
const HEAVY: usize = 512;
/// The most ones in all the words of all the orbits of one weight.
const MAX_ONES: usize = 1 << 26;
/// The most orbits of one weight.
const MAX_ORBITS: usize = 1 << 16;

pub(super) struct Orbits {
    lift: u32,
    /// Weight -> the least support of each orbit.
    pub(super) by_weight: BTreeMap<usize, BTreeSet<Vec<u32>>>,
}

impl Orbits {
    pub(super) fn new(lift: usize) -> Self {
        Self { lift: lift as u32, by_weight: BTreeMap::new() }
    }

    /// The greatest weight that is still of interest.
    pub(super) fn bound(&self) -> usize {
        self.by_weight.keys().nth(WEIGHTS - 1).copied().unwrap_or(usize::MAX)
    }

    /// Records a word, checking it if it is new, and returns the steps taken.
    pub(super) fn insert(
        &mut self,
        mut support: Vec<u32>,
        is_codeword: impl Fn(&[u32]) -> bool,
    ) -> usize {
        let (weight, lift) = (support.len(), self.lift);
        let room = match weight {
            ..=HEAVY => (MAX_ONES / weight / lift as usize).clamp(1, MAX_ORBITS),
            _ => 1,
        };
        let mut steps = 200 + 20 * weight;
        if weight > self.bound() || self.by_weight.get(&weight).map_or(0, BTreeSet::len) >= room {
            return steps;
        }
        support.sort_unstable();
        if weight <= HEAVY {
            // The least shift has a one at the start of the word's first block.
            let first = support.iter().take_while(|&&column| column / lift == support[0] / lift);
            steps += 10 * weight * first.clone().count();
            let shifts = first.map(|column| self.shifted(&support, lift - column % lift));
            support = shifts.min().unwrap_or_default();
        }
        if self.by_weight.get(&weight).is_some_and(|known| known.contains(&support)) {
            return steps;
        }
        let valid = is_codeword(&support);
        debug_assert!(valid, "the search made a word that fails a check");
        if valid {
            self.by_weight.entry(weight).or_default().insert(support);
        }
        if self.by_weight.len() > WEIGHTS {
            self.by_weight.pop_last();
        }
        steps + 50 * weight
    }

    /// A column after a shift of at most the lift.
    pub(super) fn shift(&self, column: u32, by: u32) -> u32 {
        if column % self.lift + by < self.lift { column + by } else { column + by - self.lift }
    }

    pub(super) fn shifted(&self, support: &[u32], by: u32) -> Vec<u32> {
        let mut shifted: Vec<u32> = support.iter().map(|&column| self.shift(column, by)).collect();
        shifted.sort_unstable();
        shifted
    }

    /// The shifts that give the distinct words of an orbit. Of a heavy word only some are taken.
    pub(super) fn distinct_shifts(&self, support: &[u32]) -> std::ops::Range<u32> {
        let most = match support.len() {
            ..=HEAVY => self.lift,
            weight => self.lift.min((MAX_ONES / weight) as u32),
        };
        let mut divisors = (1..most).filter(|&by| self.lift.is_multiple_of(by));
        let keeps = |by, &column: &u32| support.binary_search(&self.shift(column, by)).is_ok();
        0..divisors.find(|&by| support.iter().all(|column| keeps(by, column))).unwrap_or(most)
    }
}
