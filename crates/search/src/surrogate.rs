//! A surrogate for the frame error rate, which serves only to weigh a threshold against a floor.
//!
//! FER = waterfall + floor, with ln waterfall = 3 - (Eb/N0 - threshold) sqrt(n) / 4 in dB. That
//! line fits the paper's PS-H codes, and irregular codes of their size, from FER 1e-2 to 1e-5.

use crate::Search;

/// The failures that a low-weight codeword causes, for each frame that is decoded to it.
pub(crate) const FAILURES_PER_CODEWORD: f64 = 10.0;

/// The fall of ln FER for each dB in the waterfall.
pub(crate) fn slope(search: &Search) -> f64 {
    (search.start.sent() as f64).sqrt() / 4.0
}

/// ln FER of a code with this threshold in dB and this floor. It may exceed 0, so that it still
/// ranks codes that always fail.
pub(crate) fn log_fer(search: &Search, threshold: f64, floor: f64) -> f64 {
    let waterfall = 3.0 - slope(search) * (search.ebn0.db() - threshold);
    let (one, other) = (waterfall, libm::log(floor));
    one.max(other) + libm::log1p(libm::exp(-(one - other).abs()))
}

/// The noise at an Eb/N0, for a code of this rate.
pub(crate) fn sigma(ebn0_db: f64, rate: f64) -> f64 {
    (2.0 * rate * libm::exp10(ebn0_db / 10.0)).sqrt().recip()
}
