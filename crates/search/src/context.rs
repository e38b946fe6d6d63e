//! What the threads of a running search share: its observer and its journal.

use std::fmt::Display;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ldpc_splice_base::log::Record;
use ldpc_splice_base::{Level, Observer, Stage};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Result;
use crate::journal::{Journal, Keys, Step};
use crate::progress::{Phase, Reporter};
use crate::{Search, version_1};

pub(crate) struct Context<'a> {
    pub(crate) reporter: &'a dyn Reporter,
    is_stopped: AtomicBool,
    journal: Mutex<&'a mut Journal>,
    keys: Keys,
    old_keys: Option<version_1::Keys>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(
        search: &Search,
        journal: &'a mut Journal,
        reporter: &'a dyn Reporter,
    ) -> Result<Self> {
        let old_keys = version_1::Keys::of(search).filter(|_| !journal.contents.0.is_empty());
        let (keys, journal) = (Keys::of(search)?, Mutex::new(journal));
        Ok(Self { reporter, is_stopped: AtomicBool::new(false), journal, keys, old_keys })
    }

    /// Once the observer has cancelled, this stays true, so that no step that was cut short is stored.
    pub(crate) fn is_stopped(&self) -> bool {
        if !self.is_stopped.load(Relaxed) && self.reporter.observer().is_cancelled() {
            self.is_stopped.store(true, Relaxed);
        }
        self.is_stopped.load(Relaxed)
    }

    /// Begins a phase of at most `total` units of work. It ends when the meter is dropped.
    pub(crate) fn begin(&self, phase: Phase, total: u64) -> Meter<'_, 'a> {
        let (name, observer) = (phase.words().0, self.reporter.observer());
        if !self.is_stopped() {
            observer.note(Level::Status, name);
        }
        let _stage = Stage::begin(observer, name);
        Meter { context: self, phase, done: AtomicU64::new(0), total, _stage }
    }

    /// A store that fails is no reason to lose the search.
    pub(crate) fn warn_of_storing(&self, error: &dyn Display) {
        let text = format!("{error}; the search goes on, but cannot resume from here");
        self.reporter.observer().note(Level::Warning, &text);
    }

    fn journal(&self) -> MutexGuard<'_, &'a mut Journal> {
        self.journal.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// After a failure no more is stored, but the steps that were read still serve.
    fn store(&self, step: Record) {
        let mut journal = self.journal();
        if journal.is_stored() {
            journal.contents.0.insert(step.key, step.value.clone());
            if let Err(error) = journal.append([step]) {
                let steps = std::mem::take(&mut journal.contents);
                **journal = Journal::default();
                journal.contents = steps;
                self.warn_of_storing(&error);
            }
        }
    }
}

/// The progress of one phase. It is also the observer of the work that other crates do in it.
pub(crate) struct Meter<'c, 'a> {
    pub(crate) context: &'c Context<'a>,
    phase: Phase,
    done: AtomicU64,
    total: u64,
    _stage: Stage<'c>,
}

impl Meter<'_, '_> {
    pub(crate) fn advance(&self, units: u64) {
        self.done.fetch_add(units, Relaxed);
    }

    /// Reports the progress, and tells whether to go on.
    pub(crate) fn goes_on(&self) -> bool {
        self.context.reporter.working(self.phase, self.done.load(Relaxed), self.total);
        !self.context.is_stopped()
    }

    /// The result of a step: from the journal, where it counts as `units` of progress, or else by
    /// doing the work.
    pub(crate) fn recall<T: Serialize + DeserializeOwned>(
        &self,
        step: Step,
        units: u64,
        work: impl FnOnce() -> T,
    ) -> T {
        let (context, key) = (self.context, self.context.keys.key(&step));
        let stored = |key| context.journal().contents.0.get(&key).cloned();
        let text = stored(key).or_else(|| context.old_keys.as_ref()?.find(&step, stored));
        if let Some(result) = text.and_then(|text| serde_json::from_str(&text).ok()) {
            self.advance(units);
            return result;
        }
        let result = work();
        if let Some(value) = serde_json::to_string(&result).ok().filter(|_| !context.is_stopped()) {
            context.store(Record { key, value });
        }
        result
    }
}

impl Observer for Meter<'_, '_> {
    fn progress(&self, share: Option<f64>, detail: &dyn Display) {
        if self.phase.words().1.is_none() {
            self.context.reporter.observer().progress(share, detail);
        }
    }

    fn is_cancelled(&self) -> bool {
        !self.goes_on()
    }
}
