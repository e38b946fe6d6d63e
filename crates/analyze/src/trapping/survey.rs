//! Measures how harmful sets are to a decoder, and keeps the worst.
//!
//! With m the mean LLR of a bit, a set's bits are pushed to m (1 - s) and all others held at m / 2,
//! which stands in for their noise. The set's depth is the least s at which the decoder fails. Noise
//! pushes g sent bits that far with the probability Q(s sqrt(g m / 2)), so s^2 g is the set's
//! distance, and for a codeword it is the weight (Cole, Wilson, Hall and Giallorenzi, 2006, "A
//! general method for finding low error rates of LDPC codes").

use std::collections::BTreeSet;

use ldpc_splice_base::{Cancelled, Observer, Stage};
use ldpc_splice_decode::{Decoded, Plan, Trial, run_trials};
use ldpc_splice_matrix::{CERTAIN_LLR, Code};
use rayon::prelude::*;

use super::growth::grow;
use super::shapes::{Shapes, fingerprint};
use crate::Budget;
use crate::distance::light_supports;

/// A set is kept if it is at most this many powers of e less likely than the worst.
const WINDOW: f64 = 14.0;
/// The deepest push, but for a bit that its checks cannot outvote.
const DEEPEST: f64 = 3.5;
/// Such a bit is pushed to at most this many clips below 0.
const LONE_CLIPS: f64 = 4.0;
/// The halvings that find a depth.
const HALVINGS: u32 = 4;
/// The sets that are tried before the bar is set anew.
const BATCH: usize = 256;
/// The most sets that are tried around one known set.
const NEAR: usize = 24;
/// For so many sets that are explored, all sets of one shape are looked for.
const EXPLORED_FOR_A_SHAPE: usize = 20;
/// The work of that, for each one of H.
const STEPS_PER_EDGE: u64 = 2000;
/// The most bits of a codeword that is kept.
const HEAVIEST: usize = 512;

/// A harmful set, which stands for all its shifts.
#[derive(Clone, Debug, PartialEq)]
pub struct KnownSet {
    /// The least shift.
    pub bits: Vec<u32>,
    /// Its unsatisfied checks.
    pub checks: u32,
    /// A number that it shares with the sets of its shape.
    pub shape: u64,
    /// The depth s, for the shift that is sent least.
    pub depth: f64,
    /// s^2 times the bits sent of that shift.
    pub distance: f64,
    /// Whether the sets next to it were tried.
    pub explored: bool,
}

/// What a search has found so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Survey {
    /// By rising distance.
    pub sets: Vec<KnownSet>,
    /// The fingerprints of all sets that were tried.
    pub tried: BTreeSet<u64>,
    /// The shapes whose sets were looked for.
    pub matched: BTreeSet<u64>,
    /// The mean LLR at which the depths hold.
    pub mean: f64,
    /// The work so far.
    pub decodes: u64,
}

/// A code and a decoder to search.
#[derive(Clone, Debug)]
pub struct Surveyor {
    /// The code's graph.
    pub shapes: Shapes,
    code: Code,
    plan: Plan,
    /// A mask of the blocks with a bit on which errors are counted.
    counted: Vec<u64>,
    budget: Budget,
    /// The most sets that are kept.
    room: usize,
}

impl Surveyor {
    /// `counted` is a mask of the bits whose errors make a failure.
    pub fn new(code: &Code, plan: &Plan, counted: &[u64], budget: Budget) -> Self {
        let shapes = Shapes::new(code);
        let (lift, mut blocks) = (shapes.lift() as usize, vec![0; counted.len()]);
        for block in (0..code.n()).step_by(lift).map(|first| first..first + lift) {
            if block.clone().any(|bit| (counted[bit / 64] >> (bit % 64)) & 1 == 1) {
                block.for_each(|bit| blocks[bit / 64] |= 1 << (bit % 64));
            }
        }
        let room = (20 * code.matrix().edges() / lift).clamp(600, 10_000);
        let room = budget.of(room as u64).clamp(100, 200_000) as usize;
        Self { shapes, code: code.clone(), plan: plan.clone(), counted: blocks, budget, room }
    }

