//! A search's events, as an observer's stages and notes.

use ldpc_splice_base::text::{counted, counted_plainly, grouped};
use ldpc_splice_base::{Level, Observer, Stage};
use ldpc_splice_search::{self as search, Event};

use super::report::{facts, floor_estimate};

pub(super) struct Progress<'a> {
    observer: &'a dyn Observer,
    stage: Option<(search::Stage, Stage<'a>)>,
}

impl<'a> Progress<'a> {
    pub(super) fn new(observer: &'a dyn Observer) -> Self {
        Self { observer, stage: None }
    }

    pub(super) fn show(&mut self, event: Event) {
        let line = match event {
            Event::Working { stage, done, total, .. } => return self.advance(stage, done, total),
            Event::Sifted { admitted, entrants, leader, .. } => format!(
                "{} with the demanded k and girth, {entrants} in the race\n  favourite: {}",
                counted_plainly(admitted, "candidate"),
                facts(leader)
            ),
            Event::Raced { round, rounds, entrants, ebn0, leader, counts, .. } => format!(
                "round {round} of {rounds}: {} at {ebn0} dB, {} each\n  best so far: {}; {} failed",
                counted_plainly(entrants, "code"),
                counted(counts.frames, "frame"),
                facts(leader),
                counts.frame_errors,
            ),
            Event::Steered { entrants, kept, lowest, .. } => format!(
                "{kept} of {} keep a low enough floor, the best roughly {lowest:.0e}",
                counted_plainly(entrants, "code")
            ),
            Event::Estimated { design, estimate, .. } => {
                format!("finalist: {}\n  {}", facts(design), floor_estimate(estimate))
            }
            Event::Warned { text, .. } => return self.observer.note(Level::Warning, text),
            _ => return,
        };
        self.observer.note(Level::Status, &line);
    }

    fn advance(&mut self, stage: search::Stage, done: u64, total: u64) {
        let (doing, of, unit) = match stage {
            search::Stage::Zeros => ("choosing zero blocks", "of", "step"),
            search::Stage::Drafts => ("drafting", "of", "candidate"),
            search::Stage::Codewords => ("seeking light codewords", "of at most", "candidate"),
            search::Stage::Race => ("racing", "of at most", "frame"),
            search::Stage::Measure => ("measuring on the fresh seed", "of at most", "frame"),
            search::Stage::Protographs => ("choosing protographs", "of", "step"),
            search::Stage::Steer => ("moving what carries the floor", "of at most", "move"),
            search::Stage::Floor => ("estimating the floor", "of", "step"),
            _ => ("working", "of", "step"),
        };
        self.stage.take_if(|(current, _)| *current != stage);
        self.stage.get_or_insert_with(|| {
            self.observer.note(Level::Status, doing);
            (stage, Stage::begin(self.observer, doing))
        });
        if total == 0 {
            return self.observer.progress(None, &"");
        }
        let detail = std::fmt::from_fn(|f| {
            write!(f, "{} {of} {}", grouped(done.into()), counted(total, unit))
        });
        self.observer.progress(Some((done as f64 / total.max(1) as f64).min(1.0)), &detail);
    }
}
