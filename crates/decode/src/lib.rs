//! Message-passing decoders for LDPC codes.
//!
//! A decoder is a check [`Rule`], a [`Schedule`] and an [`Arithmetic`]. A [`Plan`] prepares one for a
//! matrix; each thread then takes its own [`Decoder`], which allocates nothing in a frame. Every
//! lane of every kernel does the same operations in an order that H fixes, so the results are the
//! same on every CPU and in every [`Layout`].
//!
//! ```
//! use ldpc_splice_decode::{Plan, Settings};
//! use ldpc_splice_matrix::Matrix;
//!
//! // A repetition code of length 3. A positive log-likelihood ratio favours 0.
//! let matrix = Matrix::from_ones(2, 3, [(0, 0), (0, 1), (1, 1), (1, 2)])?;
//! let mut decoder = Plan::new(&matrix, &Settings::default())?.decoder();
//! let decoded = decoder.decode(&[-2.0, 0.5, -1.0])?;
//! assert!(decoded.is_codeword());
//! assert_eq!(decoded.ones().collect::<Vec<_>>(), [0, 1, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
mod decisions;
mod decoder;
mod footprint;
mod frames;
mod graph;
mod lanes;
mod levels;
mod memory;
mod offsets;
mod parameters;
mod plan;
mod reference;
mod rule;
mod schedule;
mod settings;
mod simd;
#[doc(hidden)]
pub mod vector;
mod working;

pub use arithmetic::Arithmetic;
pub use decoder::Decoder;
pub use frames::{Decoded, Frames, Ticket};
pub use plan::{Layout, Plan};
pub use rule::Rule;
pub use schedule::Schedule;
pub use settings::Settings;
pub use simd::SimdPath;

/// Why a decoder cannot be made or used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    /// One of the [`Settings`] is out of range; `key` is the name of its field.
    #[error("`{key}` {cause}")]
    Setting { key: &'static str, cause: String },
    #[error("LDPC_SPLICE_SIMD is `{name}`, but this machine has only: {available}")]
    Simd { name: String, available: String },
    #[error("this matrix and decoder cannot be laid out along the circulants")]
    Layout,
    #[error("the frame has {given} values, but the code has {n} bits")]
    Length { given: usize, n: usize },
    #[error("the value of bit {bit} is not a number")]
    NotANumber { bit: usize },
    /// `bytes` is what the tables and the decoder of one thread need.
    #[error(
        "decoding this code needs about {} MB of memory on one thread, which is more than this \
         process can get; a code with a lift of 64 or more needs the least for its length",
        .bytes.div_ceil(1_000_000)
    )]
    Memory { bytes: u64 },
}
