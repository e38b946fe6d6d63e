//! Parity-check matrices as arrays of circulants: file formats, rank, girth and encoding.
//!
//! ```
//! use ldpc_splice_matrix::{Code, ReadOptions, read};
//!
//! // Tanner's (155, 64) code: 5 x 3 circulants of size 31.
//! let text = "5 3 31
//!              1  2  4  8 16
//!              5 10 20  9 18
//!             25 19  7 14 28";
//! let file = read(text.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(file.matrix.girth(), Some(8));
//!
//! let code = Code::new(file.matrix, &file.punctured, &[])?;
//! assert_eq!((code.n(), code.k()), (155, 64));
//!
//! let mut codeword = [0; 155];
//! code.encoder().encode(&[1; 64], &mut codeword);
//! assert!(code.matrix().is_codeword(&codeword));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod blueprint;
mod code;
mod code_error;
mod compat;
mod encoder;
mod format;
mod girth;
mod graph;
mod matrix;
mod read;
mod structure;
mod write;

pub use blueprint::{Blueprint, StandardInterleaver};
pub use code::{CERTAIN_LLR, Code};
pub use code_error::{CodeError, MAX_DENSE_CHECKS, MAX_SENT};
pub use compat::*;
pub use encoder::Encoder;
pub use format::{Format, MAX_FILE_BYTES, Order, UnknownName};
pub use graph::TannerGraph;
pub use matrix::{Circulant, MAX_EDGES, MAX_NODES, Matrix, MatrixError};
pub use read::{
    DenseArray, MatrixFile, NPY_MAGIC, NpyArray, NpyHeader, ProtographFile, ReadError, ReadOptions,
    read, read_npy, read_protograph, read_variable,
};
pub use write::{WriteError, WrittenBytes, WrittenFile, write, write_bytes};
