//! How often and how deep the mixture pushes each known set.
//!
//! The survey's depths come from frames without noise. The scout's failures correct them, and show
//! which sets carry the error rate: each counts for the component that explains it best, with its
//! weight (Cappé and others, 2008, "Adaptive importance sampling in general mixture classes").

use std::collections::BTreeMap;

use ldpc_splice_analyze::search::{KnownSet, Survey, fingerprint};
use rayon::prelude::*;

use crate::ladder::Setting;
use crate::mixture::{Layer, Mixture, Target};

/// What is left of a lesson after one rung.
const MEMORY: f64 = 0.6;
/// The survey's ranking is rough, so the shares follow this power of its probabilities.
const TRUST: f64 = 0.7;
/// The range of a learnt depth over the survey's. Shallower pushes would follow the waterfall, and
/// lose a floor that hides below it.
const DEPTHS: (f64, f64) = (0.6, 1.2);
/// How many failures a shape needs before they count as much as those of all shapes together.
const SCEPTICISM: f64 = 3.0;
/// The bits of all components for each one of H, which makes a weight about as dear as a decode.
const BITS_PER_EDGE: f64 = 300.0;
/// The part of those bits that may go to the layers around the sets.
const FOR_OUTER_LAYERS: f64 = 0.6;
/// The draws that go by the lessons of single sets and by those of shapes, for one by the survey.
const BY_LESSONS: (f64, f64) = (0.5, 1.5);

