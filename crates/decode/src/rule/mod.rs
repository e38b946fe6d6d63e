//! The kernels of the check rules. Each has a plain twin in `reference/rules.rs`.

mod min_sum;
mod sum_product;

use fearless_simd::Simd;

use crate::kinds::{Arithmetic, Rule};
use crate::parameters::Parameters;
use crate::schedule::{Kernel, Scheduled};

/// The arithmetic is one that the rule goes with, and never `f64`, which has no kernels.
pub(crate) fn kernel<S: Simd>(
    simd: S,
    rule: Rule,
    scheduled: Scheduled,
    arithmetic: Arithmetic,
    parameters: &Parameters,
) -> Box<dyn Kernel> {
    match rule {
        Rule::SumProduct => sum_product::kernel(simd, scheduled, parameters),
        // In Gallager's decoder B (Low-Density Parity-Check Codes, 1963), a variable sends the
        // majority of its other checks' bits, and its channel bit if they tie. Let a check's bit be
        // +-2 and the channel's +-1: that majority is then the sign of a plain sum. A check sends
        // the product of the other signs, which is min-sum with a clip of 1 and a scale of 2.
        Rule::MinSum | Rule::GallagerB => min_sum::kernel(simd, scheduled, arithmetic, parameters),
    }
}
