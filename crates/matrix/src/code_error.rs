//! The limits on a code, and why a matrix may give none.

use ldpc_splice_base::Cancelled;

use crate::MatrixError;

/// The most bits that a frame may send.
pub const MAX_SENT: usize = 1 << 24;

/// The most checks that sparse elimination may leave to dense elimination, which then needs 1 GB.
pub const MAX_DENSE_CHECKS: usize = 1 << 16;

/// Why a matrix gives no code.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum CodeError {
    #[error("column {column} is {what}, but the columns are numbered 0 to {}", .n - 1)]
    OutOfRange { what: &'static str, column: usize, n: usize },
    #[error("column {column} is {what} twice")]
    Repeated { what: &'static str, column: usize },
    #[error("column {column} is both punctured and shortened")]
    Overlap { column: usize },
    #[error("every column is punctured or shortened, so no bit is sent")]
    NothingSent,
    #[error("the code carries no message (k = 0): H has rank {rank} on its {rank} {columns}")]
    NoMessage { rank: usize, columns: &'static str },
    #[error(
        "finding the rank needs a dense elimination of {checks} checks, but the limit is \
         {MAX_DENSE_CHECKS}; use a shorter code or one with lighter columns"
    )]
    TooDense { checks: usize },
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    #[error("column {column} is shortened, so it cannot be sent")]
    ShortenedAndSent { column: usize },
    #[error("a frame would send {sent} bits, but the limit is {MAX_SENT}")]
    TooManySent { sent: usize },
    #[error("H cannot take the encoder's own checks: {0}")]
    EncoderChecks(MatrixError),
}

/// The columns in rising order, if they are distinct and below `n`. `what` names them in an error.
pub(crate) fn sorted_columns(
    columns: &[usize],
    what: &'static str,
    n: usize,
) -> Result<Vec<usize>, CodeError> {
    if let Some(&column) = columns.iter().find(|&&column| column >= n) {
        return Err(CodeError::OutOfRange { what, column, n });
    }
    let mut columns = columns.to_vec();
    columns.sort_unstable();
    match columns.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(CodeError::Repeated { what, column: pair[0] }),
        None => Ok(columns),
    }
}
