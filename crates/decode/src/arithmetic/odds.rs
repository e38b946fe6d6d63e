//! Probabilities in f32, so that an iteration of sum-product needs no exp, ln or tanh.
//!
//! A message is the probability that its likelier bit is wrong, p = 1 / (1 + e^|L|), with the sign
//! of L. A variable multiplies the probabilities of 0 and those of 1 apart, and divides once for
//! each edge. Both bit values go through the same operations, so rounding favours neither.

use fearless_simd::prelude::*;

use super::Format;
use crate::memory::load;
use crate::settings::Numbers;
use crate::vector::{MANTISSA_BITS, exp_negative, flip_sign};

/// A product starts at 2^TOP, which leaves it room to fall by e^174. A message costs at most e^34
/// and the channel e^68. With four messages the smaller side can underflow, but only where every
/// outgoing message is clipped anyway.
const TOP: u32 = 126;
const TOP_BITS: u32 = (127 + TOP) << MANTISSA_BITS;
const MANTISSA: u32 = (1 << MANTISSA_BITS) - 1;
/// Odds beyond 2^99 exceed twice the clip, so every message that follows from them is clipped.
/// Holding a posterior there keeps subnormal numbers, which are slow, out of the divisions.
const WIDEST_ODDS: i32 = 99;

#[derive(Clone, Copy)]
pub(crate) struct Odds<S> {
    simd: S,
    channel_limit: f32,
}

/// Numbers in the ratio of the probabilities of 0 and of 1, apart from their signs.
#[derive(Clone, Copy)]
pub(crate) struct Pair<V> {
    zero: V,
    one: V,
}

impl<S: Simd> Odds<S> {
    pub(crate) fn new(simd: S, numbers: &Numbers) -> Self {
        Self { simd, channel_limit: numbers.channel_limit as f32 }
    }

    /// Gives |signed| to the bit that its sign speaks against, and to the other bit `negative`
    /// or `positive`; `zero` comes out negative. As a signed integer a negative float is below any
    /// positive one, and as an unsigned integer above, so a minimum chooses at less cost than a blend.
    #[inline(always)]
    fn pair(signed: S::f32s, negative: S::f32s, positive: S::f32s) -> Pair<S::f32s> {
        Pair {
            zero: signed.bitcast::<S::i32s>().min(negative.bitcast::<S::i32s>()).bitcast(),
            one: S::f32s::from_bits(signed.to_bits().min(positive.to_bits())),
        }
    }

    #[inline(always)]
    fn channel_pair(&self, channel: S::f32s) -> Pair<S::f32s> {
        let top = S::f32s::splat(self.simd, f32::from_bits(TOP_BITS));
        Self::pair(channel, -top, top)
    }

    #[inline(always)]
    fn message_pair(message: S::f32s) -> Pair<S::f32s> {
        Self::pair(message, message - 1.0, message + 1.0)
    }

    /// Both sides of the result are positive.
    #[inline(always)]
    fn times(mut product: Pair<S::f32s>, messages: &[S::f32s]) -> Pair<S::f32s> {
        for &message in messages {
            let factor = Self::message_pair(message);
            product = Pair { zero: product.zero * factor.zero, one: product.one * factor.one };
        }
        Pair { zero: product.zero.abs(), ..product }
    }

    #[inline(always)]
    fn narrowed(product: Pair<S::f32s>) -> Pair<S::f32s> {
        let (zero, one) = (product.zero.bitcast::<S::i32s>(), product.one.bitcast::<S::i32s>());
        let widest = WIDEST_ODDS << MANTISSA_BITS;
        Pair { zero: zero.max(one - widest).bitcast(), one: one.max(zero - widest).bitcast() }
    }

    /// The product of any number of messages, with the exponent carried apart.
    #[inline(always)]
    fn times_many(&self, channel: Pair<S::f32s>, messages: &[S::f32s]) -> Pair<S::f32s> {
        let mut exponent = S::i32s::splat(self.simd, 0);
        let mut product = Self::rescale(Self::times(channel, &messages[..3]), &mut exponent);
        for group in messages[3..].chunks(5) {
            product = Self::rescale(Self::times(product, group), &mut exponent);
        }
        let lead = exponent.min(WIDEST_ODDS + 1).max(-WIDEST_ODDS - 1) << MANTISSA_BITS;
        Pair {
            zero: (product.zero.bitcast::<S::i32s>() + lead.min(0)).bitcast(),
            one: (product.one.bitcast::<S::i32s>() - lead.max(0)).bitcast(),
        }
    }

    /// Moves the exponents out of a product, adding their difference to `exponent`.
    #[inline(always)]
    fn rescale(product: Pair<S::f32s>, exponent: &mut S::i32s) -> Pair<S::f32s> {
        let (zero, one) = (product.zero.to_bits(), product.one.to_bits());
        *exponent += ((zero >> MANTISSA_BITS) - (one >> MANTISSA_BITS)).bitcast::<S::i32s>();
        Pair {
            zero: S::f32s::from_bits((zero & MANTISSA) | TOP_BITS),
            one: S::f32s::from_bits((one & MANTISSA) | TOP_BITS),
        }
    }

    /// The smaller part of the sum, signed, from a positive `zero` and a negative `one`.
    #[inline(always)]
    fn message(zero: S::f32s, one: S::f32s) -> S::f32s {
        (zero + one).bitcast::<S::i32s>().simd_lt(0).select(zero, one) / (one - zero)
    }
}

impl<S: Simd> Format<S> for Odds<S> {
    type Element = f32;
    type Vector = S::f32s;
    type Belief = Pair<S::f32s>;

    /// 2^TOP e^-|L|, with the sign of L.
    #[inline(always)]
    fn channel(&self, llrs: &[f32]) -> S::f32s {
        let llr: S::f32s = load(self.simd, llrs, 0);
        flip_sign::<S>(
            exp_negative(self.simd, llr.abs().min(self.channel_limit), TOP),
            llr.to_bits(),
        )
    }

    #[inline(always)]
    fn first(&self, channel: S::f32s) -> (S::f32s, Self::Belief) {
        let belief = Self::times(self.channel_pair(channel), &[]);
        (Self::message(belief.zero, -belief.one), belief)
    }

    #[inline(always)]
    fn variable(&self, channel: S::f32s, messages: &mut [S::f32s]) -> Self::Belief {
        let channel = self.channel_pair(channel);
        let belief = match messages.len() {
            0..=4 => Self::narrowed(Self::times(channel, messages)),
            _ => self.times_many(channel, messages),
        };
        for message in messages {
            // Crosswise, a product takes an edge's own factor out of the ratio.
            let own = Self::message_pair(*message);
            *message = Self::message(belief.zero * own.one, belief.one * own.zero);
        }
        belief
    }

    #[inline(always)]
    fn lead(&self, belief: Self::Belief) -> S::f32s {
        belief.zero - belief.one
    }

    fn llr(&self, belief: Self::Belief, lane: usize) -> f64 {
        libm::log(f64::from(belief.zero[lane]) / f64::from(belief.one[lane]))
    }
}