    /// Tries light codewords, and the sets that the graph suggests.
    pub fn begin(
        &self,
        mean: f64,
        seed: u64,
        observer: &dyn Observer,
    ) -> Result<Survey, Cancelled> {
        let mut candidates = light_supports(&self.code, seed, self.budget.part(0.2), observer)?;
        candidates.extend(grow(&self.shapes, self.budget, observer)?);
        let mut survey = Survey { mean, ..Survey::default() };
        self.offer(&mut survey, candidates, observer)?;
        self.offer_lone_bits(&mut survey, observer)?;
        Ok(survey)
    }

    /// Measures the known sets again at another mean LLR.
    pub fn repeat(
        &self,
        survey: &mut Survey,
        mean: f64,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        survey.mean = mean;
        let sets = std::mem::take(&mut survey.sets).into_iter();
        let sets = sets.map(|set| (set.bits, set.explored)).collect();
        self.measure(survey, sets, DEEPEST, observer)?;
        self.offer_lone_bits(survey, observer)
    }

    /// No check sends more than the clip, so a bit of weight w stays wrong if its own LLR is below
    /// -w clip. That depth falls as the mean rises, so such bits are tried anew at each mean.
    fn offer_lone_bits(
        &self,
        survey: &mut Survey,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let is_near = |&bit: &u32| {
            // Min-sum may scale the clip down.
            let against =
                self.shapes.graph.checks_of(bit as usize).len() as f64 * self.plan.clip() / 2.0;
            let depth = 1.0 + against / survey.mean;
            let is_counted = (self.counted[bit as usize / 64] >> (bit % 64)) & 1 == 1;
            is_counted
                && depth * depth < self.bar(survey)
                && survey.sets.iter().all(|set| set.bits != [bit])
        };
        let firsts = (0..self.code.n() as u32).step_by(self.shapes.lift() as usize);
        let lone = firsts.filter(is_near).map(|bit| (vec![bit], false)).collect();
        self.measure(survey, lone, 1.0 + LONE_CLIPS * self.plan.clip() / survey.mean, observer)
    }

    /// Tries the sets next to the `count` worst among those not yet explored.
    pub fn explore(
        &self,
        survey: &mut Survey,
        count: usize,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let open = survey.sets.iter_mut().take(self.room / 2).filter(|set| !set.explored);
        let near = open.take(count).collect::<Vec<_>>().into_par_iter().map(|set| {
            set.explored = true;
            let near = if set.bits.len() <= 100 { self.shapes.near(&set.bits) } else { Vec::new() };
            let new = |set: &Vec<u32>| !survey.tried.contains(&fingerprint(set));
            near.iter().map(|set| self.shapes.least_shift(set)).filter(new).take(NEAR).collect()
        });
        let near: Vec<Vec<Vec<u32>>> = near.collect();
        self.offer(survey, near.into_iter().flatten().collect(), observer)?;
        for _ in 0..count.div_ceil(EXPLORED_FOR_A_SHAPE) {
            self.match_shape(survey, |set| -set.distance, observer)?;
        }
        Ok(())
    }

    /// Tries all sets of the most urgent shape among those not yet matched.
    pub fn match_shape(
        &self,
        survey: &mut Survey,
        urgency: impl Fn(&KnownSet) -> f64,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let open = survey.sets.iter().filter(|set| !survey.matched.contains(&set.shape));
        let Some(set) = open.min_by(|a, b| urgency(b).total_cmp(&urgency(a))) else {
            return Ok(());
        };
        let steps = STEPS_PER_EDGE * self.code.matrix().edges().min(50_000) as u64;
        let twins = self.shapes.twins(&set.bits, (self.room / 4, steps), observer)?;
        survey.matched.insert(set.shape);
        self.offer(survey, twins, observer)
    }

    /// Tries those of these sets that are new.
    pub fn offer(
        &self,
        survey: &mut Survey,
        sets: Vec<Vec<u32>>,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let sets = sets.iter().filter(|set| (1..=HEAVIEST).contains(&set.len()));
        let sets = sets.map(|set| self.shapes.least_shift(set));
        let new = sets.filter(|set| survey.tried.insert(fingerprint(set)));
        let new = new.map(|set| (set, false)).collect();
        self.measure(survey, new, DEEPEST, observer)
    }

