//! The named arrays of a MAT-file or an `.npz` file with all their values, for data that is no H.

use std::io::Read;

use super::numbers::Numbers;
use super::{Result, mat, npz};
use crate::MAX_FILE_BYTES;

/// An array of real numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct DenseArray {
    /// The values in the file's order.
    pub values: Vec<f64>,
    /// Whether the first index runs fastest, rather than the last.
    pub fortran_order: bool,
    /// Whether its type is boolean or an unsigned integer.
    pub is_unsigned: bool,
}

/// The name and the shape of an array.
pub(super) type NamedShape = (String, Vec<usize>);

impl DenseArray {
    /// The most values of an array, so that they take no more memory than the largest file.
    pub const MAX_VALUES: usize = MAX_FILE_BYTES / size_of::<f64>();

    /// The arrays of a MAT-file or an `.npz` file, or `None` for any other file.
    pub fn list(bytes: &[u8]) -> Result<Option<Vec<NamedShape>>> {
        if npz::matches(bytes) {
            npz::shapes(bytes).map(Some)
        } else {
            mat::matches(bytes).then(|| mat::shapes(bytes)).transpose()
        }
    }

    /// Reads one of the arrays that [`Self::list`] names.
    pub fn read(bytes: &[u8], name: &str) -> Result<Self> {
        if npz::matches(bytes) {
            npz::dense(bytes, name)
        } else if mat::matches(bytes) {
            mat::dense(bytes, name)
        } else {
            refuse!(None, "the file has no named arrays")
        }
    }
}

pub(super) fn values(numbers: Numbers, stream: &mut dyn Read) -> Result<Vec<f64>> {
    let (count, most) = (numbers.count, DenseArray::MAX_VALUES);
    if count > most {
        refuse!(None, "the array has {count} values, but the limit is {most}; save it in parts");
    }
    numbers.values(stream)
}
