//! When a point ends, and when a sweep does. Each field is a key of an experiment's `[stop]` table.

use std::time::Duration;

use ldpc_splice_base::keys::Range;
use ldpc_splice_base::{keys, named};

use crate::checkpoint::Checkpoint;
use crate::{Counts, Shard, clopper_pearson};

/// Thirty years, so that adding it to a clock cannot overflow.
const MOST_SECONDS: f64 = 1e9;

keys! {
    /// The stop rules. A point ends at whichever comes first.
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Stop in "stop" {
        /// A point ends on the frame that brings this many frame errors.
        frame_errors: u64 = 100, usual(), range(Range::AtLeast(1.0));
        /// The most frames of a point.
        max_frames: u64 = 10_000_000, usual(), range(Range::AtLeast(1.0));
        /// The most seconds for a point, over all runs that add to it.
        max_seconds: Option<f64> = None, range(Range::PositiveUpTo(MOST_SECONDS));
        /// A curve ends after the first point with a lower bit error rate.
        min_ber: Option<f64> = None, range(Range::PositiveUpTo(1.0));
        /// A curve ends after the first point with a lower frame error rate.
        min_fer: Option<f64> = None, usual(), range(Range::PositiveUpTo(1.0));
    }
}

/// The rule that ended a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ended {
    /// [`Stop::frame_errors`].
    FrameErrors,
    /// [`Stop::max_frames`].
    MaxFrames,
    /// [`Stop::max_seconds`].
    MaxSeconds,
    /// A merge of finished shards whose frames are not those of a single run.
    Shards,
}

named!(Ended {
    FrameErrors = "frame_errors",
    MaxFrames = "max_frames",
    MaxSeconds = "max_seconds",
    Shards = "shards",
});

/// How far a point has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The counts, stored ones included.
    pub counts: Counts,
    /// The time that they took, over all runs.
    pub elapsed: Duration,
    /// The rule that ended the point, if one has.
    pub ended: Option<Ended>,
}

impl Stop {
    /// Whether the points after one with these counts are left out; errors were counted on `bits`
    /// bits of each frame. A shard sees too little to know what the merge will decide, so it leaves
    /// them out only if its upper confidence limit is below the bound too.
    pub fn ends_sweep(&self, counts: &Counts, bits: usize, shard: Shard) -> bool {
        let Counts { frames, frame_errors, bit_errors, .. } = *counts;
        let fer = match shard {
            Shard::WHOLE => frame_errors as f64 / frames as f64,
            _ => clopper_pearson(frame_errors, frames).1,
        };
        let wrong_part = match frame_errors {
            0 => 1.0,
            _ => bit_errors as f64 / frame_errors as f64 / bits as f64,
        };
        self.min_fer.is_some_and(|least| fer < least)
            || self.min_ber.is_some_and(|least| fer * wrong_part < least)
    }
}

/// The stop rules of one shard, in its own frames and errors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quota {
    pub(crate) frames: u64,
    pub(crate) errors: u64,
    pub(crate) seconds: f64,
}

impl Quota {
    pub(crate) fn new(stop: &Stop, shard: Shard) -> Self {
        Self {
            frames: shard.share_of_frames(stop.max_frames),
            errors: shard.share_of_errors(stop.frame_errors),
            seconds: stop.max_seconds.unwrap_or(f64::INFINITY),
        }
    }

    /// Whether a run from the first frame would pass through, or end on, this checkpoint.
    pub(crate) fn admits(&self, checkpoint: &Checkpoint) -> bool {
        let Counts { frames, frame_errors, .. } = checkpoint.counts;
        let on_target = frame_errors == self.errors && checkpoint.ends_in_error;
        frames <= self.frames && (frame_errors < self.errors || on_target)
    }

    pub(crate) fn tally(&self, checkpoint: &Checkpoint) -> Tally {
        let Checkpoint { counts, elapsed, .. } = *checkpoint;
        let rules = [
            (Ended::FrameErrors, counts.frame_errors >= self.errors),
            (Ended::MaxFrames, counts.frames >= self.frames),
            (Ended::MaxSeconds, counts.frames > 0 && elapsed.as_secs_f64() >= self.seconds),
        ];
        let ended = rules.into_iter().find_map(|(rule, holds)| holds.then_some(rule));
        Tally { counts, elapsed, ended }
    }
}
