//! The min-sum rule: each edge gets the least magnitude on the other edges, scaled and offset.

use fearless_simd::prelude::*;

use super::CheckRule;
use crate::arithmetic::Additive;
use crate::settings::Numbers;

#[derive(Clone, Copy)]
pub(crate) struct MinSum<S: Simd, A: Additive<S>> {
    format: A,
    /// Where the search for a minimum starts, which clips the inputs for free.
    clip: A::Vector,
}

impl<S: Simd, A: Additive<S>> MinSum<S, A> {
    pub(crate) fn new(format: A, numbers: &Numbers) -> Self {
        Self { format, clip: format.constant(numbers.clip) }
    }
}

impl<S: Simd, A: Additive<S>> CheckRule<S, A::Vector> for MinSum<S, A> {
    #[inline(always)]
    fn check(&self, messages: &mut [A::Vector], _: &mut [A::Vector]) {
        let format = &self.format;
        let (mut least, mut second, mut signs) = (self.clip, self.clip, format.constant(0.0));
        for &message in messages.iter() {
            second = second.min(least.max(message.abs()));
            least = least.min(message.abs());
            signs = format.sign_product(signs, message);
        }
        let (for_others, for_least) = (format.correct(least), format.correct(second));
        for message in messages {
            let magnitude = message.abs().simd_eq(least).select(for_least, for_others);
            *message = format.with_sign(magnitude, format.sign_product(signs, *message));
        }
    }

    #[inline(always)]
    fn silent_in(&self, lanes: <A::Vector as SimdBase<S>>::Mask) -> Self {
        Self { clip: lanes.select(self.format.constant(0.0), self.clip), ..*self }
    }
}
