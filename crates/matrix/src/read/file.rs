//! What reading a file gives.

use crate::{Format, Matrix};

/// What a matrix file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MatrixFile {
    /// H, at the lift that the file or the options state, or else at its largest.
    pub matrix: Matrix,
    /// The 0-based columns that the file marks as not sent, rising.
    pub punctured: Vec<usize>,
    /// The format as which it was read.
    pub format: Format,
    /// Each choice made in reading it, for the user.
    pub notes: Vec<String>,
    /// Each sign that the file means another matrix, with the cure. The user must see these.
    pub warnings: Vec<String>,
}

impl MatrixFile {
    /// The remarks are added once the whole file is read.
    pub(super) fn new(matrix: Matrix, format: Format) -> Self {
        Self { matrix, punctured: Vec::new(), format, notes: Vec::new(), warnings: Vec::new() }
    }
}

/// What a file of [`Format::Protograph`] holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProtographFile {
    /// For each check, the number of its edges to each variable.
    pub edges: Vec<Vec<usize>>,
    /// As [`MatrixFile::notes`].
    pub notes: Vec<String>,
    /// As [`MatrixFile::warnings`].
    pub warnings: Vec<String>,
}

/// The notes and warnings so far.
#[derive(Default)]
pub(super) struct Remarks {
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

/// Why a file was refused. The message leaves the file's name and the line to the caller.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ReadError {
    line: Option<usize>,
    message: String,
}

impl ReadError {
    pub(super) fn new(line: impl Into<Option<usize>>, message: impl ToString) -> Self {
        Self { line: line.into(), message: message.to_string() }
    }

    /// The line of the fault, from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// A binary file has no lines, but its array has rows.
    pub(super) fn in_array(self) -> Self {
        match self.line {
            Some(row @ 2..) => Self::new(None, format!("row {row} of the array: {self}")),
            _ => Self::new(None, self.message),
        }
    }
}
