//! Why a construction fails, and which of its parameters is to blame.

use ldpc_splice_base::Cancelled;
use ldpc_splice_matrix::{CodeError, MatrixError};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why a code cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter breaks a condition of its family.
    #[error("{cause}")]
    #[non_exhaustive]
    Condition {
        /// The parameter, by its name in an experiment file, such as `lift` or `partition`.
        parameter: &'static str,
        /// The term or row at fault, where the parameter is a list.
        item: Option<usize>,
        /// The condition, and how it is broken.
        cause: String,
    },
    /// The result would pass the limits of a matrix.
    #[error(transparent)]
    Matrix(#[from] MatrixError),
    /// The observer cancelled the work.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// The bits to be sent do not fit the matrix.
    #[error(transparent)]
    Code(#[from] CodeError),
}

/// Returns an [`Error::Condition`] unless the condition holds.
macro_rules! require {
    ($holds:expr, $parameter:tt $([$item:expr])?, $($cause:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err($crate::Error::Condition {
                parameter: $parameter,
                item: None $(.or(Some($item)))?,
                cause: format!($($cause)+),
            });
        }
    };
}
pub(crate) use require;

/// Refuses the first of the named sizes that is zero.
pub(crate) fn require_positive(sizes: &[(&'static str, usize)]) -> Result<()> {
    for &(parameter, size) in sizes {
        require!(size > 0, parameter, "`{parameter}` must be at least 1");
    }
    Ok(())
}
