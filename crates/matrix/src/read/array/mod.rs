//! The binary files of MATLAB, Octave, NumPy and SciPy.
//!
//! Their values are read as a stream and only those that are not zero are kept, so memory follows
//! the ones of H, not the size that a header claims.

mod mat;
mod npy;
mod npz;
mod numbers;
mod sparse;

pub use npy::{NPY_MAGIC, NpyArray, NpyHeader, read_npy};
pub use numbers::DenseArray;
pub(super) use sparse::SparseArray;

use super::{Remarks, Result, variable};
use crate::Format;
use npz::Archive;

/// The array of a binary file and the file's format, or `None` for any other file.
pub(super) fn read(
    bytes: &[u8],
    wanted: Option<&str>,
    remarks: &mut Remarks,
) -> Result<Option<(SparseArray, Format)>> {
    Ok(Some(if bytes.starts_with(NPY_MAGIC) {
        variable::refuse_name(wanted)?;
        (npy::matrix(&mut &*bytes)?, Format::Npy)
    } else if npz::matches(bytes) {
        (Archive::open(bytes)?.matrix(wanted, remarks)?, Format::Npz)
    } else if mat::matches(bytes) {
        (mat::matrix(bytes, wanted, remarks)?, Format::Mat)
    } else {
        return mat::refuse_other_versions(bytes).map(|()| None);
    }))
}

/// The name and the shape of an array.
type NamedShape = (String, Vec<usize>);

impl DenseArray {
    /// The arrays of a MAT-file or an `.npz` file, or `None` for any other file.
    pub fn list(bytes: &[u8]) -> Result<Option<Vec<NamedShape>>> {
        if npz::matches(bytes) {
            let headers = Archive::open(bytes)?.headers()?.into_iter();
            Ok(Some(headers.map(|(name, header)| (name, header.shape)).collect()))
        } else if mat::matches(bytes) {
            Ok(Some(mat::heads(bytes)?.into_iter().map(|head| (head.name, head.shape)).collect()))
        } else {
            Ok(None)
        }
    }

    /// Reads one of the arrays that [`Self::list`] names.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        if npz::matches(bytes) {
            Archive::open(bytes)?.dense(name)
        } else if mat::matches(bytes) {
            mat::dense(bytes, name)
        } else {
            refuse!(None, "the file has no named arrays")
        }
    }
}
