//! The rungs of Eb/N0 that lead from where failures are common to the points.

use ldpc_splice_analyze::search::Surveyor;
use ldpc_splice_base::{Cancelled, Observer, Stage};

use crate::chain::Climb;
use crate::channel::Channel;
use crate::effort::Sizes;
use crate::random::{Purpose, Random};
use crate::sampling::Source;

/// The error rates at which the ladder may start, and the frames that test a place for it. Plain
/// frames are cheap, and the lower the start, the more of its failures already belong to the floor.
const START: (f64, f64, usize) = (0.001, 0.0025, 10_240);
/// The greatest fall of the error rate from one rung to the next, in powers of e.
const FALL: f64 = 1.3;
/// The greatest standard deviation of the logarithm of a frame's weight, were it never moved.
const SPREAD: f64 = 1.7;
/// The least and the greatest distance of two rungs in dB, unless the points are closer.
const STEP_DB: (f64, f64) = (0.01, 0.4);

/// What stays the same along a curve.
pub(crate) struct Setting<'a> {
    pub(crate) channel: Channel<'a>,
    pub(crate) surveyor: Surveyor,
    pub(crate) sizes: Sizes,
    pub(crate) random: Random,
}

/// What each replica is to do at one Eb/N0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rung {
    pub(crate) ebn0_db: f64,
    /// Whether a result is wanted here.
    pub(crate) is_point: bool,
    /// Without one, the draws are from the channel itself.
    pub(crate) climb: Option<Climb>,
    pub(crate) draws: usize,
    /// The most that a draw may weigh.
    pub(crate) cap: f64,
    /// The frames that go on to the next rung.
    pub(crate) chains: usize,
    /// The scout's own work.
    pub(crate) decodes: u64,
    /// At a point: the bits, the checks and the number of the sets in each class of the survey.
    pub(crate) classes: Vec<[u64; 3]>,
}

impl Setting<'_> {
    /// An Eb/N0 at which about two frames in a thousand fail, and the decodes that it took to find it.
    pub(crate) fn find_start(&self, observer: &dyn Observer) -> Result<(f64, u64), Cancelled> {
        let stage = Stage::begin(observer, "finding the waterfall");
        let (channel, (least, most, most_frames)) = (&self.channel, START);
        let (mut below, mut above, mut db, mut tests, mut decodes) = (None, None, 2.0f64, 0, 0);
        loop {
            stage.report(None, &format_args!("{db:.2} dB"))?;
            let random = self.random.of(Purpose::Start).branch(tests);
            let source = Source { channel, mean: channel.mean(db), mixture: None, random };
            // Failures are slow, and a few frames show that there are too many.
            let (mut failed, mut frames) = (0, 0);
            while frames < most_frames && failed as f64 <= most * most_frames as f64 {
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

    /// The next rung on the way from one Eb/N0 to a point.
    ///
    /// `slope` is the fall of the error rate's logarithm for each dB. `drawn` is the share of it that
    /// the draws estimate, which needs no short steps.
    pub(crate) fn next_db(&self, from_db: f64, point_db: f64, slope: f64, drawn: f64) -> f64 {
        let spread = self.channel.spread_per_db(self.channel.mean(from_db));
        let step = (FALL / slope.abs()).min(SPREAD / spread) * (1.0 + drawn);
        let steps = ((point_db - from_db) / step.clamp(STEP_DB.0, STEP_DB.1) - 0.2).ceil();
        if steps > 1.0 { from_db + (point_db - from_db) / steps } else { point_db }
    }
}
