//! The check rules. A rule sees the messages of one check and nothing of the schedule.

mod min_sum;
mod sum_product;

use fearless_simd::prelude::*;

pub(crate) use min_sum::MinSum;
pub(crate) use sum_product::{SumProduct, SumProductOnLlrs};

pub(crate) trait CheckRule<S: Simd, V: SimdBase<S>>: Copy + Send + 'static {
    /// Clips the messages to a check, one or more, and replaces them by those from it. `scratch` is
    /// as long.
    fn check(&self, messages: &mut [V], scratch: &mut [V]);

    /// The same rule, except that it sends L = 0 in these lanes, where a new frame begins.
    fn silent_in(&self, lanes: V::Mask) -> Self;
}
