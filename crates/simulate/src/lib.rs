//! Monte Carlo simulation of LDPC codes with BPSK over AWGN, or over any other [`Link`].
//!
//! A [`Simulation`] is a code, a channel and a decoder; with a seed and a [`Point`] it is a [`Task`],
//! whose frames are numbered and fixed. A [`Runner`] counts them in their order on all cores until a
//! [`Stop`] rule holds, so the counts do not depend on the threads or on the CPU. A [`Store`] keeps
//! them between runs, and an [`Archive`] sums the stores of several [`Shard`]s.
//!
//! A task is one [`Sampler`](traits::Sampler) among others, and its [`Channel`](traits::Channel) and
//! [`Decoder`](traits::Decoder) can be [`Custom`] ones.
//!
//! ```
//! use ldpc_splice_base::Silent;
//! use ldpc_splice_decode::Settings;
//! use ldpc_splice_matrix::Code;
//! use ldpc_splice_simulate::{Axis, Measurement, Point, Runner, Shard, Simulation, Stop, Store};
//!
//! let code = Code::new(ldpc_splice_construct::tanner(3, 5, 31)?, &[], &[])?;
//! let simulation = Simulation::new(&code, &Measurement::default(), &Settings::default())?;
//! let task = simulation.task_at(1, Point::new(Axis::EbN0, 2.0)?)?;
//!
//! let mut store = Store::in_memory(Shard::WHOLE);
//! let counts = Runner::new(None)?.count(&task, &Stop::default(), &mut store, &Silent)?.counts;
//! assert_eq!(counts.frame_errors, 100);
//! assert_eq!(counts, task.count(0..counts.frames));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batch;
mod channel;
mod checkpoint;
mod compat;
mod counts;
mod ledger;
mod link;
mod measurement;
mod modulation;
mod noise;
mod path;
mod point;
mod progress;
mod replay;
mod runner;
mod sampler;
mod selection;
mod shard;
mod simulation;
mod source;
mod statistics;
mod stop;
mod store;
mod task;
mod transceiver;
mod worker;

pub use batch::{BatchDecoder, BatchError, DecodedBatch, encode_batch};
pub use compat::*;
pub use counts::Counts;
pub use link::{Demapper, Interleaver, Link, Model};
pub use measurement::{Codewords, ErrorsOn, Measurement, Noise, RateBasis};
pub use modulation::{Modulation, Scheme};
pub use noise::StandardNormals;
pub use point::{Axis, EbN0, Point};
pub use replay::{Diagnosis, FailedFrame};
pub use runner::Runner;
pub use sampler::TaskId;
pub use shard::Shard;
pub use simulation::{Custom, Simulation};
pub use statistics::clopper_pearson;
pub use stop::{Ended, Stop, Tally};
pub use store::{Archive, Merged, Store, StoreError};
pub use task::Task;

/// The three places at which a caller's own work joins a simulation.
pub mod traits {
    pub use ldpc_splice_decode::traits::Decoder;

    pub use crate::channel::{Batch, Channel, Conditions, Transmit};
    pub use crate::sampler::{Sampler, Stretch};
}

/// The version of the rounding and of the random draws. Counts of two versions are never added.
///
/// A correction raises it only for the tasks that it affects: [`Task::numerics`] has a task's own.
pub const NUMERICS: u32 = 1;

/// Why a simulation cannot be set up, or cannot go on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    #[error("Eb/N0 is {db} dB, but must be from -{0} to {0}", point::MOST_DB)]
    EbN0 { db: f64 },
    #[error(
        "the design rate is not positive: H has {rows} rows for {columns} unshortened columns; \
         use the true rate"
    )]
    DesignRate { rows: usize, columns: usize },
    #[error("a shard is written I/N, with I from 1 to N and N at most {}", shard::MOST_SHARDS)]
    Shard,
    #[error("cannot start the threads: {0}")]
    Threads(String),
    #[error(transparent)]
    Decoder(#[from] ldpc_splice_decode::Error),
    #[error("Es/N0 is {db} dB, but must be from -{0} to {0}", point::MOST_DB)]
    EsN0 { db: f64 },
    #[error("p is {p}, but must be 0 or from 1e-9 to 1")]
    Probability { p: f64 },
    /// `key` is the key of `[channel]` that is at fault.
    #[error("{cause}")]
    Link { key: &'static str, cause: String },
    #[error("the channel gave no number for bit {position} of frame {frame}")]
    NotANumber { frame: u64, position: usize },
    /// The caller's own channel or sampler has failed, for this reason.
    #[error("{0}")]
    Custom(String),
}

impl From<Error> for ldpc_splice_base::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Threads(_) => Self::Failed(error.to_string()),
            _ => Self::usage(error),
        }
    }
}

impl From<Error> for ldpc_splice_base::keys::Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Link { key, cause } => Self::sentence(key, cause),
            Error::Decoder(ldpc_splice_decode::Error::Setting { key, cause }) => {
                Self::new(key, cause)
            }
            _ => Self::sentence("", error),
        }
    }
}
