//! The sum-product threshold: the most noise that ever longer codes of one structure can correct.

mod accelerated;
mod binary;
mod bisection;
mod density;
mod evolution;
mod kernels;
mod limited;
mod reciprocal;
mod stability;
mod structure;

use ldpc_splice_base::{Cancelled, Observer, Silent};
use ldpc_splice_matrix::{Code, Matrix};

use crate::Budget;
use crate::columns::Role;
use density::Densities;
use evolution::{Afterwards, Limits};
use reciprocal::Reciprocal;
use structure::Structure;

pub use limited::LimitedEvolution;

/// The messages that the default budget allows for following slow trials to their end, on each
/// channel. A chain of 256 positions of a (3,6) base takes a few percent of them.
const MESSAGES: u64 = 1_000_000_000;

/// The codes that share a matrix's local structure, as their length grows without bound.
///
/// This is the ensemble of the matrix's protograph. A matrix without one, or with one of more than
/// 1024 unlike edges, stands for its degree distribution instead. A coupled chain may have 65536.
#[derive(Clone, Debug)]
pub struct Ensemble(Structure);

/// Why an ensemble cannot be formed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum EnsembleError {
    #[error("column {column} is punctured or shortened, but the matrix has {n} columns")]
    OutOfRange { column: usize, n: usize },
    #[error("column {column} is both punctured and shortened")]
    PuncturedAndShortened { column: usize },
}

/// The most noise at which the error probability of every column falls below 1e-8, and the stability
/// condition holds.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[non_exhaustive]
pub struct Threshold {
    /// The standard deviation of the noise, for symbols of +-1.
    pub sigma: f64,
    /// Set if the recursion was cut short: the threshold then lies between `sigma` and this.
    pub at_most: Option<f64>,
}

/// The same on a channel that erases or flips bits.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ProbabilityThreshold {
    /// The probability of an erasure or a flip.
    pub p: f64,
    /// Set if the recursion was cut short: the threshold then lies between `p` and this.
    pub at_most: Option<f64>,
}

/// An ensemble's threshold on each channel, where it has one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Thresholds {
    /// On BPSK over AWGN.
    pub awgn: Option<Threshold>,
    /// On the binary erasure channel.
    pub bec: Option<ProbabilityThreshold>,
    /// On the binary symmetric channel.
    pub bsc: Option<ProbabilityThreshold>,
}

impl Threshold {
    /// The same noise as Eb/N0 in dB, for a code of this rate.
    pub fn ebn0_db(self, rate: f64) -> f64 {
        -10.0 * libm::log10(2.0 * rate * self.sigma * self.sigma)
    }
}

impl Ensemble {
    /// The relative precision of a sigma on the grid of LLRs, which is itself off by up to 1e-3.
    const PRECISION: f64 = 1e-4;

    /// The ensemble of a matrix whose `punctured` columns are not sent and whose `shortened` ones are known.
    pub fn new(
        matrix: &Matrix,
        punctured: &[usize],
        shortened: &[usize],
    ) -> Result<Self, EnsembleError> {
        let n = matrix.n();
        if let Some(&column) = punctured.iter().chain(shortened).find(|&&column| column >= n) {
            return Err(EnsembleError::OutOfRange { column, n });
        }
        let roles = Role::of_columns(n, punctured, shortened);
        if let Some(&column) = punctured.iter().find(|&&column| roles[column] != Role::Punctured) {
            return Err(EnsembleError::PuncturedAndShortened { column });
        }
        Ok(Self(Structure::new(matrix, &roles)))
    }

    /// The ensemble of a code as it is sent, with its punctured, shortened and repeated columns.
    pub fn of_code(code: &Code) -> Self {
        Self(Structure::new(code.matrix(), &Role::of_code(code)))
    }

    /// Whether this is the ensemble of a protograph, and not only of a degree distribution.
    pub fn is_protograph(&self) -> bool {
        self.0.is_protograph
    }

    /// Whether the matrix is long and thin like a coupled chain, but only its degree distribution
    /// is analysed. That knows nothing of coupling, so the chain's own threshold may be far better.
    pub fn ignores_coupling(&self) -> bool {
        self.0.is_chain && !self.0.is_protograph
    }

    /// The threshold on BPSK over AWGN by density evolution, as the stage `threshold`. It takes some
    /// 10 ms for a regular code, and seconds for a large irregular protograph or a long coupled chain.
    ///
    /// There is none if some punctured column is never recovered, or if the checks fix every column.
    pub fn awgn_threshold(
        &self,
        budget: Budget,
        observer: &dyn Observer,
    ) -> Result<Option<Threshold>, Cancelled> {
        let limits = self.limits(Self::PRECISION, self.0.density_iterations(), budget);
        bisection::threshold(&self.0, &Densities::new(Densities::awgn), limits, observer)
    }

    /// The thresholds on all three channels. Only a long coupled chain draws much on the budget.
    pub fn thresholds(
        &self,
        budget: Budget,
        observer: &dyn Observer,
    ) -> Result<Thresholds, Cancelled> {
        Ok(Thresholds {
            awgn: self.awgn_threshold(budget, observer)?,
            bec: self.erasure_threshold(budget, observer)?,
            bsc: self.crossover_threshold(budget, observer)?,
        })
    }

    /// The threshold by the reciprocal channel approximation: some hundred times as fast as
    /// [`Self::awgn_threshold`], and usually within 1% of it.
    pub fn approximate_threshold(&self) -> Option<Threshold> {
        self.approximately(self.limits(1e-3, 1000, Budget::default()))
    }

    /// The most noise that the same approximation corrects within 1000 iterations. Its time is
    /// bounded even on a coupled chain, so it serves to rank many codes.
    pub fn threshold_for_ranking(&self) -> Option<Threshold> {
        self.approximately(Limits { precision: 1e-3, plain: 1000, then: Afterwards::Fail })
    }

    fn approximately(&self, limits: Limits) -> Option<Threshold> {
        Silent::complete(|observer| {
            bisection::threshold(&self.0, Reciprocal::shared(), limits, observer)
        })
    }

    /// Plain iterations decide nearly every trial, but are wasted on the many positions of a chain.
    fn limits(&self, precision: f64, plain: usize, budget: Budget) -> Limits {
        let plain = if self.0.is_chain && self.0.is_protograph { 0 } else { plain };
        Limits { precision, plain, then: Afterwards::Accelerate { messages: budget.of(MESSAGES) } }
    }
}
