//! The adaptive weights and mean shifts of the proposal's mixture.
//!
//! The catalogue measures its mean shifts on frames without noise. The pilot run's failures correct
//! them, and show which sets cause the errors: each failure counts, with its importance weight, for
//! the component most likely to have produced it (Cappé and others, 2008, "Adaptive importance
//! sampling in general mixture classes").

use std::collections::BTreeMap;

use ldpc_splice_analyze::trapping::{Catalogue, TrappingSet, fingerprint};
use rayon::prelude::*;

use crate::proposal::{Component, Layer, Proposal};
use crate::schedule::Setup;

/// The factor on all statistics from one level to the next.
const DECAY: f64 = 0.6;
/// The catalogue's probabilities are rough, so the mixture weights follow this power of them.
const TEMPERING: f64 = 0.7;
/// The range of a learnt mean shift, as a multiple of the catalogue's. Smaller shifts would follow
/// the waterfall, and lose a floor that is hidden below it.
const SHIFT_RANGE: (f64, f64) = (0.6, 1.2);
/// The prior mean shifts count for this many failures.
const PRIOR_FAILURES: f64 = 3.0;
/// The bits of all components for each one of H, at which a weight costs about as much as a decode.
const BITS_PER_EDGE: f64 = 300.0;
/// The part of those bits that may go to the neighbourhoods of the sets.
const FOR_OUTER_LAYERS: f64 = 0.6;
/// The mixture weight that follows the failures of single sets, and that which follows those of
/// topologies. The catalogue's own ranking has the weight 1.
const LEARNT_SHARES: (f64, f64) = (0.5, 1.5);

/// The mean shift of a set's own bits, as a multiple of the catalogue's; that of the other bits of
/// its unsatisfied checks; and that of the other bits of its satisfied checks.
pub(crate) type MeanShifts = [f64; 3];

/// The failures that a set, or a group of sets, explains.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Statistics {
    /// Their share of the weight of all failures.
    pub(crate) share: f64,
    /// Their number and the sum of their mean shifts, both weighted by w / (the limit on w).
    pub(crate) failures: f64,
    pub(crate) mean_shifts: MeanShifts,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Adaptation {
    /// By the fingerprint of the set.
    pub(crate) sets: BTreeMap<u64, Statistics>,
    pub(crate) topologies: BTreeMap<u64, Statistics>,
    /// Of all sets together that are not codewords.
    pub(crate) trapping_sets: Statistics,
}

/// A failure of the pilot run, with the set that explains it.
pub(crate) struct ExplainedFailure<'a> {
    pub(crate) set: &'a TrappingSet,
    pub(crate) mean_shifts: MeanShifts,
    pub(crate) weight: f64,
}

impl Statistics {
    /// Returns whether the statistics are still worth keeping.
    fn decay(&mut self) -> bool {
        let values = [&mut self.share, &mut self.failures].into_iter().chain(&mut self.mean_shifts);
        values.for_each(|value| *value *= DECAY);
        self.failures > 1e-3
    }

    /// The mean shifts of the failures, shrunk towards `expected` while the failures are few.
    fn mean(&self, expected: MeanShifts) -> MeanShifts {
        let mean = |layer: usize| {
            (self.mean_shifts[layer] + PRIOR_FAILURES * expected[layer])
                / (self.failures + PRIOR_FAILURES)
        };
        [mean(0).clamp(SHIFT_RANGE.0, SHIFT_RANGE.1), mean(1), mean(2)]
    }
}

impl Adaptation {
    pub(crate) fn update(&mut self, failures: &[ExplainedFailure]) {
        self.sets.retain(|_, statistics| statistics.decay());
        self.topologies.retain(|_, statistics| statistics.decay());
        self.trapping_sets.decay();
        // The weights are truncated, or the largest would decide everything.
        let mut weights: Vec<f64> = failures.iter().map(|failure| failure.weight).collect();
        weights.sort_by(|a, b| b.total_cmp(a));
        let Some(&limit) = weights.get(weights.len().isqrt() / 2).filter(|&&limit| limit > 0.0)
        else {
            return;
        };
        let total: f64 = weights.iter().map(|weight| (weight / limit).min(1.0)).sum();
        for &ExplainedFailure { set, mean_shifts, weight } in failures {
            let part = (weight / limit).min(1.0);
            let own = self.sets.entry(fingerprint(&set.bits)).or_default();
            let topology = self.topologies.entry(set.topology).or_default();
            for statistics in [own, topology]
                .into_iter()
                .chain((set.checks > 0).then_some(&mut self.trapping_sets))
            {
                statistics.share += (1.0 - DECAY) * part / total;
                statistics.failures += part;
                statistics
                    .mean_shifts
                    .iter_mut()
                    .zip(mean_shifts)
                    .for_each(|(sum, mean_shift)| *sum += part * mean_shift);
            }
        }
    }

