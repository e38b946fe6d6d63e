//! One point's progress on standard error: a bar on a terminal, and plain lines in a log.

use std::time::{Duration, Instant};

use indicatif::{HumanCount, HumanDuration, ProgressBar, ProgressStyle};
use ldpc_splice_simulate::{Counts, Tally};

use super::Point;
use crate::output;

const BAR_STEPS: f64 = 1000.0;
const FIRST_LINE_AFTER: Duration = Duration::from_secs(10);
const LONGEST_SILENCE: Duration = Duration::from_secs(600);

pub(crate) struct Progress<'a> {
    point: Point<'a>,
    heading: String,
    bar: ProgressBar,
    started: Instant,
    next_line: Duration,
}

impl<'a> Progress<'a> {
    /// `point` holds the counts that were stored before.
    pub(crate) fn new(point: Point<'a>, finished: usize, all: usize) -> Self {
        let heading = format!("[{}/{all}] {}", finished + 1, point.label());
        let style = ProgressStyle::with_template("{prefix} {bar:12} {wide_msg}");
        let bar = ProgressBar::new(BAR_STEPS as u64)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_prefix(heading.clone());
        Self { point, heading, bar, started: Instant::now(), next_line: FIRST_LINE_AFTER }
    }

    fn speed(&self, counts: &Counts) -> f64 {
        let new = counts.frames.saturating_sub(self.point.tally.counts.frames);
        new as f64 / self.started.elapsed().as_secs_f64()
    }

    fn describe(&self, counts: &Counts) -> String {
        let (frames, speed) = (HumanCount(counts.frames), HumanCount(self.speed(counts) as u64));
        let (errors, plural) =
            (counts.frame_errors, if counts.frame_errors == 1 { "" } else { "s" });
        format!("{errors} error{plural} in {frames} frames, {speed} frames/s")
    }

    pub(crate) fn show(&mut self, tally: &Tally) {
        let (stop, shard) = (&self.point.sweep.experiment.stop, self.point.sweep.shard);
        let (frames, speed) = (tally.counts.frames as f64, self.speed(&tally.counts));
        let errors = tally.counts.frame_errors as f64;
        let by_errors = frames * shard.share_of_errors(stop.frame_errors) as f64 / errors;
        let by_time =
            stop.max_seconds.map(|most| frames + (most - tally.elapsed.as_secs_f64()) * speed);
        let expected = (shard.share_of_frames(stop.max_frames) as f64).min(by_errors);
        let expected = by_time.map_or(expected, |by_time| expected.min(by_time));
        let mut text = self.describe(&tally.counts);
        if let Ok(left) =
            Duration::try_from_secs_f64(((expected - frames) / speed).clamp(0.0, 1e12))
            && speed > 0.0
        {
            text += &format!(", {:#} left", HumanDuration(left));
        }
        if !self.bar.is_hidden() {
            self.bar.set_position((BAR_STEPS * frames / expected) as u64);
            self.bar.set_message(text);
        } else if self.started.elapsed() >= self.next_line {
            self.next_line += self.next_line.min(LONGEST_SILENCE);
            output::note(format_args!("{}: {text}", self.heading));
        }
    }

    pub(crate) fn finish(self, tally: &Tally) {
        self.bar.finish_and_clear();
        output::note(format_args!("{}: {}", self.heading, self.describe(&tally.counts)));
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
