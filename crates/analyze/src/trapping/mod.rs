//! The search for trapping sets: small sets of wrong bits from which a decoder does not recover.
//!
//! An (a, b) set has a bits and leaves b checks unsatisfied; with b = 0 it is a codeword. The graph
//! suggests sets, the decoder ranks them, and the neighbours of the worst are tried in turn.
//! [`trapping_sets`] does all of that. A [`SetSearch`] offers the single steps, for a caller that
//! adds sets of its own to the [`Catalogue`], such as those on which frames have failed.
//!
//! A set is a rising list of columns of H.

mod graph;
mod growth;
mod isomorphic;
mod search;

use std::collections::BTreeMap;

use ldpc_splice_base::{Cancelled, Observer, Stage};
use ldpc_splice_decode::{Plan, Settings};
use ldpc_splice_matrix::Code;

use crate::{Budget, shannon_limit};
pub use graph::{CyclicShift, SetGraph, fingerprint};
pub use search::{Catalogue, SetSearch, TrappingSet};

/// How far above the Shannon limit sets are ranked, in dB. Floors usually show there.
const ABOVE_LIMIT_DB: f64 = 3.5;
/// The rounds in which the neighbours of the worst sets are tried, and the sets of a round.
const ROUNDS: (usize, u64) = (4, 100);

/// The harmful sets found of one (a, b) class. More may exist.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrappingClass {
    /// a, with punctured bits.
    pub bits: usize,
    /// b, which is 0 for codewords.
    pub checks: usize,
    /// The distinct sets, with all their cyclic shifts that reach no shortened bit.
    pub count: u64,
    /// The weight of a codeword that noise reaches as easily as the worst of these sets.
    pub distance: f64,
    /// The columns of one set for all its shifts, the worst set first.
    pub supports: Vec<Vec<usize>>,
}

/// Why no trapping sets were found.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum TrappingError {
    #[error(transparent)]
    Decoder(#[from] ldpc_splice_decode::Error),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Searches for the sets that harm this decoder most, on all of rayon's threads.
///
/// The classes come by rising distance. The result depends on the arguments alone.
pub fn trapping_sets(
    code: &Code,
    decoder: &Settings,
    seed: u64,
    budget: Budget,
    observer: &dyn Observer,
) -> Result<Vec<TrappingClass>, TrappingError> {
    let _stage = Stage::begin(observer, "trapping sets");
    let all = vec![u64::MAX; code.n().div_ceil(64)];
    let set_search = SetSearch::new(code, &Plan::for_code(code, decoder)?, &all, budget);
    let rate = code.rate().min(0.99);
    let ebn0_db = shannon_limit(rate).unwrap_or_default() + ABOVE_LIMIT_DB;
    let mut catalogue =
        set_search.begin(4.0 * rate * libm::exp10(ebn0_db / 10.0), seed, observer)?;
    for _ in 0..ROUNDS.0 {
        set_search.explore(&mut catalogue, budget.of(ROUNDS.1) as usize, observer)?;
    }
    Ok(catalogue.classes(&set_search.graph))
}

impl Catalogue {
    /// The sets by class, the class of the worst set first.
    pub fn classes(&self, graph: &SetGraph) -> Vec<TrappingClass> {
        let mut classes = BTreeMap::new();
        for set in &self.sets {
            let (bits, checks, distance) = (set.bits.len(), set.checks as usize, set.distance);
            let class = TrappingClass { bits, checks, count: 0, distance, supports: Vec::new() };
            let class = classes.entry((bits, checks)).or_insert(class);
            class.count += graph.shifts(&set.bits).len() as u64;
            class.supports.push(graph.weakest_shift(&set.bits));
        }
        let mut classes: Vec<TrappingClass> = classes.into_values().collect();
        classes.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        classes
    }
}
