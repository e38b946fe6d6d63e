//! A search for spliced LDPC codes with a low frame error rate at one Eb/N0.
//!
//! A [`Search`] generates many [`Design`]s from a start, screens them by girth, threshold, cycles
//! and low-weight codewords, and compares the best by successive halving on common noise. It then
//! measures the winner on new noise. The result depends on the search alone, not on the threads or
//! the CPU.
//!
//! [`Search::for_rate`] also chooses the protograph, with punctured columns and parity columns of
//! weight 1. A [`FloorDemand`] adds the elimination of trapping sets, and [`Stores`] let a search
//! resume.
//!
//! ```
//! use ldpc_splice_base::Silent;
//! use ldpc_splice_search::{Design, Search, Stores};
//! use ldpc_splice_simulate::EbN0;
//!
//! let mut search = Search::new(Design::of_size(256, 128)?, EbN0::from_db(2.5)?);
//! (search.min_k, search.candidates, search.entrants, search.frames) = (128, 8, 2, 5000);
//!
//! let outcome = search.find(&mut Stores::in_memory(), &Silent)?;
//! let code = outcome.winner.code()?;
//! assert!(code.n() == 256 && code.k() >= 128 && code.matrix().girth() >= Some(6));
//! assert_eq!(outcome.measured.map(|counts| counts.frame_errors), Some(100));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod candidate;
mod compat;
mod context;
mod cycle_costs;
mod demands;
mod descent;
mod design;
mod elimination;
mod error;
mod floor;
mod generate;
mod halving;
mod journal;
mod minors;
mod patterns;
mod progress;
mod protograph;
mod random;
mod rate_matching;
mod redundancy;
mod screen;
mod search;
mod settings;
mod stores;
mod surrogate;
#[cfg(test)]
mod tests;
mod version_1;

pub use compat::*;
pub use design::{Design, describe};
pub use error::Error;
pub use search::Outcome;
pub use settings::{FloorDemand, Search, Vary};
pub use stores::Stores;
