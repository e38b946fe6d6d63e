//! Released items that have been replaced. Nothing else in the project uses them.
#![allow(deprecated)]

use std::fmt::Display;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, PoisonError};

use ldpc_splice_base::{Level, Observer};
use ldpc_splice_deep::Estimate;
use ldpc_splice_simulate::{Counts, EbN0};

use crate::error::Result;
use crate::progress::{Phase, Reporter, Round};
use crate::{Design, Outcome, Search, Stores};

/// A part of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[deprecated(note = "`Search::find` reports its stages to an observer")]
pub enum Stage {
    /// Choosing patterns of zero blocks, counted in steps.
    Zeros,
    /// Drafting, counted in candidates.
    Drafts,
    /// Looking for light codewords, counted in candidates.
    Codewords,
    /// The race, counted in frames.
    Race,
    /// A run on the fresh seed, counted as its share of the most frames.
    Measure,
    /// Choosing protographs, counted in steps.
    Protographs,
    /// Moving the circulants that carry a floor, counted in moves.
    Steer,
    /// Estimating a floor, which has no count.
    Floor,
}

/// News from a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
#[deprecated(note = "`Search::find` reports to an observer")]
pub enum Event<'a> {
    /// Sent many times a second. A stage may end before `done` reaches `total`.
    #[non_exhaustive]
    Working { stage: Stage, done: u64, total: u64 },
    /// The sifting is over: `admitted` distinct candidates have the demanded k and girth, and
    /// `entrants` of them go on to the race.
    #[non_exhaustive]
    Sifted { admitted: usize, entrants: usize, leader: &'a Design },
    /// A round of the race, numbered from 1, is over. `counts` are the leader's in that round, and
    /// flatter it.
    #[non_exhaustive]
    Raced {
        round: usize,
        rounds: usize,
        entrants: usize,
        ebn0: EbN0,
        leader: &'a Design,
        counts: Counts,
    },
    /// The `entrants` have been steered, and `kept` of them have floors low enough for the race.
    /// `lowest` is the least of their rough floors.
    #[non_exhaustive]
    Steered { entrants: usize, kept: usize, lowest: f64 },
    /// The floor of a finalist, on noise that the search may learn from.
    #[non_exhaustive]
    Estimated { design: &'a Design, estimate: &'a Estimate },
    /// Something is wrong with the stores, and the search goes on.
    #[non_exhaustive]
    Warned { text: &'a str },
}

impl Search {
    /// Like [`Self::run_stored`], with stores in memory.
    #[deprecated(note = "use `find`, which reports to an observer")]
    pub fn run(&self, watch: impl FnMut(Event<'_>) -> ControlFlow<()> + Send) -> Result<Outcome> {
        self.run_stored(&mut Stores::in_memory(), watch)
    }

    /// Like [`Self::find`], with a closure that sees events and can break off.
    #[deprecated(note = "use `find`, which reports to an observer")]
    pub fn run_stored(
        &self,
        stores: &mut Stores,
        watch: impl FnMut(Event<'_>) -> ControlFlow<()> + Send,
    ) -> Result<Outcome> {
        let (watch, is_stopped, share) = (Mutex::new(watch), false.into(), 0.into());
        self.find_with(stores, &Watcher { watch, is_stopped, share })
    }
}

/// The caller's closure as an observer.
struct Watcher<F> {
    watch: Mutex<F>,
    is_stopped: AtomicBool,
    /// The bits of the last share of progress.
    share: AtomicU64,
}

impl<F: FnMut(Event<'_>) -> ControlFlow<()> + Send> Watcher<F> {
    fn send(&self, event: Event<'_>) {
        if self.watch.lock().unwrap_or_else(PoisonError::into_inner)(event).is_break() {
            self.is_stopped.store(true, Relaxed);
        }
    }
}

impl<F: FnMut(Event<'_>) -> ControlFlow<()> + Send> Observer for Watcher<F> {
    fn stage_began(&self, _: &str) {
        self.share.store(0, Relaxed);
    }

    fn progress(&self, share: Option<f64>, _: &dyn Display) {
        self.share.store(share.unwrap_or(0.0).to_bits(), Relaxed);
    }

    fn note(&self, level: Level, text: &str) {
        if level == Level::Warning {
            self.send(Event::Warned { text });
        }
    }

    fn is_cancelled(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }
}

impl<F: FnMut(Event<'_>) -> ControlFlow<()> + Send> Reporter for Watcher<F> {
    fn observer(&self) -> &dyn Observer {
        self
    }

    fn working(&self, phase: Phase, done: u64, total: u64) {
        let by_share = (f64::from_bits(self.share.load(Relaxed)) * total as f64) as u64;
        let (stage, done) = match phase {
            Phase::Zeros => (Stage::Zeros, done),
            Phase::Protographs => (Stage::Protographs, done),
            Phase::Generation => (Stage::Drafts, done),
            Phase::Codewords => (Stage::Codewords, done),
            Phase::Elimination => (Stage::Steer, done),
            Phase::Halving => (Stage::Race, done),
            Phase::Measure => (Stage::Measure, by_share),
            Phase::Floor => (Stage::Floor, 0),
        };
        if !self.is_cancelled() {
            self.send(Event::Working { stage, done, total });
        }
    }

    fn screened(&self, admitted: usize, entrants: usize, leader: &Design) {
        self.send(Event::Sifted { admitted, entrants, leader });
    }

    fn halved(&self, Round { number, rounds, entrants, ebn0, leader, counts }: Round) {
        self.send(Event::Raced { round: number, rounds, entrants, ebn0, leader, counts });
    }

    fn eliminated(&self, entrants: usize, kept: usize, lowest: f64) {
        self.send(Event::Steered { entrants, kept, lowest });
    }

    fn estimated(&self, design: &Design, estimate: &Estimate) {
        self.send(Event::Estimated { design, estimate });
    }
}
