//! Stored counts: what one run has counted, and where it goes on from.

mod archive;
mod error;
mod history;
mod record;

use std::path::{Path, PathBuf};

use ldpc_splice_base::Observer;
use ldpc_splice_base::log::{Log, StoreWarning};

use crate::checkpoint::Checkpoint;
use crate::sampler::Sampler;
use crate::stop::Quota;
use crate::{Shard, Stop, Tally, TaskId};
pub use archive::{Archive, Merged};
pub use error::StoreError;
use history::{Histories, streams_of};
use record::Stream;

/// The counts of one shard, for any number of tasks.
#[derive(Debug)]
pub struct Store {
    shard: Shard,
    log: Log<Histories>,
}

impl Store {
    /// A store that lasts as long as the value.
    pub fn in_memory(shard: Shard) -> Self {
        Self { shard, log: Log::default() }
    }

    /// Opens or creates a counts file, and keeps other runs from it until dropped.
    pub fn open(path: &Path, shard: Shard) -> Result<Self, StoreError> {
        Ok(Self { shard, log: Log::open(path, false)? })
    }

    /// Like [`Self::open`], but first renames an existing file, and returns its new name.
    pub fn open_fresh(path: &Path, shard: Shard) -> Result<(Self, Option<PathBuf>), StoreError> {
        let log = Log::open(path, true)?;
        let old = log.set_aside().map(Path::to_owned);
        Ok((Self { shard, log }, old))
    }

    /// Tries all that a run would do with this counts file, in a folder that exists, and returns the
    /// warnings that it would get. The counts, and any run that is using them, are left alone. With
    /// `fresh`, as for [`Self::open_fresh`], an existing file need not be readable.
    pub fn check(path: &Path, fresh: bool) -> Result<Vec<StoreWarning>, StoreError> {
        Ok(Log::<Histories>::check(path, fresh)?)
    }

    /// Tells what the observer has not yet heard: of a file set aside, of damaged records, and of
    /// what the file system lacks.
    pub fn tell(&mut self, observer: &dyn Observer) {
        self.log.tell(observer);
    }

    /// What the file system has turned out to lack since the last call. Each warning comes only
    /// once, on opening or at a later write.
    pub fn take_warnings(&mut self) -> Vec<StoreWarning> {
        self.log.take_warnings()
    }

    /// The shard whose frames a run on this store simulates.
    pub fn shard(&self) -> Shard {
        self.shard
    }

    /// The lines, from 1, that were damaged and dropped when the file was opened.
    pub fn damaged_lines(&self) -> &[usize] {
        self.log.damaged_lines()
    }

    /// The stored counts that a run under these rules would go on from, or end on.
    pub fn recall(&self, task: &dyn Sampler, stop: &Stop) -> Tally {
        let quota = Quota::new(stop, self.shard);
        quota.tally(&self.start(task.id(), &quota))
    }

    /// Whether the task has counts of another numerics version, which are kept but not used.
    pub fn has_other_numerics(&self, task: &dyn Sampler) -> bool {
        let id = task.id();
        streams_of(&self.log.contents.0, task).iter().any(|(stream, _)| stream.task != id)
    }

    /// Keeps merged counts if they are those of an undivided run, so that one can go on from them.
    pub fn adopt(&mut self, merged: &Merged) -> Result<(), StoreError> {
        let sum = merged.as_whole.filter(|_| self.shard == Shard::WHOLE);
        sum.map_or(Ok(()), |(task, checkpoint)| self.record(task, &[checkpoint]))
    }

    pub(crate) fn start(&self, task: TaskId, quota: &Quota) -> Checkpoint {
        let history = self.log.contents.0.get(&Stream { task, shard: self.shard });
        history.map(|history| history.start(quota)).unwrap_or_default()
    }

    pub(crate) fn record(&mut self, task: TaskId, new: &[Checkpoint]) -> Result<(), StoreError> {
        let stream = Stream { task, shard: self.shard };
        let history = self.log.contents.0.entry(stream).or_default();
        let news = new.iter().filter(|&&checkpoint| history.insert(checkpoint));
        let records: Vec<_> = news.map(|checkpoint| record::write(stream, checkpoint)).collect();
        Ok(self.log.append(records)?)
    }
}
