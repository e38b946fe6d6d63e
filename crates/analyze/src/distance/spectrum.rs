//! What a search found, and the error floor that it implies.

use std::collections::BTreeMap;

use ldpc_splice_matrix::Code;

use super::orbits::Orbits;
use crate::columns::Role;
use crate::sets::{shift, shifted};

/// The probability Q(sqrt(`weight`) / `sigma`) that a word which differs from the true one in
/// `weight` sent bits is the likelier of the two, for symbols of +-1 in Gaussian noise.
///
/// ```
/// // Q(2)
/// assert!((ldpc_splice_analyze::pairwise_error_probability(4, 1.0) - 0.02275).abs() < 1e-6);
/// ```
pub fn pairwise_error_probability(weight: usize, sigma: f64) -> f64 {
    0.5 * libm::erfc(libm::sqrt(0.5 * weight as f64) / sigma)
}

/// The low-weight codewords that a search met. Lighter ones, and more of each weight, may exist.
#[derive(Clone, Debug, PartialEq)]
pub struct LightCodewords {
    lightest: Vec<usize>,
    spectrum: Vec<WeightClass>,
    /// The number of ones that are sent -> the words, and the ones in their messages and in all.
    by_sent_weight: BTreeMap<usize, Tally>,
    k: usize,
    n: usize,
}

/// The words found of one weight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WeightClass {
    /// The ones in each word, punctured columns included.
    pub weight: usize,
    /// The distinct words, with all their quasi-cyclic shifts.
    pub count: u64,
    /// The mean number of ones on the encoder's information set.
    pub mean_information_weight: f64,
}

/// Error rates that no better decoder would remove.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Floor {
    /// Frame errors for each frame.
    pub fer: f64,
    /// Errors for each information bit.
    pub ber: f64,
    /// Errors for each of the n bits of a codeword.
    pub codeword_ber: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Tally {
    words: u64,
    information: u64,
    ones: u64,
}

impl Tally {
    fn add(&mut self, information: u64, ones: usize) {
        self.ones += ones as u64;
        self.words += 1;
        self.information += information;
    }
}

impl LightCodewords {
    /// Expands the orbits, without the shifts that reach a shortened column.
    pub(super) fn new(code: &Code, roles: &[Role], orbits: &Orbits) -> Self {
        let mut in_message = vec![false; code.n()];
        code.encoder().information_set().iter().for_each(|&column| in_message[column] = true);
        let (mut lightest, mut spectrum) = (Vec::new(), Vec::new());
        let mut by_sent_weight = BTreeMap::<usize, Tally>::new();
        for (&weight, supports) in &orbits.by_weight {
            let mut tally = Tally::default();
            for support in supports {
                for by in orbits.distinct_shifts(support) {
                    let (mut sent, mut information, mut is_shortened) = (0, 0, false);
                    for &column in support {
                        let column = shift(column, by, orbits.lift) as usize;
                        sent += roles[column].copies() as usize;
                        is_shortened |= roles[column] == Role::Shortened;
                        information += u64::from(in_message[column]);
                    }
                    if is_shortened {
                        continue;
                    }
                    if lightest.is_empty() {
                        lightest
                            .extend(shifted(support, by, orbits.lift).iter().map(|&j| j as usize));
                    }
                    tally.add(information, weight);
                    by_sent_weight.entry(sent).or_default().add(information, weight);
                }
            }
            let mean_information_weight = tally.information as f64 / tally.words as f64;
            spectrum.push(WeightClass { weight, count: tally.words, mean_information_weight });
        }
        Self { lightest, spectrum, by_sent_weight, k: code.k(), n: code.n() }
    }

    /// Takes in the words of another search, for each number of ones sent of which it found more.
    pub(super) fn absorb(&mut self, other: Self) {
        for (sent, tally) in other.by_sent_weight {
            let known = self.by_sent_weight.entry(sent).or_default();
            if tally.words > known.words {
                *known = tally;
            }
        }
    }

    /// The fewest ones that any word found sends, each repeated bit as often as it is sent: an
    /// upper bound on the minimum distance over the channel.
    pub fn sent_weight(&self) -> usize {
        self.by_sent_weight.keys().next().copied().unwrap_or(0)
    }

    /// The weight of the lightest word: an upper bound on the minimum distance.
    pub fn weight(&self) -> usize {
        self.lightest.len()
    }

    /// The columns of the lightest word's ones, rising.
    pub fn support(&self) -> &[usize] {
        &self.lightest
    }

    /// The lightest weights found, rising: at least one and at most four.
    pub fn spectrum(&self) -> &[WeightClass] {
        &self.spectrum
    }

    /// The union bound over these words at the noise `sigma`, for symbols of +-1.
    ///
    /// It sums each word's [`pairwise_error_probability`], and estimates the error rates of a
    /// maximum-likelihood decoder where it is well below 1.
    pub fn floor(&self, sigma: f64) -> Floor {
        let (mut frames, mut bits, mut ones) = (0.0, 0.0, 0.0);
        for (&weight, tally) in &self.by_sent_weight {
            let pairwise = pairwise_error_probability(weight, sigma);
            frames += tally.words as f64 * pairwise;
            bits += tally.information as f64 * pairwise;
            ones += tally.ones as f64 * pairwise;
        }
        let [ber, codeword_ber] = [bits / self.k as f64, ones / self.n as f64].map(|r| r.min(0.5));
        Floor { fer: frames.min(1.0), ber, codeword_ber }
    }
}
