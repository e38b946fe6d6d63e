//! A counts file on disk, written so that no crash and no full disk damages what it holds.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::StoreError;

const SYNC_EVERY: Duration = Duration::from_millis(900);

#[derive(Debug)]
pub(super) struct CountsFile {
    pub(super) path: PathBuf,
    /// The system releases it however the process ends. It is on a file of its own, because the
    /// counts file is replaced from time to time.
    _lock: File,
    synced_at: Instant,
}

/// The path with text before and after its file name.
fn sibling(path: &Path, prefix: &str, suffix: &str) -> PathBuf {
    let mut name = std::ffi::OsString::from(prefix);
    name.extend([path.file_name().unwrap_or_default(), suffix.as_ref()]);
    path.with_file_name(name)
}

impl CountsFile {
    pub(super) fn lock(path: &Path) -> Result<Self, StoreError> {
        let mut options = OpenOptions::new();
        let lock = options.create(true).write(true).open(sibling(path, ".", ".lock"));
        let lock = lock.map_err(StoreError::writing(path))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => Err(StoreError::Busy { path: path.to_owned() }),
            // Some cluster file systems have no locks, and there the scheduler keeps runs apart.
            Err(TryLockError::Error(error)) if error.kind() != ErrorKind::Unsupported => {
                Err(StoreError::writing(path)(error))
            }
            _ => Ok(Self { path: path.to_owned(), _lock: lock, synced_at: Instant::now() }),
        }
    }

    /// No file counts as an empty one.
    pub(super) fn read(&self) -> Result<Vec<u8>, StoreError> {
        match std::fs::read(&self.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
            result => result.map_err(StoreError::reading(&self.path)),
        }
    }

    /// Renames the file to the first free `NAME.old-N`.
    pub(super) fn set_aside(&self) -> Result<Option<PathBuf>, StoreError> {
        let mut names = (1u64..).map(|number| sibling(&self.path, "", &format!(".old-{number}")));
        let free = names.find(|name| name.symlink_metadata().is_err());
        let Some(name) = free.filter(|_| self.path.exists()) else { return Ok(None) };
        std::fs::rename(&self.path, &name).map_err(StoreError::writing(&name))?;
        Ok(Some(name))
    }

    /// A failed write is taken back, so that the file still ends on a whole record.
    pub(super) fn append(&mut self, text: &str) -> io::Result<()> {
        let mut file = OpenOptions::new().append(true).open(&self.path)?;
        let length = file.metadata()?.len();
        file.write_all(text.as_bytes()).inspect_err(|_| drop(file.set_len(length)))?;
        if self.synced_at.elapsed() >= SYNC_EVERY {
            self.synced_at = Instant::now();
            file.sync_data()?;
        }
        Ok(())
    }

    /// The lock keeps others from the temporary name, and a crash leaves at most one such file.
    pub(super) fn replace(&self, text: &str) -> io::Result<()> {
        let temporary = sibling(&self.path, ".", ".new");
        let write = || {
            let mut file = File::create(&temporary)?;
            file.write_all(text.as_bytes())?;
            file.sync_all()?;
            std::fs::rename(&temporary, &self.path)
        };
        write().inspect_err(|_| drop(std::fs::remove_file(&temporary)))
    }
}
