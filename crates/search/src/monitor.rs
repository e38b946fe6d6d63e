//! What a search tells its caller, and how the caller stops it.

use std::fmt::{Debug, Display};
use std::ops::ControlFlow;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ldpc_splice_base::Observer;
use ldpc_splice_base::log::Record;
use ldpc_splice_deep::Estimate;
use ldpc_splice_simulate::{Counts, EbN0};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::Design;
use crate::journal::Journal;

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

pub(crate) type Watch<'a> = dyn FnMut(Event<'_>) -> ControlFlow<()> + Send + 'a;

/// The caller's watch and the journal, shared among the threads.
pub(crate) struct Monitor<'a> {
    watch: Mutex<&'a mut Watch<'a>>,
    stopped: AtomicBool,
    journal: Mutex<&'a mut Journal>,
    /// A hash of the settings that any step may depend on.
    settings: Sha256,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Monitor<'a> {
    pub(crate) fn new(watch: &'a mut Watch<'a>, journal: &'a mut Journal, settings: &str) -> Self {
        let (watch, journal) = (Mutex::new(watch), Mutex::new(journal));
        Self {
            watch,
            journal,
            stopped: AtomicBool::new(false),
            settings: Sha256::new_with_prefix(settings),
        }
    }

    pub(crate) fn send(&self, event: Event<'_>) {
        if lock(&self.watch)(event).is_break() {
            self.stopped.store(true, Relaxed);
        }
    }

    /// Stores a step, and passes on what the file system cannot do. After a failure, no more is stored.
    fn store(&self, step: Record) {
        let mut journal = lock(&self.journal);
        if !journal.is_stored() {
            return;
        }
        journal.contents.0.insert(step.key, step.value.clone());
        let (stored, warnings) = (journal.append([step]), journal.take_warnings());
        if stored.is_err() {
            **journal = Journal::default();
        }
        drop(journal);
        warnings.iter().for_each(|warning| self.send(Event::Warned { text: &warning.to_string() }));
        if let Err(error) = stored {
            self.warn_of_storing(&error);
        }
    }

    /// A search is not worth losing over a store.
    pub(crate) fn warn_of_storing(&self, error: &dyn Display) {
        let text = format!("{error}; the search goes on, but cannot resume from here");
        self.send(Event::Warned { text: &text });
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

    /// The result of a step, which is worked out only if the journal lacks it, and else counts for
    /// `steps`. `inputs` must hold all that it depends on, beyond the search's settings.
    pub(crate) fn recall<T: Serialize + DeserializeOwned>(
        &self,
        inputs: impl Debug,
        steps: u64,
        work: impl FnOnce() -> T,
    ) -> T {
        let hash = self.monitor.settings.clone().chain_update(format!("{inputs:?}")).finalize();
        let key = hash[..16].iter().fold(0, |key, &byte| key << 8 | u128::from(byte));
        let known = lock(&self.monitor.journal)
            .contents
            .0
            .get(&key)
            .and_then(|text| serde_json::from_str(text).ok());
        if let Some(result) = known {
            self.advance(steps);
            return result;
        }
        let result = work();
        // A stop may have cut the work short.
        if let Some(text) =
            serde_json::to_string(&result).ok().filter(|_| !self.monitor.is_stopped())
        {
            self.monitor.store(Record { key, value: text });
        }
        result
    }

    pub(crate) fn warn_of_storing(&self, error: &dyn Display) {
        self.monitor.warn_of_storing(error);
    }
}

/// Lets a stop end the work of other crates.
impl Observer for Meter<'_, '_> {
    fn is_cancelled(&self) -> bool {
        !self.goes_on()
    }
}
