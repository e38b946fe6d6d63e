//! The sum-product rule on error probabilities.
//!
//! If one sum of bits is wrong with probability P and another with p, their sum is wrong with
//! probability P (1 - 2p) + p. That is one fused multiply-add of terms that are never negative, so
//! it is accurate where tanh saturates, stays within [0, 1/2] at any weight, and returns exactly
//! 1/2 for an erasure. The edges are joined in pairs, and a forward and a backward sweep leave out
//! each pair in turn.

use fearless_simd::prelude::*;

use super::CheckRule;
use crate::settings::Numbers;
use crate::vector::{exp_negative, flip_sign, ln};

/// The rule for messages in the format `Odds`.
#[derive(Clone, Copy)]
pub(crate) struct SumProduct<S: Simd> {
    simd: S,
    /// The error probability of a message at the clip; 1/2 in a silent lane.
    least_error: S::f32s,
}

impl<S: Simd> SumProduct<S> {
    pub(crate) fn new(simd: S, numbers: &Numbers) -> Self {
        let least_error = (1.0 / (1.0 + libm::exp(numbers.clip))) as f32;
        Self { simd, least_error: S::f32s::splat(simd, least_error) }
    }

    /// Positive floats are ordered as their bits, and integer units have more ports.
    #[inline(always)]
    fn error(&self, message: S::f32s) -> S::f32s {
        message.abs().bitcast::<S::i32s>().max(self.least_error.bitcast::<S::i32s>()).bitcast()
    }

    #[inline(always)]
    fn join(sum: Option<S::f32s>, error: S::f32s) -> S::f32s {
        match sum {
            Some(sum) => sum.mul_add_precise(error.mul_add_precise(-2.0, 1.0), error),
            None => error,
        }
    }
}

impl<S: Simd> CheckRule<S, S::f32s> for SumProduct<S> {
    #[inline(always)]
    fn check(&self, messages: &mut [S::f32s], scratch: &mut [S::f32s]) {
        let (pairs, odd) = messages.as_chunks_mut::<2>();
        let scratch = &mut scratch.as_chunks_mut::<2>().0[..pairs.len()];
        let (mut before, mut after, mut signs) = (None, None, S::u32s::splat(self.simd, 0));
        for index in 0..pairs.len() {
            let [a, b] = pairs[index];
            let both = Self::join(Some(self.error(a)), self.error(b));
            scratch[index] = [both, before.unwrap_or(both)];
            before = Some(Self::join(before, both));
            signs ^= a.to_bits() ^ b.to_bits();
        }
        if let [last] = odd {
            let own = *last;
            *last = flip_sign::<S>(before.unwrap_or(self.least_error), signs);
            (after, signs) = (Some(self.error(own)), signs ^ own.to_bits());
        }
        for index in (0..pairs.len()).rev() {
            let ([a, b], [both, before]) = (pairs[index], scratch[index]);
            let others = if index == 0 { after } else { Some(Self::join(after, before)) };
            pairs[index] = [
                flip_sign::<S>(Self::join(others, self.error(b)), signs ^ a.to_bits()),
                flip_sign::<S>(Self::join(others, self.error(a)), signs ^ b.to_bits()),
            ];
            after = Some(Self::join(after, both));
        }
    }

    #[inline(always)]
    fn silent_in(&self, lanes: S::mask32s) -> Self {
        let half = S::f32s::splat(self.simd, 0.5);
        Self { least_error: lanes.select(half, self.least_error), ..*self }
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
