//! How counting and storing fail.

use std::io;
use std::path::PathBuf;

use ldpc_splice_base::log::LogError;

/// Why counts cannot be made, read or stored.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum StoreError {
    #[error("{}: another run is using these counts; wait for it, or use another folder", .path.display())]
    Busy { path: PathBuf },
    #[error("{}:1: these counts are of version {version}, which only a later release reads", .path.display())]
    Version { path: PathBuf, version: String },
    #[error("{}:1: this is no counts file, which would begin `ldpc-splice counts`", .path.display())]
    Foreign { path: PathBuf },
    #[error("{}: cannot read: {source}", .path.display())]
    Read { path: PathBuf, source: io::Error },
    #[error("{}: cannot write: {source}", .path.display())]
    Write { path: PathBuf, source: io::Error },
    /// The sampler has failed, as when the memory that its plan counted on has since been taken.
    #[error(transparent)]
    Simulation(#[from] crate::Error),
}

impl From<LogError> for StoreError {
    fn from(error: LogError) -> Self {
        match error {
            LogError::Busy { path } => Self::Busy { path },
            LogError::Version { path, version, .. } => Self::Version { path, version },
            LogError::Foreign { path, .. } => Self::Foreign { path },
            LogError::Read { path, source } => Self::Read { path, source },
            LogError::Write { path, source } => Self::Write { path, source },
        }
    }
}

impl From<StoreError> for ldpc_splice_base::Error {
    fn from(error: StoreError) -> Self {
        match error {
            StoreError::Simulation(error) => error.into(),
            StoreError::Read { path, source } => Self::cannot_read(&path, source),
            StoreError::Write { path, source } => Self::cannot_write(&path, source),
            StoreError::Busy { .. } | StoreError::Version { .. } | StoreError::Foreign { .. } => {
                Self::usage(error)
            }
        }
    }
}
