//! What a search tells its observer.

use ldpc_splice_base::text::{counted, counted_plainly, grouped};
use ldpc_splice_base::{Level, Observer};
use ldpc_splice_deep::Estimate;
use ldpc_splice_simulate::{Counts, EbN0};

use crate::Design;

/// A part of a search, which the observer sees as a stage.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Zeros,
    Protographs,
    Generation,
    Codewords,
    Elimination,
    Halving,
    Measure,
    Floor,
}

impl Phase {
    /// Its name, and the unit of its work. A phase without a unit is one call of another crate,
    /// which reports its own progress.
    pub(crate) fn words(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Zeros => ("choosing zero blocks", Some("step")),
            Self::Protographs => ("choosing protographs", Some("step")),
            Self::Generation => ("generating candidates", Some("candidate")),
            Self::Codewords => ("seeking low-weight codewords", Some("candidate")),
            Self::Elimination => ("eliminating trapping sets", Some("move")),
            Self::Halving => ("successive halving", Some("frame")),
            Self::Measure => ("measuring on the fresh seed", None),
            Self::Floor => ("estimating the floor", None),
        }
    }
}

/// A finished round of successive halving.
pub(crate) struct Round<'a> {
    /// From 1.
    pub(crate) number: usize,
    pub(crate) rounds: usize,
    pub(crate) entrants: usize,
    pub(crate) ebn0: EbN0,
    pub(crate) leader: &'a Design,
    pub(crate) counts: Counts,
}

/// Puts the results of the phases into words for an observer. It is a trait so that the released
/// interface in `compat.rs` can take the values instead.
pub(crate) trait Reporter: Sync {
    fn observer(&self) -> &dyn Observer;

    fn working(&self, phase: Phase, done: u64, total: u64) {
        let Some(unit) = phase.words().1 else { return };
        let detail = std::fmt::from_fn(|f| {
            write!(f, "{} of at most {}", grouped(done.into()), counted(total, unit))
        });
        self.observer().progress(Some((done as f64 / total.max(1) as f64).min(1.0)), &detail);
    }

    fn screened(&self, admitted: usize, entrants: usize, leader: &Design) {
        let admitted = counted_plainly(admitted, "candidate");
        let text = format!("{admitted} with the demanded k and girth, {entrants} kept");
        self.observer().note(Level::Status, &format!("{text}\n  best so far: {leader}"));
    }

    fn halved(&self, Round { number, rounds, entrants, ebn0, leader, counts }: Round) {
        let (codes, frames) = (counted_plainly(entrants, "code"), counted(counts.frames, "frame"));
        let text = format!(
            "round {number} of {rounds}: {codes} at {ebn0} dB, {frames} each\n  \
             best so far: {leader}; {} failed",
            counts.frame_errors
        );
        self.observer().note(Level::Status, &text);
    }

    fn eliminated(&self, entrants: usize, kept: usize, lowest: f64) {
        let codes = counted_plainly(entrants, "code");
        let text =
            format!("{kept} of {codes} keep a low enough floor, the best roughly {lowest:.0e}");
        self.observer().note(Level::Status, &text);
    }

    fn estimated(&self, design: &Design, estimate: &Estimate) {
        self.observer().note(Level::Status, &format!("finalist: {design}\n  {estimate}"));
    }
}

impl Reporter for &dyn Observer {
    fn observer(&self) -> &dyn Observer {
        *self
    }
}
