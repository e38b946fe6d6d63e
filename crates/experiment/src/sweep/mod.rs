//! An experiment's points, simulated or merged from shards, and the files that they go into.

mod earlier;
mod files;
mod merge;
mod point;
mod run;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use ldpc_splice_report::{Figure, Row};
use ldpc_splice_simulate::Shard;

pub(crate) use files::tell_warnings;
pub(crate) use merge::stored_files;

/// How an experiment is run or merged. None of this changes a frame's outcome.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The folder for `STEM.counts`, `STEM.csv` and `STEM.png`. Without one, no file is written.
    pub out: Option<PathBuf>,
    /// The STEM of those files; by default that of the first source.
    pub name: Option<OsString>,
    /// The part of the frames to simulate; by default all.
    pub shard: Shard,
    /// Set the stored counts aside and start again.
    pub fresh: bool,
    /// Also keep the rows that `STEM.csv` already has, where this run does not replace them.
    pub add: bool,
    /// The threads to use; one for each core by default.
    pub threads: Option<NonZeroUsize>,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { out: None, name: None, shard: Shard::WHOLE, fresh: false, add: false, threads: None }
    }
}

/// What a run or a merge has counted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Results {
    /// The rows of the CSV: by code, and within a code from the worst channel to the best.
    pub rows: Vec<Row>,
    /// The picture of those rows, with what the experiment's `[plot]` table asks for.
    pub figure: Figure,
    /// Whether the observer cancelled the work. The rows then hold what was counted until then.
    pub is_cancelled: bool,
}
