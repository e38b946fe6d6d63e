//! What explains an LDPC code's curve: short cycles, low-weight codewords, trapping sets and the
//! decoding threshold.
//!
//! Each method uses the quasi-cyclic symmetry of H, also where H came as a plain sparse matrix, and
//! gives the same result on every platform and for any number of threads.
//!
//! ```
//! use ldpc_splice_analyze::{Budget, Ensemble, cycle_spectrum, low_weight_codewords, shannon_limit};
//! use ldpc_splice_base::Silent;
//! use ldpc_splice_matrix::Code;
//!
//! // Tanner's (155, 64) code.
//! let code = Code::new(ldpc_splice_construct::tanner(3, 5, 31)?, &[], &[])?;
//!
//! let cycles = cycle_spectrum(code.matrix(), 10, Budget::default(), &Silent)?;
//! assert_eq!((cycles.counts[&8], cycles.counts[&10]), (465, 3720));
//!
//! let words = low_weight_codewords(&code, 1, Budget::times(0.01).unwrap(), &Silent)?;
//! assert_eq!(words.weight(), 20);
//!
//! let threshold = Ensemble::of_code(&code).awgn_threshold(Budget::default(), &Silent)?.unwrap();
//! assert!(threshold.ebn0_db(0.4) > shannon_limit(0.4).unwrap());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod capacity;
mod columns;
mod compat;
mod connectivity;
mod constellation;
mod cycles;
mod distance;
mod sets;
mod subgraph;
mod threshold;
pub mod trapping;

pub use budget::Budget;
pub use capacity::{bec_limit, bsc_limit, shannon_limit};
pub use compat::*;
pub use connectivity::components;
pub use constellation::{Fading, ModulatedChannel, UncodedBer};
pub use cycles::{Cycles, cycle_spectrum};
pub use distance::{
    Floor, LightCodewords, WeightClass, low_weight_codewords, pairwise_error_probability,
};
pub use threshold::{
    Ensemble, EnsembleError, LimitedEvolution, ProbabilityThreshold, Threshold, Thresholds,
};
pub use trapping::{TrappingClass, TrappingError, trapping_sets};
