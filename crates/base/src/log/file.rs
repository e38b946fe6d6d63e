//! A log's file on disk, written so that no crash and no full disk damages what it holds.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::error::{LogError, StoreWarning};
use crate::disk::Disk;
use crate::files::{Temporary, folder_of, free_old_name, probe, sibling, write_whole};

/// Just under the second at which counts are appended, so that each of those appends is flushed.
const SYNC_EVERY: Duration = Duration::from_millis(900);

#[derive(Debug)]
pub(super) struct LockedFile {
    pub(super) path: PathBuf,
    /// The system releases it however the process ends. It is on a file of its own, because the
    /// log's file is replaced from time to time.
    _lock: File,
    disk: Disk,
    synced_at: Instant,
    can_sync: bool,
    /// Those that the caller has not yet taken.
    pub(super) warnings: Vec<StoreWarning>,
}

impl LockedFile {
    pub(super) fn lock(path: &Path, disk: Disk) -> Result<Self, LogError> {
        let lock = OpenOptions::new().create(true).truncate(false).write(true).open(lock_of(path));
        Self::with_lock(path, lock.map_err(LogError::writing(path))?, disk)
    }

    fn with_lock(path: &Path, lock: File, disk: Disk) -> Result<Self, LogError> {
        let path = path.to_owned();
        let warnings = match (disk.lock)(&lock) {
            Ok(()) => Vec::new(),
            Err(TryLockError::WouldBlock) => return Err(LogError::Busy { path }),
            // NFS gives ENOLCK or 524, and Lustre ENOSYS. No such error says that a write would fail.
            Err(TryLockError::Error(error)) => {
                vec![StoreWarning::NoLock { path: path.clone(), cause: error.to_string() }]
            }
        };
        Ok(Self { path, _lock: lock, disk, synced_at: Instant::now(), can_sync: true, warnings })
    }

    /// Renames the file, if there is one, to the first free `NAME.old-N`.
    pub(super) fn set_aside(&self) -> Result<Option<PathBuf>, LogError> {
        if !self.path.exists() {
            return Ok(None);
        }
        let name = free_old_name(&self.path);
        std::fs::rename(&self.path, &name).map_err(LogError::writing(&name))?;
        Ok(Some(name))
    }

    /// Returns the file's new length. A failed write is taken back, so that the file still ends on
    /// a whole record.
    pub(super) fn append(&mut self, text: &str) -> io::Result<u64> {
        let mut file = OpenOptions::new().append(true).open(&self.path)?;
        let length = file.metadata()?.len();
        // On Windows, a handle that was opened to append may not change the file's length.
        let take_back = || OpenOptions::new().write(true).open(&self.path)?.set_len(length);
        file.write_all(text.as_bytes()).inspect_err(|_| drop(take_back()))?;
        if self.synced_at.elapsed() >= SYNC_EVERY {
            self.synced_at = Instant::now();
            self.note_flush(self.disk.sync_if_possible(&file)?);
        }
        Ok(length + text.len() as u64)
    }

    pub(super) fn replace(&mut self, text: &str) -> io::Result<()> {
        self.note_flush(write_whole(&self.path, text.as_bytes(), Temporary::Fixed, self.disk)?);
        Ok(())
    }

    fn note_flush(&mut self, is_flushed: bool) {
        if !is_flushed && std::mem::take(&mut self.can_sync) {
            self.warnings.push(StoreWarning::NoSync { path: self.path.clone() });
        }
    }

    /// Locks, writes, flushes and renames scratch files beside the log's, which it only opens.
    pub(super) fn rehearse(
        path: &Path,
        fresh: bool,
        disk: Disk,
    ) -> Result<Vec<StoreWarning>, LogError> {
        for existing in [lock_of(path)].into_iter().chain((!fresh).then(|| path.to_owned())) {
            match OpenOptions::new().append(true).open(existing) {
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                opened => drop(opened.map_err(LogError::writing(path))?),
            }
        }
        let scratch = tempfile::tempfile_in(folder_of(path)).map_err(LogError::writing(path))?;
        let mut file = Self::with_lock(path, scratch, disk)?;
        file.note_flush(probe(folder_of(path), disk).map_err(LogError::writing(path))?);
        Ok(file.warnings)
    }
}

fn lock_of(path: &Path) -> PathBuf {
    sibling(path, ".", ".lock")
}
