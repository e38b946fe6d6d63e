//! Adds up the frames of one shard in their order, however the threads deliver them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use crate::checkpoint::{Checkpoint, Kind};
use crate::stop::Quota;
use crate::{Counts, Shard};

/// The results of consecutive frames. Its size follows the timing, and has no effect on any count.
pub(crate) struct Chunk {
    pub(crate) start: u64,
    /// The counts of each frame.
    pub(crate) outcomes: Vec<Counts>,
    /// Of the frames finished so far.
    pub(crate) sum: Counts,
}

pub(crate) struct Ledger {
    shard: Shard,
    quota: Quota,
    /// The position of the first frame that no thread has taken.
    unclaimed: u64,
    /// The chunks that wait for an earlier one.
    waiting: BTreeMap<u64, Chunk>,
    counted: Checkpoint,
    started: Instant,
    earlier: Duration,
    /// The next counts of frames and of errors that are a milestone or the end.
    next: (u64, u64),
    milestones: Vec<Checkpoint>,
}

/// The share of the least target of one digit (1, 2, ... 10, 20, ...) that is beyond `reached`.
/// People choose such targets, so counts kept there answer a lowered target without any work.
fn milestone(reached: u64, share: impl Fn(u64) -> u64, first_power: u32) -> u64 {
    let targets = (first_power..19).flat_map(|power| (1..10).map(move |d| d * 10u64.pow(power)));
    targets.map(share).find(|&target| target > reached).unwrap_or(u64::MAX)
}

impl Ledger {
    pub(crate) fn new(start: Checkpoint, shard: Shard, quota: Quota) -> Self {
        let mut ledger = Self {
            shard,
            quota,
            unclaimed: start.counts.frames,
            waiting: BTreeMap::new(),
            counted: start,
            started: Instant::now(),
            earlier: start.elapsed,
            next: (0, 0),
            milestones: Vec::new(),
        };
        ledger.aim();
        ledger
    }

    fn aim(&mut self) {
        let (Counts { frames, frame_errors, .. }, shard) = (self.counted.counts, self.shard);
        self.next = (
            milestone(frames, |all| shard.share_of_frames(all), 3).min(self.quota.frames),
            milestone(frame_errors, |all| shard.share_of_errors(all), 1).min(self.quota.errors),
        );
    }

    /// Whether a rule on frames or errors has ended the point.
    pub(crate) fn is_closed(&self) -> bool {
        let Counts { frames, frame_errors, .. } = self.counted.counts;
        frames >= self.quota.frames || frame_errors >= self.quota.errors
    }

    /// The positions of up to `wanted` more frames.
    pub(crate) fn claim(&mut self, wanted: u64) -> Range<u64> {
        let start = self.unclaimed;
        self.unclaimed += wanted.min(self.quota.frames - start);
        start..self.unclaimed
    }

    pub(crate) fn deliver(&mut self, chunk: Chunk) {
        self.waiting.insert(chunk.start, chunk);
        while !self.is_closed()
            && let Some(chunk) = self.waiting.remove(&self.counted.counts.frames)
        {
            let mut after = self.counted.counts;
            after += chunk.sum;
            if !self.reaches_next(&after) {
                self.counted.counts = after;
                self.counted.ends_in_error =
                    chunk.outcomes.last().is_some_and(|o| o.frame_errors > 0);
                continue;
            }
            for outcome in chunk.outcomes {
                if self.is_closed() {
                    return;
                }
                self.count(outcome);
            }
        }
    }

    fn reaches_next(&self, counts: &Counts) -> bool {
        counts.frames >= self.next.0 || counts.frame_errors >= self.next.1
    }

    fn count(&mut self, outcome: Counts) {
        self.counted.counts += outcome;
        self.counted.ends_in_error = outcome.frame_errors > 0;
        if self.reaches_next(&self.counted.counts) {
            self.milestones.push(Checkpoint { kind: Kind::Kept, ..self.latest() });
            self.aim();
        }
    }

    pub(crate) fn latest(&self) -> Checkpoint {
        let elapsed = self.earlier + self.started.elapsed();
        Checkpoint { elapsed, kind: Kind::Passing, ..self.counted }
    }

    /// The milestones passed since the last call, and the latest counts.
    pub(crate) fn take_checkpoints(&mut self) -> Vec<Checkpoint> {
        self.milestones.push(self.latest());
        std::mem::take(&mut self.milestones)
    }
}
