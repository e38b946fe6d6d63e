//! The sum-product rule on error probabilities.
//!
//! If one sum of bits is wrong with probability P and another with p, their sum is wrong with
//! probability P (1 - 2p) + p. That is one fused multiply-add of terms that are never negative, so
//! it is accurate where tanh saturates, stays within [0, 1/2] at any weight, and returns exactly
//! 1/2 for an erasure. A forward and a backward sweep leave out each edge in turn.

use fearless_simd::prelude::*;

use super::CheckRule;
use crate::settings::Numbers;
use crate::vector::{exp_negative, flip_sign, ln};

/// The error probability of a message at the clip.
pub(crate) fn least_error(numbers: &Numbers) -> f32 {
    (1.0 / (1.0 + libm::exp(numbers.clip))) as f32
}

/// The rule for messages in the format `Odds`.
#[derive(Clone, Copy)]
pub(crate) struct SumProduct<S: Simd> {
    simd: S,
    /// The error probability of an empty sum: 0, or 1/2 in a silent lane.
    empty: S::f32s,
    least_error: f32,
}

impl<S: Simd> SumProduct<S> {
    pub(crate) fn new(simd: S, numbers: &Numbers) -> Self {
        Self { simd, empty: S::f32s::splat(simd, 0.0), least_error: least_error(numbers) }
    }

    #[inline(always)]
    fn join(sum: S::f32s, error: S::f32s) -> S::f32s {
        sum.mul_add_precise(error.mul_add_precise(-2.0, 1.0), error)
    }
}

impl<S: Simd> CheckRule<S, S::f32s> for SumProduct<S> {
    #[inline(always)]
    fn check(&self, messages: &mut [S::f32s], before: &mut [S::f32s]) {
        let weight = messages.len();
        if weight == 1 {
            messages[0] = self.empty.max(self.least_error);
            return;
        }
        let mut signs = messages[0].to_bits();
        before[1] = messages[0].abs();
        for edge in 1..weight {
            signs ^= messages[edge].to_bits();
            if edge + 1 < weight {
                before[edge + 1] = Self::join(before[edge], messages[edge].abs());
            }
        }
        let last = messages[weight - 1];
        let mut after = last.abs().max(self.empty);
        messages[weight - 1] =
            flip_sign::<S>(before[weight - 1].max(self.empty), signs ^ last.to_bits());
        for edge in (1..weight - 1).rev() {
            let own = messages[edge];
            messages[edge] = flip_sign::<S>(Self::join(before[edge], after), signs ^ own.to_bits());
            after = Self::join(after, own.abs());
        }
        messages[0] = flip_sign::<S>(after, signs ^ messages[0].to_bits());
    }

    #[inline(always)]
    fn silent_in(&self, lanes: S::mask32s) -> Self {
        Self { empty: lanes.select(S::f32s::splat(self.simd, 0.5), self.empty), ..*self }
    }
}

/// The rule for log-likelihood ratios, which it clips and converts there and back. The layered
/// schedule needs this: it keeps running sums, which no probability in f32 could hold.
#[derive(Clone, Copy)]
pub(crate) struct SumProductOnLlrs<S: Simd> {
    inner: SumProduct<S>,
    clip: f32,
}

impl<S: Simd> SumProductOnLlrs<S> {
    pub(crate) fn new(simd: S, numbers: &Numbers) -> Self {
        Self { inner: SumProduct::new(simd, numbers), clip: numbers.clip as f32 }
    }
}

impl<S: Simd> CheckRule<S, S::f32s> for SumProductOnLlrs<S> {
    #[inline(always)]
    fn check(&self, messages: &mut [S::f32s], scratch: &mut [S::f32s]) {
        let simd = self.inner.simd;
        for message in messages.iter_mut() {
            let odds = exp_negative(simd, message.abs().min(self.clip), 0);
            *message = flip_sign::<S>(odds / (odds + 1.0), message.to_bits());
        }
        self.inner.check(messages, scratch);
        for message in messages {
            let odds = (S::f32s::splat(simd, 1.0) - message.abs()) / message.abs();
            *message = flip_sign::<S>(ln(simd, odds), message.to_bits());
        }
    }

    #[inline(always)]
    fn silent_in(&self, lanes: S::mask32s) -> Self {
        Self { inner: self.inner.silent_in(lanes), ..*self }
    }
}
