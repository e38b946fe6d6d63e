//! What a search keeps on disk, so that it can go on after a stop.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use ldpc_splice_base::Observer;
use ldpc_splice_base::log::LogError;
use ldpc_splice_deep as deep;
use ldpc_splice_simulate::{Shard, Store};

use crate::error::{Error, Result};
use crate::journal::Journal;

/// The finished steps of a search, and the counts and floors of its winner.
#[derive(Debug)]
pub struct Stores {
    pub(crate) journal: Journal,
    pub(crate) counts: Store,
    pub(crate) floors: deep::Store,
}

impl Stores {
    /// Stores that end with the program.
    pub fn in_memory() -> Self {
        let (counts, floors) =
            (Store::in_memory(Shard::WHOLE), deep::Store::in_memory(Shard::WHOLE));
        Self { journal: Journal::default(), counts, floors }
    }

    /// Locks and reads the journal `STEM.search`, and `STEM-best.counts` and `STEM-best.deep`, from
    /// which the winner's experiment goes on too. `stem` includes the folder.
    ///
    /// With `fresh`, those that exist are renamed first, and their new paths are returned.
    pub fn open(stem: &Path, fresh: bool) -> Result<(Self, Vec<PathBuf>)> {
        let [journal, counts, floors] = [".search", "-best.counts", "-best.deep"]
            .map(|end| PathBuf::from(OsString::from_iter([stem.as_os_str(), end.as_ref()])));
        let journal = Journal::open(&journal, fresh).map_err(|error| match error {
            LogError::Version { .. } | LogError::Foreign { .. } => {
                Error::stored(format_args!("{error}; `--fresh` sets it aside"))
            }
            _ => Error::stored(error),
        })?;
        let (counts, old_counts) = match fresh {
            true => Store::open_fresh(&counts, Shard::WHOLE).map_err(Error::stored)?,
            false => (Store::open(&counts, Shard::WHOLE).map_err(Error::stored)?, None),
        };
        let (floors, old_floors) = match fresh {
            true => deep::Store::fresh(&floors, Shard::WHOLE).map_err(Error::stored)?,
            false => (deep::Store::open(&floors, Shard::WHOLE).map_err(Error::stored)?, None),
        };
        let old = [old_counts, old_floors, journal.set_aside().map(Path::to_owned)];
        Ok((Self { journal, counts, floors }, old.into_iter().flatten().collect()))
    }

    pub(crate) fn tell(&mut self, observer: &dyn Observer) {
        self.journal.tell(observer);
        self.counts.tell(observer);
        self.floors.tell(observer);
    }

    /// The steps that the journal holds, of this search or of others.
    pub fn steps(&self) -> usize {
        self.journal.contents.0.len()
    }
}
