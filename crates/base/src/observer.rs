//! How long work tells its caller what it is doing, and how the caller stops it.

use std::fmt;

/// Hears of the stages, progress and notes of long work, and can cancel it.
///
/// Stages nest: each ends before the one around it does, on the thread that began it. Progress
/// belongs to the innermost stage, may come from any thread, and may come thousands of times a
/// second. Every method does nothing by default.
#[allow(unused_variables)]
pub trait Observer: Sync {
    /// A stage begins. Its name is a short phrase, such as `rank` or `PS-H at 2.5 dB`.
    fn stage_began(&self, name: &str) {}

    /// The innermost stage has done this share of its work, from 0 to 1, if that is known.
    /// `detail` may be empty, or say more, as in `12 errors in 3,400 frames`.
    fn progress(&self, share: Option<f64>, detail: &dyn fmt::Display) {}

    /// The innermost stage ends, finished or not.
    fn stage_ended(&self) {}

    /// Something that the person should know, which does not stop the work.
    fn note(&self, level: Level, text: &str) {}

    /// Asked often. Once it is true, the work ends as soon as it can.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// How much a note matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// What was done, such as a point finished or a file written.
    Status,
    /// A choice that was made for the person.
    Note,
    /// The result may not be what the person meant.
    Warning,
}

/// The observer that hears nothing and never cancels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Silent;

impl Observer for Silent {}

impl Silent {
    /// Does work that fails only when it is cancelled, which this observer never does.
    pub fn complete<T>(work: impl FnOnce(&dyn Observer) -> Result<T, Cancelled>) -> T {
        work(&Self).unwrap_or_else(|Cancelled| unreachable!("a silent observer cancels nothing"))
    }
}

/// The observer cancelled the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

/// A stage of work, which ends when it is dropped.
#[must_use]
pub struct Stage<'a>(&'a dyn Observer);

impl<'a> Stage<'a> {
    /// Tells the observer that a stage of this name begins.
    pub fn begin(observer: &'a dyn Observer, name: &str) -> Self {
        observer.stage_began(name);
        Self(observer)
    }

    /// Reports `done` steps of `total`, and fails if the work is cancelled.
    pub fn advance(&self, done: usize, total: usize) -> Result<(), Cancelled> {
        self.report(Some(done as f64 / total.max(1) as f64), &"")
    }

    /// Reports progress as [`Observer::progress`] takes it, and fails if the work is cancelled.
    pub fn report(&self, share: Option<f64>, detail: &dyn fmt::Display) -> Result<(), Cancelled> {
        self.0.progress(share.map(|share| share.clamp(0.0, 1.0)), detail);
        if self.0.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }
}

impl Drop for Stage<'_> {
    fn drop(&mut self) {
        self.0.stage_ended();
    }
}
