//! How work on users' files fails.

use std::fmt::Display;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::Cancelled;

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Why an experiment, a table or a picture could not be read or made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    /// Bad input, with its file and its line (from 1) where those are known.
    #[error("{}{cause}", place(.path.as_deref(), *.line))]
    #[non_exhaustive]
    Input { path: Option<PathBuf>, line: Option<usize>, cause: String },
    #[error("{}: cannot read: {source}", .path.display())]
    #[non_exhaustive]
    Read { path: PathBuf, source: io::Error },
    #[error("{}: cannot write: {source}", .path.display())]
    #[non_exhaustive]
    Write { path: PathBuf, source: io::Error },
    /// Neither the input nor a file is at fault, as when no thread can be started.
    #[error("{0}")]
    Failed(String),
    /// The observer cancelled the work.
    #[error("interrupted")]
    Cancelled,
}

fn place(path: Option<&Path>, line: Option<usize>) -> String {
    match (path, line) {
        (Some(path), Some(line)) => format!("{}:{line}: ", path.display()),
        (Some(path), None) => format!("{}: ", path.display()),
        (None, _) => String::new(),
    }
}

impl Error {
    /// Whether the person can mend it by giving other input. A place that can never be written is
    /// bad input; a full or failing disk is not.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Input { .. } | Self::Read { .. } => true,
            Self::Write { source, .. } => matches!(
                source.kind(),
                ErrorKind::NotFound
                    | ErrorKind::PermissionDenied
                    | ErrorKind::AlreadyExists
                    | ErrorKind::NotADirectory
                    | ErrorKind::IsADirectory
                    | ErrorKind::InvalidFilename
                    | ErrorKind::ReadOnlyFilesystem
            ),
            Self::Failed(_) | Self::Cancelled => false,
        }
    }

    /// Bad input in a file, at a line (from 1) if that is known.
    pub fn in_file(path: &Path, line: Option<usize>, cause: impl Display) -> Self {
        Self::Input { path: Some(path.to_owned()), line, cause: cause.to_string() }
    }

    /// Bad input that stands in no file, such as flags that do not go together.
    pub fn usage(cause: impl Display) -> Self {
        Self::Input { path: None, line: None, cause: cause.to_string() }
    }

    /// A file that could not be read.
    pub fn cannot_read(path: &Path, source: io::Error) -> Self {
        Self::Read { path: path.to_owned(), source }
    }

    /// A file or a folder that could not be written.
    pub fn cannot_write(path: &Path, source: io::Error) -> Self {
        Self::Write { path: path.to_owned(), source }
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