    fn measure(
        &self,
        survey: &mut Survey,
        sets: Vec<(Vec<u32>, bool)>,
        deepest: f64,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let stage = Stage::begin(observer, "trying sets");
        let mut background: Vec<f32> = self
            .shapes
            .gains()
            .iter()
            .map(|&gain| (f64::from(gain) * survey.mean / 2.0) as f32)
            .collect();
        self.code.shortened().iter().for_each(|&bit| background[bit] = CERTAIN_LLR);
        for (index, batch) in sets.chunks(BATCH).enumerate() {
            stage.advance(index * BATCH, sets.len())?;
            let (bar, mean) = (self.bar(survey), survey.mean);
            let pushes = batch.iter().filter_map(|(bits, explored)| {
                let sent = self.shapes.shifts(bits).into_iter().filter(|shift| shift.gain > 0);
                let weakest = sent.min_by_key(|shift| shift.gain)?;
                let (gain, checks) = (f64::from(weakest.gain), self.shapes.unsatisfied(bits).len());
                let depth = if checks == 0 { 1.0 } else { (bar / gain).sqrt().min(deepest) };
                let (bits, checks, explored) = (bits.clone(), checks as u32, *explored);
                let set = KnownSet { bits, checks, shape: 0, depth, distance: gain, explored };
                let (by, background) = (weakest.by, &background[..]);
                let (left, fails) = if checks == 0 { (0, true) } else { (HALVINGS + 1, false) };
                (gain < bar).then_some(Push {
                    of: self,
                    set,
                    by,
                    background,
                    mean,
                    low: 1.0,
                    left,
                    fails,
                })
            });
            let mut pushes: Vec<Push> = pushes.collect();
            survey.decodes += run_trials(&self.plan, &mut pushes, observer)?;
            survey.sets.extend(pushes.into_iter().filter_map(Push::result));
            survey.sets.sort_by(|a, b| a.distance.total_cmp(&b.distance));
            survey.sets.truncate(self.room);
            let bar = self.bar(survey);
            survey.sets.retain(|set| set.distance <= bar);
        }
        Ok(())
    }

    /// The distance beyond which a set is of no interest.
    fn bar(&self, survey: &Survey) -> f64 {
        let distance =
            |index| survey.sets.get(index).map_or(f64::INFINITY, |set: &KnownSet| set.distance);
        (distance(0) + 4.0 * WINDOW / survey.mean).min(distance(self.room - 1))
    }
}

/// The bisection for one set's depth, which lies above `low`. Until it ends, the set's `depth` is
/// the upper end, and its `distance` is its bits sent.
struct Push<'a> {
    of: &'a Surveyor,
    set: KnownSet,
    by: u32,
    background: &'a [f32],
    mean: f64,
    low: f64,
    left: u32,
    /// Whether the decoder is known to fail at the upper end.
    fails: bool,
}

impl Push<'_> {
    fn depth(&self) -> f64 {
        if self.fails { (self.low * self.set.depth).sqrt() } else { self.set.depth }
    }

    fn result(self) -> Option<KnownSet> {
        let depth = self.depth();
        let distance = self.set.distance * depth * depth;
        let shape = self.fails.then(|| self.of.shapes.shape(&self.set.bits))?;
        Some(KnownSet { shape, depth, distance, ..self.set })
    }
}

impl Trial for Push<'_> {
    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        self.left = self.left.checked_sub(1)?;
        llrs.copy_from_slice(self.background);
        let (shapes, llr) = (&self.of.shapes, self.mean * (1.0 - self.depth()));
        for bit in self.set.bits.iter().map(|&bit| shapes.shift(bit, self.by) as usize) {
            llrs[bit] = (f64::from(shapes.gains()[bit]) * llr) as f32;
        }
        Some(0)
    }

    fn receive(&mut self, decoded: Decoded<'_>) {
        let failed =
            decoded.bits().iter().zip(&self.of.counted).any(|(ones, mask)| ones & mask != 0);
        match (failed, self.fails) {
            (true, _) => (self.set.depth, self.fails) = (self.depth(), true),
            (false, true) => self.low = self.depth(),
            (false, false) => self.left = 0,
        }
    }
}
