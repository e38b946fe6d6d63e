//! What can go wrong with a log's file.

use std::io;
use std::path::{Path, PathBuf};

use crate::Error;

/// Why a log cannot be read or written. `kind` is the [name](super::Format::name) of its format.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum LogError {
    #[error("{}: another run is using this file; wait for it, or use another folder", .path.display())]
    Busy { path: PathBuf },
    #[error(
        "{}:1: a later release wrote this file: it is of version {version}, but this program \
         reads only up to {newest}",
        .path.display()
    )]
    Version { path: PathBuf, version: String, newest: u32 },
    #[error("{}:1: this is no {kind} file, which would begin `ldpc-splice {kind}`", .path.display())]
    Foreign { path: PathBuf, kind: &'static str },
    #[error("{}: cannot read: {source}", .path.display())]
    Read { path: PathBuf, source: io::Error },
    #[error("{}: cannot write: {source}", .path.display())]
    Write { path: PathBuf, source: io::Error },
}

impl LogError {
    pub(super) fn reading(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Read { path: path.to_owned(), source }
    }

    pub(super) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Write { path: path.to_owned(), source }
    }
}

impl From<LogError> for Error {
    fn from(error: LogError) -> Self {
        match error {
            LogError::Read { path, source } => Self::Read { path, source },
            LogError::Write { path, source } => Self::Write { path, source },
            LogError::Busy { .. } | LogError::Version { .. } | LogError::Foreign { .. } => {
                Self::usage(error)
            }
        }
    }
}

/// What the file system of a store cannot do. The run goes on without it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum StoreWarning {
    #[error(
        "{}: this file system gives no lock ({cause}), so nothing keeps a second run from this \
         file; start only one at a time",
        .path.display()
    )]
    NoLock { path: PathBuf, cause: String },
    #[error(
        "{}: this file system cannot flush to the disk, so a power cut may lose more than the \
         last second of work",
        .path.display()
    )]
    NoSync { path: PathBuf },
}
