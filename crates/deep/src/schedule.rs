//! The annealing schedule: the levels of Eb/N0 that lead from the waterfall to the points.

use ldpc_splice_analyze::trapping::SetSearch;
use ldpc_splice_base::{Cancelled, Observer, Stage};

use crate::annealing::Transition;
use crate::channel::Awgn;
use crate::effort::Sizes;
use crate::random::{Purpose, Random};
use crate::sampling::Source;

/// The range of FER in which annealing starts. Plain frames are cheap, and the lower the start, the
/// more of its failures already belong to the floor.
const START_FER: (f64, f64) = (0.001, 0.0025);
/// The most frames that test one Eb/N0 for the start.
const START_FRAMES: usize = 10_240;
/// The greatest fall of ln FER from one level to the next.
const MAX_FALL: f64 = 1.3;
/// The greatest standard deviation of ln weight over one level, for a chain that never moves.
const MAX_SPREAD: f64 = 1.7;
/// The least and the greatest distance of two levels in dB, unless the points are closer.
const STEP_DB: (f64, f64) = (0.01, 0.4);

/// What stays the same along a curve.
pub(crate) struct Setup<'a> {
    pub(crate) channel: Awgn<'a>,
    pub(crate) set_search: SetSearch,
    pub(crate) sizes: Sizes,
    pub(crate) seed: u64,
}

/// What each replica does at one Eb/N0, as the pilot run has chosen it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Level {
    pub(crate) ebn0_db: f64,
    /// Whether a result is wanted here.
    pub(crate) is_point: bool,
    /// The annealing from the level below. Without one, this level is a plain simulation.
    pub(crate) transition: Option<Transition>,
    /// The frames to draw from the proposal density.
    pub(crate) draws: usize,
    /// The weight p/q up to which a failure is left to importance sampling.
    pub(crate) cap: f64,
    /// The frames that are resampled for the next level.
    pub(crate) chains: usize,
    /// The pilot run's own work.
    pub(crate) decodes: u64,
    /// At a point: a, b and the number of sets, for each (a, b) class of the catalogue.
    pub(crate) classes: Vec<[u64; 3]>,
}

impl Setup<'_> {
    pub(crate) fn random(&self, purpose: Purpose) -> Random {
        Random::new(self.seed).of(purpose)
    }

    /// Bisects for an Eb/N0 with a FER in [`START_FER`], and returns it with the decodes spent.
    pub(crate) fn find_start(&self, observer: &dyn Observer) -> Result<(f64, u64), Cancelled> {
        let stage = Stage::begin(observer, "finding the waterfall");
        let (channel, (least, most)) = (&self.channel, START_FER);
        let (mut below, mut above, mut db, mut tests, mut decodes) = (None, None, 2.0f64, 0, 0);
        loop {
            stage.report(None, &format_args!("{db:.2} dB"))?;
            let random = self.random(Purpose::Start).branch(tests);
            let source = Source { channel, mean: channel.mean(db), proposal: None, random };
            // Failures are slow, and a few frames show that there are too many.
            let (mut failed, mut frames) = (0, 0);
            while frames < START_FRAMES && failed as f64 <= most * START_FRAMES as f64 {
                let end = (2 * frames).max(40);
                failed += source.failures(frames..end, observer)?.len();
                frames = end;
            }
            (tests, decodes) = (tests + 1, decodes + frames as u64);
            let fer = failed as f64 / frames as f64;
            if (least..=most).contains(&fer) {
                return Ok((db, decodes));
            }
            *(if fer > most { &mut below } else { &mut above }) = Some(db);
            let leap = (db - 2.0).abs() + 1.0;
            db = match (below, above) {
                (Some(below), Some(above)) if above - below < 0.005 => return Ok((below, decodes)),
                (Some(below), Some(above)) => (below + above) / 2.0,
                (_, _) if db.abs() > 200.0 => return Ok((db, decodes)),
                (Some(_), None) => db + leap,
                (None, _) => db - leap,
            };
        }
    }

    /// The next level on the way from one Eb/N0 to a point.
    ///
    /// `slope` is the fall of ln FER for each dB. `sampled` is the share of the FER that importance
    /// sampling estimates, which needs no short steps.
    pub(crate) fn next_db(&self, from_db: f64, point_db: f64, slope: f64, sampled: f64) -> f64 {
        let spread = self.channel.spread_per_db(self.channel.mean(from_db));
        let step = (MAX_FALL / slope.abs()).min(MAX_SPREAD / spread) * (1.0 + sampled);
        let steps = ((point_db - from_db) / step.clamp(STEP_DB.0, STEP_DB.1) - 0.2).ceil();
        if steps > 1.0 { from_db + (point_db - from_db) / steps } else { point_db }
    }
}
