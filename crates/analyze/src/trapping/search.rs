//! Measures how harmful sets are to a decoder, and keeps the worst in a catalogue.
//!
//! With m the mean LLR of a bit, the set's LLRs are set to m (1 - s) and all others to m / 2, which
//! stands in for their noise. The set's mean shift is the least s at which the decoder fails. Noise
//! moves g sent bits that far with the probability Q(s sqrt(g m / 2)). So s^2 g is called the set's
//! distance; for a codeword it is the weight (Cole, Wilson, Hall and Giallorenzi, 2006, "A general
//! method for finding low error rates of LDPC codes").

use std::collections::BTreeSet;

use ldpc_splice_base::{Cancelled, Observer, Stage, bits};
use ldpc_splice_decode::{Decoded, Plan, Trial, run_trials};
use ldpc_splice_matrix::{CERTAIN_LLR, Code};
use rayon::prelude::*;

use super::graph::{CyclicShift, SetGraph, fingerprint};
use super::growth::grow;
use crate::Budget;
use crate::distance::lightest_orbits;
use crate::subgraph::Subgraph;

/// A set is kept if its probability is at least e^-WINDOW times that of the worst.
const WINDOW: f64 = 14.0;
/// The largest mean shift that is tried, except on a single bit.
const MAX_MEAN_SHIFT: f64 = 3.5;
/// A single bit is tried down to an LLR of this many clips below 0.
const SINGLE_BIT_CLIPS: f64 = 4.0;
/// The steps of the bisection for a mean shift.
const HALVINGS: u32 = 4;
/// The sets that are tried between two updates of the largest distance that is kept.
const BATCH: usize = 256;
/// The most sets that are tried around one known set.
const NEAR: usize = 24;
/// Isomorphic sets are sought for one topology each time that this many sets are explored.
const EXPLORED_PER_TOPOLOGY: usize = 20;
/// The steps of that backtracking, for each one of H.
const STEPS_PER_EDGE: u64 = 2000;
/// The most bits of a set in the catalogue.
const MAX_BITS: usize = 512;

/// A trapping set or a codeword, which stands for all its cyclic shifts.
#[derive(Clone, Debug, PartialEq)]
pub struct TrappingSet {
    /// The columns of its [least shift](SetGraph::least_shift).
    pub bits: Vec<u32>,
    /// Its unsatisfied checks.
    pub checks: u32,
    /// A hash that it shares with the isomorphic sets.
    pub topology: u64,
    /// The least s at which the decoder fails, if the set's LLRs are 1 - s times their mean. It is
    /// measured on the cyclic shift that is sent least.
    pub mean_shift: f64,
    /// The weight of a codeword that is as likely: s^2 times the bits sent of that cyclic shift.
    pub distance: f64,
    /// Whether its neighbours have been tried.
    pub explored: bool,
}

/// What a search has found so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Catalogue {
    /// The harmful sets, by rising distance.
    pub sets: Vec<TrappingSet>,
    /// The fingerprints of all sets that were tried.
    pub tried: BTreeSet<u64>,
    /// The topologies whose isomorphic sets have been sought.
    pub matched: BTreeSet<u64>,
    /// The mean LLR of a bit, 2 / sigma^2, at which the mean shifts were measured.
    pub mean: f64,
    /// The frames decoded so far.
    pub decodes: u64,
}

/// The steps of a trapping-set search for one code and decoder. Each adds to a [`Catalogue`].
#[derive(Clone, Debug)]
pub struct SetSearch {
    /// The code's graph.
    pub graph: SetGraph,
    code: Code,
    plan: Plan,
    /// A mask of the blocks with a bit on which errors are counted.
    counted: Vec<u64>,
    budget: Budget,
    /// The most sets that are kept.
    capacity: usize,
}

impl SetSearch {
    /// `counted` is a packed mask of the n bits, with a one for each whose error makes a failure.
    pub fn new(code: &Code, plan: &Plan, counted: &[u64], budget: Budget) -> Self {
        let graph = SetGraph::new(code);
        let (lift, mut blocks) = (graph.lift() as usize, vec![0; code.n().div_ceil(64)]);
        let counted = bits::ones(counted.iter().copied()).take_while(|&bit| bit < code.n());
        for block in BTreeSet::from_iter(counted.map(|bit| bit / lift)) {
            (block * lift..(block + 1) * lift).for_each(|bit| bits::insert(&mut blocks, bit, 1));
        }
        let capacity = (20 * code.matrix().edges() / lift).clamp(600, 10_000);
        let capacity = budget.of(capacity as u64).clamp(100, 200_000) as usize;
        Self { graph, code: code.clone(), plan: plan.clone(), counted: blocks, budget, capacity }
    }

