//! Released items that have been replaced. Nothing else in the project uses them.

use ldpc_splice_base::Observer;
use ldpc_splice_matrix::Matrix;

use crate::error::Result;
use crate::{Protograph, QcPeg, greedy_gcd};

/// The released form of [`greedy_gcd`].
#[deprecated(note = "use `greedy_gcd`")]
pub fn gcd_observed(
    rows: usize,
    columns: usize,
    lift: usize,
    observer: &dyn Observer,
) -> Result<Matrix> {
    greedy_gcd(rows, columns, lift, observer)
}

impl Protograph {
    /// The released form of [`Self::grow`].
    #[deprecated(note = "use `grow`")]
    pub fn build_observed(&self, seed: u64, observer: &dyn Observer) -> Result<Matrix> {
        self.grow(seed, observer)
    }
}

impl QcPeg {
    /// The released form of [`Self::grow`].
    #[deprecated(note = "use `grow`")]
    pub fn build_observed(&self, seed: u64, observer: &dyn Observer) -> Result<Matrix> {
        self.grow(seed, observer)
    }
}
