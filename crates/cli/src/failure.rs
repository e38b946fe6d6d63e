//! How a command fails, and the exit status for each way.

use std::path::Path;

use ldpc_splice_simulate::{Error, StoreError};

/// A command's result.
pub(crate) type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// Bad input or usage. The text names the file, the line and the cause.
    #[error("{0}")]
    Input(String),
    /// Anything that is not the input's fault, such as a full disk.
    #[error("{0}")]
    Other(String),
    #[error("interrupted")]
    Interrupted,
}

impl Failure {
    /// Bad input in a file, at a line (from 1) where one is known.
    pub(crate) fn in_file(path: &Path, line: Option<usize>, cause: impl std::fmt::Display) -> Self {
        match line {
            Some(line) => Self::Input(format!("{}:{line}: {cause}", path.display())),
            None => Self::Input(format!("{}: {cause}", path.display())),
        }
    }

    pub(crate) fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::Other(_) => 1,
            Self::Interrupted => 130,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Threads(_) => Self::Other(error.to_string()),
            _ => Self::Input(error.to_string()),
        }
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        match &error {
            StoreError::Write { path, source } => crate::output::cannot_write(path, source),
            _ => Self::Input(error.to_string()),
        }
    }
}
