//! The names of file formats, as users type them.

use std::fmt;
use std::str::FromStr;

use ldpc_splice_base::{Named, named};

/// The largest matrix file that is read or written.
pub const MAX_FILE_BYTES: usize = 1 << 30;

/// A kind of matrix file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// MacKay's lists of the ones in each column and each row.
    Alist,
    /// A table of shifts under a header of its size and lift.
    Qc,
    /// A table of shifts that does not state its lift.
    Exponents,
    /// A 5G NR base graph with its eight sets of shifts.
    NrCsv,
    /// A MatrixMarket file.
    MatrixMarket,
    /// Rows of 0 and 1.
    Dense,
    /// A line of `row column` or `row column 1` for each one.
    Triplets,
    /// A line of indices for each row, or for each column.
    Lists,
    /// A table of edge counts, which is yet to be lifted.
    Protograph,
    /// A MAT-file of level 5, as MATLAB's `save` writes by default.
    Mat,
    /// A NumPy array.
    Npy,
    /// An archive of NumPy arrays, or a SciPy sparse matrix.
    Npz,
}

/// Whether a file gives rows or columns first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// Rows first: usual in every format but alist.
    RowsFirst,
    /// Columns first: usual in an alist; in other formats, the file holds the transpose of H.
    ColumnsFirst,
}

/// A name that is no [`Format`] or no [`Order`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{name}` is not one of {}", .known.join(", "))]
pub struct UnknownName {
    name: String,
    known: &'static [&'static str],
}

/// Gives a [`Named`] enum the standard traits for text.
macro_rules! as_text {
    ($type:ident) => {
        impl $type {
            /// The names that `parse` takes and `to_string` gives.
            pub const NAMES: &[&str] = <Self as Named>::NAMES;
        }

        impl fmt::Display for $type {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = UnknownName;

            fn from_str(name: &str) -> Result<Self, UnknownName> {
                let unknown = || UnknownName { name: name.to_owned(), known: Self::NAMES };
                Self::from_name(name).ok_or_else(unknown)
            }
        }
    };
}

named!(Format {
    Alist = "alist",
    Qc = "qc",
    Exponents = "exponents",
    NrCsv = "nr-csv",
    MatrixMarket = "matrixmarket",
    Dense = "dense",
    Triplets = "triplets",
    Lists = "lists",
    Protograph = "protograph",
    Mat = "mat",
    Npy = "npy",
    Npz = "npz",
});
named!(Order { RowsFirst = "rows-first", ColumnsFirst = "columns-first" });
as_text!(Format);
as_text!(Order);