    /// The share of the failures that the sets of this one's topology explain.
    pub(crate) fn share_of_topology(&self, set: &TrappingSet) -> f64 {
        self.topologies.get(&set.topology).map_or(0.0, |statistics| statistics.share)
    }

    fn expected(&self, set: &TrappingSet) -> MeanShifts {
        if set.checks == 0 { [1.0, 0.0, 0.0] } else { self.trapping_sets.mean([0.9, 0.0, 0.0]) }
    }

    fn mean_shifts(&self, set: &TrappingSet) -> MeanShifts {
        self.topologies.get(&set.topology).copied().unwrap_or_default().mean(self.expected(set))
    }

    /// A component for each set of the catalogue. The mixture weights add up to 1 at most.
    fn components(&self, setup: &Setup, catalogue: &Catalogue, mean: f64) -> Vec<Component> {
        let square = |x: f64| x * x;
        let squared = |set: &TrappingSet| square(set.mean_shift * self.expected(set)[0]);
        let distances =
            catalogue.sets.iter().map(|set| set.distance * square(self.expected(set)[0]));
        let nearest = distances.fold(f64::INFINITY, f64::min);
        let components = catalogue.sets.par_iter().enumerate().map(|(index, set)| {
            let shifts = setup.set_search.graph.shifts(&set.bits).into_iter();
            let shifts = shifts.filter(|shift| shift.copies > 0).map(|shift| {
                let farther = f64::from(shift.copies) * squared(set) - nearest;
                (shift.by, libm::exp((-TEMPERING * farther * mean / 4.0).max(-50.0)))
            });
            let own = Layer {
                bits: set.bits.clone(),
                mean_shift: set.mean_shift * self.mean_shifts(set)[0],
            };
            Component { index, layers: vec![own], shifts: shifts.collect() }
        });
        let mut components: Vec<Component> = components.collect();

        // A topology's weight is divided among its sets by the square roots of their own.
        let (mut total, mut of_topologies) = (0.0, BTreeMap::<u64, f64>::new());
        for (component, set) in components.iter().zip(&catalogue.sets) {
            total += component.share();
            *of_topologies.entry(set.topology).or_default() += component.share().sqrt();
        }
        for (component, set) in components.iter_mut().zip(&catalogue.sets) {
            let own =
                self.sets.get(&fingerprint(&set.bits)).map_or(0.0, |statistics| statistics.share);
            let of_topology = self.share_of_topology(set) * component.share().sqrt()
                / of_topologies[&set.topology];
            let learnt = LEARNT_SHARES.0 * own + LEARNT_SHARES.1 * of_topology;
            let factor = (1.0 / total + learnt / component.share())
                / (1.0 + LEARNT_SHARES.0 + LEARNT_SHARES.1);
            component.shifts.iter_mut().for_each(|(_, share)| *share *= factor);
        }
        components
    }

    /// The mixture of the heaviest components, within the budget of [`BITS_PER_EDGE`]. Those that
    /// are drawn often enough to repay the cost also shift their neighbourhoods.
    pub(crate) fn proposal<'a>(
        &self,
        setup: &'a Setup,
        catalogue: &Catalogue,
        mean: f64,
    ) -> Proposal<'a> {
        let (graph, mut components) =
            (&setup.set_search.graph, self.components(setup, catalogue, mean));
        // The order of the bits of a positive number is that of the number.
        components.sort_by_cached_key(|component| std::cmp::Reverse(component.share().to_bits()));
        let edges = setup.channel.simulation.code().matrix().edges() as f64;
        let budget = BITS_PER_EDGE * setup.sizes.breadth * edges.max(100.0);
        let mut left = budget;
        components.retain_mut(|component| {
            if left <= 0.0 {
                return false;
            }
            let (set, shifts) = (&catalogue.sets[component.index], component.shifts.len() as f64);
            let mut affordable = FOR_OUTER_LAYERS * budget * component.share() / shifts;
            if affordable > set.bits.len() as f64 {
                for (bits, &mean_shift) in
                    graph.neighbourhood(&set.bits).into_iter().zip(&self.mean_shifts(set)[1..])
                {
                    affordable -= bits.len() as f64;
                    component
                        .layers
                        .extend((affordable >= 0.0).then_some(Layer { bits, mean_shift }));
                }
            }
            left -= component.layers.iter().map(|layer| layer.bits.len()).sum::<usize>() as f64
                * shifts;
            true
        });
        Proposal::new(&setup.channel, graph, mean, components)
    }
}
