//! Error rates below the reach of plain simulation, and their causes, for BPSK over AWGN.
//!
//! Two estimators are combined. Annealed importance sampling carries failed frames from the
//! waterfall up to higher Eb/N0, and needs no knowledge of the code. Mean-shift importance sampling
//! centres the noise on trapping sets, and finds a floor that is hidden below the waterfall. A
//! pilot run makes every adaptive choice. Independent replicas then give an unbiased estimate, and
//! their spread gives its interval. The result is the same on any threads and CPU, after any
//! resume, and however it is divided into shards.
//!
//! ```
//! use ldpc_splice_base::Silent;
//! use ldpc_splice_decode::Settings;
//! use ldpc_splice_deep::{Deep, Effort, Store};
//! use ldpc_splice_matrix::{Code, Matrix};
//! use ldpc_splice_simulate::{EbN0, Measurement, Shard, Simulation};
//!
//! // A repetition code fails as often as an uncoded bit: Q(sqrt(2 Eb/N0)) is 9.0e-9 at 12 dB.
//! let code = Code::new(Matrix::from_ones(2, 3, [(0, 0), (0, 1), (1, 1), (1, 2)])?, &[], &[])?;
//! let simulation = Simulation::new(&code, &Measurement::default(), &Settings::default())?;
//! let deep = Deep::new(&simulation, 1, &[EbN0::from_db(12.0)?], Effort::times(0.2)?)?;
//!
//! let curve = deep.estimate(&mut Store::in_memory(Shard::WHOLE), &Silent)?;
//! let estimate = &curve.estimates[0];
//! assert!((8e-9..10e-9).contains(&estimate.fer));
//! assert_eq!(estimate.causes[0].class, Some((3, 0)));
//! assert!(curve.sets.iter().any(|class| class.supports == [[0, 1, 2]]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod adaptation;
mod annealing;
mod causes;
mod channel;
mod codec;
mod compat;
mod curve;
mod effort;
mod estimate;
mod pilot;
mod population;
mod proposal;
mod random;
mod replica;
mod sampling;
mod schedule;
mod state;
mod store;
mod version_1;

use std::path::PathBuf;

use ldpc_splice_base::log::LogError;

pub use causes::{Cause, HeavySet};
pub use curve::{Curve, Deep};
pub use effort::Effort;
pub use estimate::{Doubt, Estimate};
pub use store::Store;

/// The version of the method and of its random draws. The states of two versions are never mixed.
pub const METHOD: u32 = 1;

/// A curve ends where its frame error rate falls below about this.
pub const LOWEST_FER: f64 = 1e-30;

/// Why there is no estimate.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    #[error("the effort is {factor}, but must be from {} to {}", Effort::RANGE.0, Effort::RANGE.1)]
    Effort { factor: f64 },
    #[error("the estimates hold only for BPSK over AWGN, not for {0}")]
    Link(ldpc_splice_simulate::Link),
    #[error("the estimates need a built-in decoder, but this one is `{0}`")]
    CustomDecoder(String),
    #[error("this code at this effort needs {} MB of memory, which is not to be had", bytes >> 20)]
    Memory { bytes: u64 },
    #[error("{}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: String },
    #[error(transparent)]
    Store(#[from] ldpc_splice_simulate::StoreError),
    #[error(transparent)]
    Cancelled(#[from] ldpc_splice_base::Cancelled),
}

impl From<LogError> for Error {
    fn from(error: LogError) -> Self {
        match error {
            LogError::Version { path, .. } => {
                Self::Unreadable { path, cause: "a later release wrote it".into() }
            }
            LogError::Foreign { path, .. } => {
                Self::Unreadable { path, cause: "it is no state of `deep`".into() }
            }
            LogError::Busy { .. } | LogError::Read { .. } | LogError::Write { .. } => {
                Self::Store(error.into())
            }
        }
    }
}