    /// Starts a catalogue at this mean LLR, from low-weight codewords and the sets that the graph
    /// suggests.
    pub fn begin(
        &self,
        mean: f64,
        seed: u64,
        observer: &dyn Observer,
    ) -> Result<Catalogue, Cancelled> {
        let (code, budget) = (&self.code, self.budget.part(0.2));
        let orbits = lightest_orbits(code, &Subgraph::sent(code), seed, budget, observer)?;
        let mut candidates: Vec<_> = orbits.by_weight.into_values().flatten().collect();
        candidates.extend(grow(&self.graph, self.budget, observer)?);
        let mut catalogue = Catalogue { mean, ..Catalogue::default() };
        self.try_sets(&mut catalogue, candidates, observer)?;
        self.try_single_bits(&mut catalogue, observer)?;
        Ok(catalogue)
    }

    /// Measures the known sets again at another mean LLR.
    pub fn measure_again(
        &self,
        catalogue: &mut Catalogue,
        mean: f64,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        catalogue.mean = mean;
        let sets = std::mem::take(&mut catalogue.sets).into_iter();
        let sets = sets.map(|set| (set.bits, set.explored)).collect();
        self.measure(catalogue, sets, MAX_MEAN_SHIFT, observer)?;
        self.try_single_bits(catalogue, observer)
    }

    /// No check sends more than the clip, so a bit of weight w stays wrong if its own LLR is below
    /// -w clip. That mean shift falls as the mean rises, so single bits are tried anew at each
    /// mean.
    fn try_single_bits(
        &self,
        catalogue: &mut Catalogue,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let is_near = |&bit: &u32| {
            // Min-sum may scale the clip down.
            let against = self.graph.checks_of(bit).len() as f64 * self.plan.clip() / 2.0;
            let mean_shift = 1.0 + against / catalogue.mean;
            bits::bit(&self.counted, bit as usize) == 1
                && mean_shift * mean_shift < self.max_distance(catalogue)
                && catalogue.sets.iter().all(|set| set.bits != [bit])
        };
        let firsts = (0..self.code.n() as u32).step_by(self.graph.lift() as usize);
        let single = firsts.filter(is_near).map(|bit| (vec![bit], false)).collect();
        let max_shift = 1.0 + SINGLE_BIT_CLIPS * self.plan.clip() / catalogue.mean;
        self.measure(catalogue, single, max_shift, observer)
    }

    /// Tries the neighbours of the `count` worst sets that have not been explored.
    pub fn explore(
        &self,
        catalogue: &mut Catalogue,
        count: usize,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let open = catalogue.sets.iter_mut().take(self.capacity / 2).filter(|set| !set.explored);
        let near = open.take(count).collect::<Vec<_>>().into_par_iter().map(|set| {
            set.explored = true;
            let near = if set.bits.len() <= 100 { self.graph.near(&set.bits) } else { Vec::new() };
            let new = |set: &Vec<u32>| !catalogue.tried.contains(&fingerprint(set));
            near.iter().map(|set| self.graph.least_shift(set)).filter(new).take(NEAR).collect()
        });
        let near: Vec<Vec<Vec<u32>>> = near.collect();
        self.try_sets(catalogue, near.into_iter().flatten().collect(), observer)?;
        for _ in 0..count.div_ceil(EXPLORED_PER_TOPOLOGY) {
            self.add_isomorphic(catalogue, |set| -set.distance, observer)?;
        }
        Ok(())
    }

    /// Tries the sets that are isomorphic to the one of highest priority, among the topologies for
    /// which that has not been done.
    pub fn add_isomorphic(
        &self,
        catalogue: &mut Catalogue,
        priority: impl Fn(&TrappingSet) -> f64,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let open = catalogue.sets.iter().filter(|set| !catalogue.matched.contains(&set.topology));
        let Some(set) = open.min_by(|a, b| priority(b).total_cmp(&priority(a))) else {
            return Ok(());
        };
        let steps = STEPS_PER_EDGE * self.code.matrix().edges().min(50_000) as u64;
        let isomorphic_sets =
            self.graph.isomorphic_sets(&set.bits, self.capacity / 4, steps, observer)?;
        catalogue.matched.insert(set.topology);
        self.try_sets(catalogue, isomorphic_sets, observer)
    }

    /// Tries those of these sets that are new, and that lie within the code.
    pub fn try_sets(
        &self,
        catalogue: &mut Catalogue,
        sets: Vec<Vec<u32>>,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let sets = sets.iter().filter(|set| (1..=MAX_BITS).contains(&set.len()));
        let sets = sets.filter(|set| set.iter().all(|&bit| (bit as usize) < self.code.n()));
        let sets = sets.map(|set| self.graph.least_shift(set));
        let new = sets.filter(|set| catalogue.tried.insert(fingerprint(set)));
        let new = new.map(|set| (set, false)).collect();
        self.measure(catalogue, new, MAX_MEAN_SHIFT, observer)
    }

