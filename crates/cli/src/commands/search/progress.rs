//! A search's progress on standard error: a bar on a terminal, and plain lines in a log.

use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use ldpc_splice_search::{Event, Stage};

use super::report::facts;
use crate::output;

const REDRAW_EVERY: Duration = Duration::from_millis(50);
const LINE_EVERY: Duration = Duration::from_secs(60);

pub(super) struct Progress {
    bar: ProgressBar,
    stage: Option<Stage>,
    shown_at: Instant,
}

impl Progress {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("{elapsed:>4} {bar:20} {wide_msg}");
        let bar = ProgressBar::new(1).with_style(style.unwrap_or(ProgressStyle::default_bar()));
        Self { bar, stage: None, shown_at: Instant::now() }
    }

    pub(super) fn show(&mut self, event: Event) {
        let line = match event {
            Event::Working { stage, done, total, .. } => return self.advance(stage, done, total),
            Event::Sifted { admitted, entrants, leader, .. } => format!(
                "{admitted} candidates have the demanded k and girth, and {entrants} enter the race\n  \
                 favourite: {}",
                facts(leader)
            ),
            Event::Raced { round, rounds, entrants, ebn0, leader, counts, .. } => format!(
                "round {round} of {rounds}: {entrants} codes at {ebn0} dB, {} frames each\n  \
                 best so far: {}; {} failed",
                HumanCount(counts.frames),
                facts(leader),
                counts.frame_errors,
            ),
            _ => return,
        };
        self.bar.suspend(|| output::note(line));
    }

    fn advance(&mut self, stage: Stage, done: u64, total: u64) {
        let pause = if self.bar.is_hidden() { LINE_EVERY } else { REDRAW_EVERY };
        if self.stage.replace(stage) == Some(stage) && self.shown_at.elapsed() < pause {
            return;
        }
        self.shown_at = Instant::now();
        let (doing, of, unit) = match stage {
            Stage::Zeros => ("choosing zero blocks", "of", "steps"),
            Stage::Drafts => ("drafting", "of", "candidates"),
            Stage::Codewords => ("seeking light codewords", "of at most", "candidates"),
            Stage::Race => ("racing", "of at most", "frames"),
            Stage::Measure => ("measuring on the fresh seed", "of at most", "frames"),
            _ => ("working", "of", "steps"),
        };
        let text = format!("{doing}: {} {of} {} {unit}", HumanCount(done), HumanCount(total));
        if self.bar.is_hidden() {
            return output::note(text);
        }
        self.bar.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
        self.bar.set_message(text);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
