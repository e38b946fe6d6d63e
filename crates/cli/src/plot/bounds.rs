//! What follows from a formula: uncoded BPSK, the Shannon limit, and the floor of light codewords.

use std::collections::BTreeMap;

use crate::results::{Curve, Measure};

/// Q(sqrt(2 energy Eb/N0)): how often noise crosses to a word at a distance of so many Eb.
fn pairwise_error(energy: f64, ebn0_db: f64) -> f64 {
    0.5 * libm::erfc(libm::sqrt(energy * libm::exp10(ebn0_db / 10.0)))
}

pub(super) fn uncoded_ber(ebn0_db: f64) -> f64 {
    pairwise_error(1.0, ebn0_db)
}

/// The limit of the code's true rate, on the Eb/N0 scale of the rate that set the noise.
pub(super) fn shannon_limit(curve: &Curve) -> Option<f64> {
    let true_rate = curve.setup.k as f64 / curve.setup.sent as f64;
    let limit = ldpc_splice_analyze::shannon_limit(true_rate)?;
    Some(limit + 10.0 * libm::log10(true_rate / curve.rate))
}

/// The part of the union bound that a code's lightest known codewords make up.
#[derive(Clone, Debug)]
pub(crate) struct Floor {
    name: String,
    /// n, the bits sent, and k.
    size: [usize; 3],
    /// By the weight on the bits sent.
    terms: BTreeMap<usize, Term>,
}

/// Sums over the codewords of one weight.
#[derive(Clone, Copy, Debug, Default)]
struct Term {
    words: f64,
    ones: f64,
}

impl Floor {
    /// Whether the curve is of this floor's code, as far as a CSV can tell.
    pub(crate) fn belongs_to(&self, curve: &Curve) -> bool {
        let setup = &curve.setup;
        setup.code == self.name && [setup.n, setup.sent, setup.k] == self.size
    }

    /// Whether no codeword is known.
    pub(crate) fn is_empty(&self) -> bool {
        self.terms.is_empty()
    }

    /// The sum of A_w Q(sqrt(2 w R Eb/N0)); for BER, each word counts by the share of its ones.
    pub(super) fn at(&self, curve: &Curve, measure: Measure, ebn0_db: f64) -> f64 {
        let term = |(&weight, term): (&usize, &Term)| {
            let factor = match measure {
                Measure::Fer => term.words,
                Measure::Ber => term.ones / curve.setup.n as f64,
            };
            factor * pairwise_error(weight as f64 * curve.rate, ebn0_db)
        };
        self.terms.iter().map(term).sum()
    }
}
