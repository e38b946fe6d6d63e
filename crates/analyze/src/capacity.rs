//! The capacities of BPSK over AWGN, of the BSC and of the BEC.
//!
//! At the symbol energy s = Es/N0 = 1 / (2 sigma^2) an LLR is Gaussian with mean 4s and variance 8s,
//! and the capacity is C(s) = 1 - E[log2(1 + e^-L)].

use std::f64::consts::{LN_2, PI};

/// The least Eb/N0, in dB, at which codes of this rate can work with BPSK over AWGN.
///
/// There is none unless the rate lies strictly between 0 and 1.
///
/// ```
/// let limit = ldpc_splice_analyze::shannon_limit(0.5).unwrap();
/// assert!((limit - 0.187).abs() < 0.001);
/// ```
pub fn shannon_limit(rate: f64) -> Option<f64> {
    if !(rate > 0.0 && rate < 1.0) {
        return None;
    }
    // Below this rate the limit is ln 2 to within 1e-5 dB, and 1 - rate would lose its digits.
    let rate = rate.max(1e-6);
    Some(10.0 * libm::log10(energy_with_equivocation(1.0 - rate) / rate))
}

/// The largest probability of an erasure at which codes of this rate can work: 1 - R.
///
/// There is none unless the rate lies strictly between 0 and 1.
pub fn bec_limit(rate: f64) -> Option<f64> {
    (rate > 0.0 && rate < 1.0).then_some(1.0 - rate)
}

/// The largest probability of a flip at which codes of this rate can work: that of entropy 1 - R.
///
/// There is none unless the rate lies strictly between 0 and 1.
pub fn bsc_limit(rate: f64) -> Option<f64> {
    let (redundancy, mut low, mut high) = (bec_limit(rate)?, 0.0, 0.5);
    for _ in 0..60 {
        let p = (low + high) / 2.0;
        let entropy = -(p * libm::log(p) + (1.0 - p) * libm::log1p(-p)) / LN_2;
        *(if entropy < redundancy { &mut low } else { &mut high }) = p;
    }
    Some(high)
}

/// 1 - C(s), which keeps its digits where the capacity is nearly 1.
pub(crate) fn equivocation(energy: f64) -> f64 {
    // The trapezoid rule converges geometrically for a smooth integrand with Gaussian tails.
    const STEP: f64 = 0.1;
    let (mean, deviation) = (4.0 * energy, libm::sqrt(8.0 * energy));
    let term = |index: i32| {
        let z = f64::from(index) * STEP;
        libm::exp(-0.5 * z * z) * libm::log1p(libm::exp(-(mean + deviation * z)))
    };
    (-200..=90).map(term).sum::<f64>() * STEP / (libm::sqrt(2.0 * PI) * LN_2)
}

/// The inverse of [`equivocation`], by bisection on a logarithmic scale.
fn energy_with_equivocation(target: f64) -> f64 {
    let (mut low, mut high) = (1e-9, 60.0);
    for _ in 0..48 {
        let middle = libm::sqrt(low * high);
        *(if equivocation(middle) > target { &mut low } else { &mut high }) = middle;
    }
    high
}
