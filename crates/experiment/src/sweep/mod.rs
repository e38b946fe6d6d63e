//! An experiment's points, counted, estimated or merged from shards, and the files that they go into.

mod deep;
mod earlier;
mod files;
mod merge;
mod plain;
mod plan;
mod stored;

use std::path::PathBuf;

use ldpc_splice_base::{Level, Observer};
use ldpc_splice_simulate::{Shard, Store};

use files::Files;
pub use files::Results;
use plan::Sweep;
pub use plan::{Estimator, RunOptions};

use crate::{Experiment, Result};

impl Experiment {
    /// Finds the error rates of every code at each of its points, with the options' estimator.
    ///
    /// If the observer cancels it once that work has begun, that is no error: the work is stored,
    /// the files are written, and [`Results::is_cancelled`] is set.
    pub fn run(&self, options: &RunOptions, observer: &dyn Observer) -> Result<Results> {
        let sweep = Sweep::plan(self, options.clone(), observer)?;
        match options.estimator {
            Estimator::Plain => plain::run(&sweep, observer),
            Estimator::Deep(effort) => deep::run(&sweep, effort, observer),
        }
    }

    /// Does all that [`Self::run`] does before it decodes, and changes no file.
    pub fn check(&self, options: &RunOptions, observer: &dyn Observer) -> Result<()> {
        let sweep = Sweep::plan(self, options.clone(), observer)?;
        let files = Files::new(&sweep, observer)?;
        let warnings = match options.estimator {
            Estimator::Plain => {
                files.store().map_or(Ok(Vec::new()), |path| Store::check(path, options.fresh))?
            }
            Estimator::Deep(effort) => deep::check(&sweep, effort, files.store())?,
        };
        for warning in warnings {
            observer.note(Level::Warning, &warning.to_string());
        }
        Ok(())
    }

    /// Joins what the shards of a run with the options' estimator have stored in these folders or
    /// files, and decodes nothing. The options' `shard` and `fresh` do not apply.
    pub fn merge(
        &self,
        folders: &[PathBuf],
        options: &RunOptions,
        observer: &dyn Observer,
    ) -> Result<Results> {
        let whole = RunOptions { shard: Shard::WHOLE, fresh: false, ..options.clone() };
        let sweep = Sweep::plan(self, whole, observer)?;
        match options.estimator {
            Estimator::Plain => merge::counts(&sweep, folders, observer),
            Estimator::Deep(effort) => deep::merge(&sweep, effort, folders, observer),
        }
    }
}
