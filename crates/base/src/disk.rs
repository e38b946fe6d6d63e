//! The two services that some file systems lack: locks, and flushing to the disk.

use std::fs::{File, TryLockError};
use std::io::{self, ErrorKind};

/// The system's calls, which the tests replace by ones that fail.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Disk {
    pub(crate) lock: fn(&File) -> Result<(), TryLockError>,
    pub(crate) sync: fn(&File) -> io::Result<()>,
}

impl Disk {
    pub(crate) const REAL: Self = Self { lock: File::try_lock, sync: File::sync_all };

    /// Flushes a file to the disk, and returns false if its file system cannot do that, as on some
    /// SMB shares. A write that has failed is an error.
    pub(crate) fn sync_if_possible(self, file: &File) -> io::Result<bool> {
        match (self.sync)(file) {
            Ok(()) => Ok(true),
            Err(error) if means_unsupported(&error) => Ok(false),
            Err(error) => Err(error),
        }
    }
}

fn means_unsupported(error: &io::Error) -> bool {
    // The codes that have no `ErrorKind`.
    let codes: &[i32] = if cfg!(windows) {
        &[1, 50] // ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED
    } else if cfg!(target_vendor = "apple") {
        &[25, 45] // ENOTTY, ENOTSUP
    } else {
        &[524] // ENOTSUPP, which Linux's network file systems let out
    };
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}
