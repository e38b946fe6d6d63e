//! The lightest words so far, one for each orbit: shifting every block of a codeword by the same
//! amount gives another codeword.

use std::collections::{BTreeMap, BTreeSet};

use crate::sets::{least_shift, period};

/// How many different weights are kept.
const WEIGHTS: usize = 4;
/// A heavier word says nothing about a floor and is slow to compare with its shifts, so one such
/// orbit is kept for each weight.
const HEAVY: usize = 512;
/// The most ones in all the words of all the orbits of one weight.
const MAX_ONES: usize = 1 << 26;
/// The most orbits of one weight.
const MAX_ORBITS: usize = 1 << 16;

pub(crate) struct Orbits {
    pub(super) lift: u32,
    /// Weight -> the least support of each orbit.
    pub(crate) by_weight: BTreeMap<usize, BTreeSet<Vec<u32>>>,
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
            steps += 10 * weight * support.partition_point(|j| j / lift == support[0] / lift);
            support = least_shift(&support, lift);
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

    /// The shifts that give the distinct words of an orbit. Of a heavy word only some are taken.
    pub(super) fn distinct_shifts(&self, support: &[u32]) -> std::ops::Range<u32> {
        let most = match support.len() {
            ..=HEAVY => self.lift,
            weight => self.lift.min((MAX_ONES / weight) as u32),
        };
        0..period(support, most, self.lift)
    }
}