/// How deep a set's own bits lie over the survey's depth; then how deep the other bits of its
/// unsatisfied checks lie, and those of its satisfied checks.
pub(crate) type Depths = [f64; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Lesson {
    /// The share of the failures' weight.
    pub(crate) share: f64,
    /// The failures, the lighter ones counting less, and the sum of their depths.
    pub(crate) failures: f64,
    pub(crate) depths: Depths,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lessons {
    /// By the fingerprint of the set.
    pub(crate) sets: BTreeMap<u64, Lesson>,
    pub(crate) shapes: BTreeMap<u64, Lesson>,
    /// Of all sets that are no codewords.
    pub(crate) traps: Lesson,
}

/// A failure that this set explains.
pub(crate) struct Example<'a> {
    pub(crate) set: &'a KnownSet,
    pub(crate) depths: Depths,
    pub(crate) weight: f64,
}

impl Lesson {
    /// Returns whether anything is left.
    fn fade(&mut self) -> bool {
        let values = [&mut self.share, &mut self.failures].into_iter().chain(&mut self.depths);
        values.for_each(|value| *value *= MEMORY);
        self.failures > 1e-3
    }

    /// The mean depths, drawn towards those expected while the failures are few.
    fn mean(&self, expected: Depths) -> Depths {
        let mean = |layer: usize| {
            (self.depths[layer] + SCEPTICISM * expected[layer]) / (self.failures + SCEPTICISM)
        };
        [mean(0).clamp(DEPTHS.0, DEPTHS.1), mean(1), mean(2)]
    }
}

impl Lessons {
    pub(crate) fn learn(&mut self, examples: &[Example]) {
        self.sets.retain(|_, lesson| lesson.fade());
        self.shapes.retain(|_, lesson| lesson.fade());
        self.traps.fade();
        // The heaviest are cut down, or one of them would be the whole lesson.
        let mut weights: Vec<f64> = examples.iter().map(|example| example.weight).collect();
        weights.sort_by(|a, b| b.total_cmp(a));
        let Some(&cut) = weights.get(weights.len().isqrt() / 2).filter(|&&cut| cut > 0.0) else {
            return;
        };
        let total: f64 = weights.iter().map(|weight| (weight / cut).min(1.0)).sum();
        for &Example { set, depths, weight } in examples {
            let part = (weight / cut).min(1.0);
            let own = self.sets.entry(fingerprint(&set.bits)).or_default();
            let shape = self.shapes.entry(set.shape).or_default();
            for lesson in
                [own, shape].into_iter().chain((set.checks > 0).then_some(&mut self.traps))
            {
                lesson.share += (1.0 - MEMORY) * part / total;
                lesson.failures += part;
                lesson.depths.iter_mut().zip(depths).for_each(|(sum, depth)| *sum += part * depth);
            }
        }
    }

    /// The share of the failures that a set's shape explains.
    pub(crate) fn share_of_shape(&self, set: &KnownSet) -> f64 {
        self.shapes.get(&set.shape).map_or(0.0, |lesson| lesson.share)
    }

    fn expected(&self, set: &KnownSet) -> Depths {
        if set.checks == 0 { [1.0, 0.0, 0.0] } else { self.traps.mean([0.9, 0.0, 0.0]) }
    }

    fn depths(&self, set: &KnownSet) -> Depths {
        self.shapes.get(&set.shape).copied().unwrap_or_default().mean(self.expected(set))
    }

    /// Each known set with its shifts' shares of the draws, which add up to 1 at most.
    fn targets(&self, setting: &Setting, survey: &Survey, mean: f64) -> Vec<Target> {
        let square = |x: f64| x * x;
        let squared = |set: &KnownSet| square(set.depth * self.expected(set)[0]);
        let distances = survey.sets.iter().map(|set| set.distance * square(self.expected(set)[0]));
        let nearest = distances.fold(f64::INFINITY, f64::min);
        let targets = survey.sets.par_iter().enumerate().map(|(index, set)| {
            let shifts = setting.surveyor.shapes.shifts(&set.bits).into_iter();
            let shifts = shifts.filter(|shift| shift.gain > 0).map(|shift| {
                let farther = f64::from(shift.gain) * squared(set) - nearest;
                (shift.by, libm::exp((-TRUST * farther * mean / 4.0).max(-50.0)))
            });
            let own = Layer { bits: set.bits.clone(), depth: set.depth * self.depths(set)[0] };
            Target { index, layers: vec![own], shifts: shifts.collect() }
        });
        let mut targets: Vec<Target> = targets.collect();

        // Within a shape the survey's ranking is trusted even less.
        let (mut total, mut of_shapes) = (0.0, BTreeMap::<u64, f64>::new());
        for (target, set) in targets.iter().zip(&survey.sets) {
            total += target.share();
            *of_shapes.entry(set.shape).or_default() += target.share().sqrt();
        }
        for (target, set) in targets.iter_mut().zip(&survey.sets) {
            let own = self.sets.get(&fingerprint(&set.bits)).map_or(0.0, |lesson| lesson.share);
            let of_shape = self.share_of_shape(set) * target.share().sqrt() / of_shapes[&set.shape];
            let learnt = BY_LESSONS.0 * own + BY_LESSONS.1 * of_shape;
            let factor =
                (1.0 / total + learnt / target.share()) / (1.0 + BY_LESSONS.0 + BY_LESSONS.1);
            target.shifts.iter_mut().for_each(|(_, share)| *share *= factor);
        }
        targets
    }

    /// The targets with the greatest shares, for which there is room. Those that are drawn often
    /// enough to pay for it also push the bits around them.
    pub(crate) fn mixture<'a>(
        &self,
        setting: &'a Setting,
        survey: &Survey,
        mean: f64,
    ) -> Mixture<'a> {
        let (shapes, mut targets) = (&setting.surveyor.shapes, self.targets(setting, survey, mean));
        // The order of the bits of a positive number is that of the number.
        targets.sort_by_cached_key(|target| std::cmp::Reverse(target.share().to_bits()));
        let edges = setting.channel.simulation.code().matrix().edges() as f64;
        let room = BITS_PER_EDGE * setting.sizes.breadth * edges.max(100.0);
        let mut left = room;
        targets.retain_mut(|target| {
            if left <= 0.0 {
                return false;
            }
            let (set, shifts) = (&survey.sets[target.index], target.shifts.len() as f64);
            let mut affordable = FOR_OUTER_LAYERS * room * target.share() / shifts;
            if affordable > set.bits.len() as f64 {
                for (bits, &depth) in
                    shapes.around(&set.bits).into_iter().zip(&self.depths(set)[1..])
                {
                    affordable -= bits.len() as f64;
                    target.layers.extend((affordable >= 0.0).then_some(Layer { bits, depth }));
                }
            }
            left -=
                target.layers.iter().map(|layer| layer.bits.len()).sum::<usize>() as f64 * shifts;
            true
        });
        Mixture::new(&setting.channel, shapes, mean, targets)
    }
}
