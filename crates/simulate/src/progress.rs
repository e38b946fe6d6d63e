//! How far one point has come, and how long it will still take.

use std::fmt;
use std::time::Duration;

use ldpc_splice_base::text::{counted, grouped};

use crate::Tally;
use crate::stop::Quota;

pub(crate) struct Progress {
    pub(crate) quota: Quota,
    /// What was stored before this run, and what is counted after it has taken so long.
    pub(crate) before: Tally,
    pub(crate) now: Tally,
    pub(crate) took: Duration,
}

impl Progress {
    pub(crate) fn share(&self) -> f64 {
        (self.now.counts.frames as f64 / self.expected_frames().max(1.0)).min(1.0)
    }

    fn frames_per_second(&self) -> f64 {
        let new = self.now.counts.frames.saturating_sub(self.before.counts.frames);
        new as f64 / self.took.as_secs_f64()
    }

    /// The frames at which the first rule is expected to end the point.
    fn expected_frames(&self) -> f64 {
        let (frames, quota) = (self.now.counts.frames as f64, self.quota);
        let by_errors = frames * quota.errors as f64 / self.now.counts.frame_errors as f64;
        let seconds_left = quota.seconds - self.now.elapsed.as_secs_f64();
        (quota.frames as f64).min(by_errors).min(frames + seconds_left * self.frames_per_second())
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (counts, speed) = (self.now.counts, self.frames_per_second());
        let (errors, frames) =
            (counted(counts.frame_errors, "error"), counted(counts.frames, "frame"));
        write!(f, "{errors} in {frames}, {} frames/s", grouped(speed as u128))?;
        if speed > 0.0 {
            let left = (self.expected_frames() - counts.frames as f64) / speed;
            write!(f, ", {} left", duration(left))?;
        }
        Ok(())
    }
}

/// In the largest unit of which there are two or more.
fn duration(seconds: f64) -> String {
    let units = [(31_557_600.0, "year"), (86_400.0, "day"), (3600.0, "hour"), (60.0, "minute")];
    let unit = units.into_iter().find(|&(length, _)| seconds >= 2.0 * length);
    let (length, name) = unit.unwrap_or((1.0, "second"));
    counted((seconds / length).round() as u64, name)
}
