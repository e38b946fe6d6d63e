//! What explains an LDPC code's curve: short cycles, light codewords, trapping sets and the
//! decoding threshold.
//!
//! Each method uses the quasi-cyclic symmetry of H, also where H came as a plain sparse matrix, and
//! gives the same result on every platform and for any number of threads.
//!
//! ```
//! use ldpc_splice_analyze::{Budget, Ensemble, count_cycles, light_codewords, shannon_limit};
//! use ldpc_splice_matrix::Code;
//!
//! // Tanner's (155, 64) code.
//! let code = Code::new(ldpc_splice_construct::tanner(3, 5, 31)?, &[], &[])?;
//!
//! let cycles = count_cycles(code.matrix(), 10, Budget::default());
//! assert_eq!((cycles.counts[&8], cycles.counts[&10]), (465, 3720));
//!
//! let words = light_codewords(&code, 1, Budget::times(0.01).unwrap());
//! assert_eq!(words.weight(), 20);
//!
//! let threshold = Ensemble::new(code.matrix(), &[], &[])?.threshold().unwrap();
//! assert!(threshold.ebn0_db(0.4) > shannon_limit(0.4).unwrap());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod capacity;
mod columns;
mod connectivity;
mod constellation;
mod cycles;
mod distance;
mod threshold;
mod trapping;

pub use budget::Budget;
pub use capacity::{bec_limit, bsc_limit, shannon_limit};
pub use connectivity::components;
pub use constellation::{Fading, ModulatedChannel, UncodedBer};
pub use cycles::{Cycles, count_cycles, count_cycles_observed};
pub use distance::{
    Floor, LightCodewords, WeightClass, light_codewords, light_codewords_observed,
    pairwise_error_probability,
};
#[doc(hidden)]
pub use threshold::LimitedEvolution;
pub use threshold::{Ensemble, EnsembleError, ProbabilityThreshold, Threshold, Thresholds};
pub use trapping::{TrappingClass, TrappingError, trapping_sets};

/// The steps of the search for trapping sets, which the `deep` crate takes on its own; no part of
/// the public interface.
#[doc(hidden)]
pub mod search {
    pub use crate::trapping::{KnownSet, Shapes, Shifted, Survey, Surveyor, fingerprint};
}
