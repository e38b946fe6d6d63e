//! What a search tells its caller, and how the caller stops it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use ldpc_splice_simulate::{Counts, EbN0};

use crate::Design;

/// A part of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Choosing patterns of zero blocks, counted in steps.
    Zeros,
    /// Drafting, counted in candidates.
    Drafts,
    /// Looking for light codewords, counted in candidates.
    Codewords,
    /// The race, counted in frames.
    Race,
    /// A run on the fresh seed, counted in frames.
    Measure,
}

/// News from a running search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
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
}

pub(crate) type Watch<'a> = dyn FnMut(Event<'_>) -> ControlFlow<()> + Send + 'a;

/// The caller's watch, shared among the threads.
pub(crate) struct Monitor<'a> {
    watch: Mutex<&'a mut Watch<'a>>,
    stopped: AtomicBool,
}

impl<'a> Monitor<'a> {
    pub(crate) fn new(watch: &'a mut Watch<'a>) -> Self {
        Self { watch: Mutex::new(watch), stopped: AtomicBool::new(false) }
    }

    pub(crate) fn send(&self, event: Event<'_>) {
        if self.watch.lock().unwrap_or_else(PoisonError::into_inner)(event).is_break() {
            self.stopped.store(true, Relaxed);
        }
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    pub(crate) fn begin(&self, stage: Stage, total: u64) -> Meter<'_, 'a> {
        Meter { monitor: self, stage, done: AtomicU64::new(0), total }
    }
}

/// The progress of one stage.
pub(crate) struct Meter<'m, 'a> {
    monitor: &'m Monitor<'a>,
    stage: Stage,
    done: AtomicU64,
    total: u64,
}

impl Meter<'_, '_> {
    pub(crate) fn advance(&self, steps: u64) {
        self.done.fetch_add(steps, Relaxed);
    }

    /// Reports the progress, and tells whether to go on.
    pub(crate) fn goes_on(&self) -> bool {
        let Self { monitor, stage, total, .. } = *self;
        if !monitor.is_stopped() {
            monitor.send(Event::Working { stage, done: self.done.load(Relaxed), total });
        }
        !monitor.is_stopped()
    }
}
