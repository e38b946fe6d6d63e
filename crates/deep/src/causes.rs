//! Which classes of sets carry the error rate.

use std::collections::{BTreeMap, BTreeSet};

use ldpc_splice_analyze::trapping::SetGraph;

use crate::replica::LevelResult;
use crate::schedule::Level;

/// The failures of one (a, b) class. A failure is classed by its wrong bits at the first iteration
/// with the fewest unsatisfied checks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cause {
    /// The wrong bits and the unsatisfied checks, which are 0 for a codeword. It is `None` for the
    /// failures that no small set explains.
    pub class: Option<(usize, usize)>,
    /// The sets of this class that are known by this point, with their cyclic shifts.
    pub sets: u64,
    /// The share of the frame error rate, from a sample of some hundred failures.
    pub share: f64,
    /// The sets in that sample, by falling share.
    pub heaviest: Vec<HeavySet>,
}

/// A set on which failures were seen. It stands for all its cyclic shifts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HeavySet {
    /// Its columns, rising.
    pub support: Vec<usize>,
    /// Its shifts' share of the frame error rate.
    pub share: f64,
}

/// The classes of the replicas' failures at a point, by falling share.
pub(crate) fn causes(graph: &SetGraph, level: &Level, results: &[&LevelResult]) -> Vec<Cause> {
    let replicas = results.len() as f64;
    // Dividing and multiplying rounds the sum as the mean in the estimate is rounded.
    let total = results.iter().map(|result| result.fer()).sum::<f64>() / replicas * replicas;
    let mut classes = BTreeMap::<_, BTreeMap<&[u32], f64>>::new();
    let mut unknown = BTreeSet::new();
    for result in results {
        for set in &result.failure_sets {
            let class = (!set.bits.is_empty()).then_some((set.bits.len(), set.checks));
            let share = result.fer() / total / result.failure_sets.len() as f64;
            *classes.entry(class).or_default().entry(&set.bits).or_default() += share;
            unknown.extend((!set.is_known).then_some(&set.bits[..]));
        }
    }
    let causes = classes.into_iter().map(|(class, sets)| {
        let share = sets.values().sum();
        let mut sets: Vec<_> = sets.into_iter().filter(|(bits, _)| !bits.is_empty()).collect();
        sets.sort_by(|a, b| b.1.total_cmp(&a.1));
        let catalogued =
            level.classes.iter().filter(|[a, b, _]| class == Some((*a as usize, *b as usize)));
        let others = sets.iter().filter(|(bits, _)| unknown.contains(bits));
        let others = others.map(|(bits, _)| graph.shifts(bits).len() as u64);
        let heavy =
            |&(bits, share): &(_, _)| HeavySet { support: graph.weakest_shift(bits), share };
        Cause {
            class,
            sets: catalogued.map(|[_, _, count]| *count).chain(others).sum(),
            share,
            heaviest: sets.iter().map(heavy).collect(),
        }
    });
    let mut causes: Vec<Cause> = causes.collect();
    causes.sort_by(|a, b| b.share.total_cmp(&a.share));
    causes
}
