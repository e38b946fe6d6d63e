//! Message-passing decoders for LDPC codes.
//!
//! A decoder is a check [`Rule`], a [`Schedule`] and an [`Arithmetic`]. A [`Plan`] prepares one for a
//! matrix; each thread then takes its own [`BeliefPropagation`], which allocates nothing in a frame. Every
//! lane of every kernel does the same operations in an order that H fixes, so the results are the
//! same on every CPU and in every [`Layout`]. A decoder of the caller's own implements
//! [`traits::Decoder`], as a plan does.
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
mod compat;
mod decisions;
mod description;
mod footprint;
mod frames;
mod graph;
mod kinds;
mod lanes;
mod levels;
mod memory;
mod offsets;
mod parameters;
mod pass;
mod plan;
mod propagation;
mod reference;
mod rule;
mod schedule;
mod settings;
mod simd;
pub mod traits;
mod trials;
pub mod vector;
mod working;

#[allow(deprecated)]
pub use compat::Decoder;
pub use frames::{Decoded, Frames, Posteriors, Ticket};
pub use kinds::{Arithmetic, Rule, Schedule};
pub use plan::{Layout, Plan};
pub use propagation::BeliefPropagation;
pub use settings::Settings;
pub use simd::SimdPath;
pub use trials::{Trial, run_trials};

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
    /// The caller's own decoder has failed, for this reason.
    #[error("{0}")]
    Custom(String),
}
