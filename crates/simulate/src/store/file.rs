//! A counts file on disk, written so that no crash and no full disk damages what it holds.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::disk::{Disk, StoreWarning};
use super::{StoreError, record};

const SYNC_EVERY: Duration = Duration::from_millis(900);

#[derive(Debug)]
pub(super) struct CountsFile {
    pub(super) path: PathBuf,
    /// The system releases it however the process ends. It is on a file of its own, because the
    /// counts file is replaced from time to time.
    _lock: File,
    disk: Disk,
    synced_at: Instant,
    can_sync: bool,
    /// Those that the caller has not yet taken.
    pub(super) warnings: Vec<StoreWarning>,
}

/// The path with text before and after its file name.
fn sibling(path: &Path, prefix: &str, suffix: &str) -> PathBuf {
    let mut name = std::ffi::OsString::from(prefix);
    name.extend([path.file_name().unwrap_or_default(), suffix.as_ref()]);
    path.with_file_name(name)
}

/// The first `NAME.old-N` beside a file that is not taken.
pub fn free_old_name(path: &Path) -> PathBuf {
    let mut names = (1u64..).map(|number| sibling(path, "", &format!(".old-{number}")));
    names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default()
}

impl CountsFile {
    pub(super) fn lock(path: &Path, disk: Disk) -> Result<Self, StoreError> {
        Self::lock_on(path, &sibling(path, ".", ".lock"), disk)
    }

    fn lock_on(path: &Path, lock: &Path, disk: Disk) -> Result<Self, StoreError> {
        let mut options = OpenOptions::new();
        let lock =
            options.create(true).write(true).open(lock).map_err(StoreError::writing(path))?;
        let path = path.to_owned();
        let warnings = match (disk.lock)(&lock) {
            Ok(()) => Vec::new(),
            Err(TryLockError::WouldBlock) => return Err(StoreError::Busy { path }),
            // NFS gives ENOLCK or 524, and Lustre ENOSYS. No such error says that a write would fail.
            Err(TryLockError::Error(error)) => {
                vec![StoreWarning::NoLock { path: path.clone(), cause: error.to_string() }]
            }
        };
        Ok(Self { path, _lock: lock, disk, synced_at: Instant::now(), can_sync: true, warnings })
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
        if !self.path.exists() {
            return Ok(None);
        }
        let name = free_old_name(&self.path);
        std::fs::rename(&self.path, &name).map_err(StoreError::writing(&name))?;
        Ok(Some(name))
    }

    /// A failed write is taken back, so that the file still ends on a whole record.
    pub(super) fn append(&mut self, text: &str) -> io::Result<()> {
        let mut file = OpenOptions::new().append(true).open(&self.path)?;
        let length = file.metadata()?.len();
        // On Windows, a handle that was opened to append may not change the file's length.
        let take_back = || OpenOptions::new().write(true).open(&self.path)?.set_len(length);
        file.write_all(text.as_bytes()).inspect_err(|_| drop(take_back()))?;
        if self.synced_at.elapsed() >= SYNC_EVERY {
            self.synced_at = Instant::now();
            self.sync(&file)?;
        }
        Ok(())
    }

    /// The lock keeps others from the temporary name, and a crash leaves at most one such file.
    pub(super) fn replace(&mut self, text: impl AsRef<[u8]>) -> io::Result<()> {
        self.write_whole(&sibling(&self.path, ".", ".new"), &self.path.clone(), text.as_ref())
    }

    fn write_whole(&mut self, temporary: &Path, target: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut write = || {
            let mut file = File::create(temporary)?;
            file.write_all(bytes)?;
            self.sync(&file)?;
            std::fs::rename(temporary, target)
        };
        write().inspect_err(|_| drop(std::fs::remove_file(temporary)))
    }

    fn sync(&mut self, file: &File) -> io::Result<()> {
        if !self.disk.sync_if_possible(file)? && std::mem::take(&mut self.can_sync) {
            self.warnings.push(StoreWarning::NoSync { path: self.path.clone() });
        }
        Ok(())
    }

    /// Locks, writes, flushes and renames a scratch file beside the counts, and only opens those.
    pub(super) fn rehearse(
        path: &Path,
        fresh: bool,
        disk: Disk,
    ) -> Result<Vec<StoreWarning>, StoreError> {
        let can_write = |existing: &Path| match OpenOptions::new().append(true).open(existing) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
            opened => opened.map(|_| true).map_err(StoreError::writing(path)),
        };
        can_write(&sibling(path, ".", ".lock"))?;
        if !fresh && can_write(path)? {
            record::parse(path, &std::fs::read(path).map_err(StoreError::reading(path))?)?;
        }
        let scratch = path.with_file_name(format!(".check-{}", std::process::id()));
        let lock = sibling(&scratch, "", ".lock");
        let tried = Self::lock_on(path, &lock, disk).and_then(|mut file| {
            let written = file.write_whole(
                &sibling(&scratch, "", ".new"),
                &scratch,
                record::HEADER.as_bytes(),
            );
            written.map(|()| file.warnings).map_err(StoreError::writing(path))
        });
        drop((std::fs::remove_file(scratch), std::fs::remove_file(lock)));
        tried
    }
}