    fn measure(
        &self,
        catalogue: &mut Catalogue,
        sets: Vec<(Vec<u32>, bool)>,
        max_shift: f64,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let stage = Stage::begin(observer, "trying sets");
        let mean = catalogue.mean;
        let half_mean = |&copies: &u32| (f64::from(copies) * mean / 2.0) as f32;
        let mut llrs: Vec<f32> = self.code.copies().iter().map(half_mean).collect();
        self.code.shortened().iter().for_each(|&bit| llrs[bit] = CERTAIN_LLR);
        let background = &Background { search: self, mean, llrs };
        for (index, batch) in sets.chunks(BATCH).enumerate() {
            stage.advance(index * BATCH, sets.len())?;
            let max_distance = self.max_distance(catalogue);
            let bisections = batch.iter().filter_map(|set| {
                let sent = self.graph.shifts(&set.0).into_iter().filter(|shift| shift.copies > 0);
                let weakest = sent.min_by_key(|shift| shift.copies)?;
                let checks = self.graph.unsatisfied(&set.0).len() as u32;
                let copies = f64::from(weakest.copies);
                let (high, left, fails) = match checks {
                    0 => (1.0, 0, true),
                    _ => ((max_distance / copies).sqrt().min(max_shift), HALVINGS + 1, false),
                };
                let new =
                    Bisection { background, set, checks, weakest, low: 1.0, high, left, fails };
                (copies < max_distance).then_some(new)
            });
            let mut bisections: Vec<Bisection> = bisections.collect();
            catalogue.decodes += run_trials(&self.plan, &mut bisections, observer)?;
            catalogue.sets.extend(bisections.into_iter().filter_map(Bisection::result));
            catalogue.sets.sort_by(|a, b| a.distance.total_cmp(&b.distance));
            catalogue.sets.truncate(self.capacity);
            let max_distance = self.max_distance(catalogue);
            catalogue.sets.retain(|set| set.distance <= max_distance);
        }
        Ok(())
    }

    /// The largest distance of a set that is kept.
    fn max_distance(&self, catalogue: &Catalogue) -> f64 {
        let distance = |index| {
            catalogue.sets.get(index).map_or(f64::INFINITY, |set: &TrappingSet| set.distance)
        };
        (distance(0) + 4.0 * WINDOW / catalogue.mean).min(distance(self.capacity - 1))
    }
}

/// The frame in which the sets are tried at one mean LLR.
struct Background<'a> {
    search: &'a SetSearch,
    mean: f64,
    llrs: Vec<f32>,
}

/// The bisection for one set's mean shift, from `low` to `high`, with `left` decodes to go.
struct Bisection<'a> {
    background: &'a Background<'a>,
    /// The bits, and whether they have been explored.
    set: &'a (Vec<u32>, bool),
    checks: u32,
    weakest: CyclicShift,
    low: f64,
    high: f64,
    left: u32,
    /// Whether the decoder is known to fail at `high`.
    fails: bool,
}

impl Bisection<'_> {
    fn mean_shift(&self) -> f64 {
        if self.fails { (self.low * self.high).sqrt() } else { self.high }
    }

    fn result(self) -> Option<TrappingSet> {
        let topology = self.fails.then(|| self.background.search.graph.topology(&self.set.0))?;
        let ((bits, explored), mean_shift) = (self.set.clone(), self.mean_shift());
        let distance = f64::from(self.weakest.copies) * mean_shift * mean_shift;
        Some(TrappingSet { bits, checks: self.checks, topology, mean_shift, distance, explored })
    }
}

impl Trial for Bisection<'_> {
    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        self.left = self.left.checked_sub(1)?;
        llrs.copy_from_slice(&self.background.llrs);
        let graph = &self.background.search.graph;
        let llr = self.background.mean * (1.0 - self.mean_shift());
        for bit in self.set.0.iter().map(|&bit| graph.shift(bit, self.weakest.by)) {
            llrs[bit as usize] = (f64::from(graph.role(bit).copies()) * llr) as f32;
        }
        Some(0)
    }

    fn receive(&mut self, decoded: Decoded<'_>) {
        let mut words = decoded.bits().iter().zip(&self.background.search.counted);
        match (words.any(|(ones, mask)| ones & mask != 0), self.fails) {
            (true, _) => (self.high, self.fails) = (self.mean_shift(), true),
            (false, true) => self.low = self.mean_shift(),
            (false, false) => self.left = 0,
        }
    }
}
