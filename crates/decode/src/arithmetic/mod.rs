//! The number formats of the kernels, each with its variable node.

mod fixed;
mod float;
mod odds;

use bytemuck::Pod;
use fearless_simd::prelude::*;

pub(crate) use fixed::{Fixed8, Fixed16};
pub(crate) use float::Float;
pub(crate) use odds::Odds;

/// A way to hold messages in vectors.
pub(crate) trait Format<S: Simd>: Copy + Send + 'static {
    type Element: Pod + Send + From<i8>;
    type Vector: SimdBase<S, Element = Self::Element>;
    /// A posterior.
    type Belief: Copy;

    /// Converts the first vector's worth of these log-likelihood ratios.
    fn channel(&self, llrs: &[f32]) -> Self::Vector;

    /// What `variable` sends on each edge, and returns, when no check has spoken yet.
    fn first(&self, channel: Self::Vector) -> (Self::Vector, Self::Belief);

    /// Replaces the messages from a variable's checks by those to them.
    fn variable(&self, channel: Self::Vector, messages: &mut [Self::Vector]) -> Self::Belief;

    /// A number with the sign of the posterior's log-likelihood ratio.
    fn lead(&self, belief: Self::Belief) -> Self::Vector;

    fn llr(&self, belief: Self::Belief, lane: usize) -> f64;
}

/// A format whose numbers are log-likelihood ratios, so that a variable adds.
pub(crate) trait Additive<S: Simd>: Format<S, Belief = <Self as Format<S>>::Vector> {
    /// A number, in steps if the format has them, in every lane.
    fn constant(&self, value: f64) -> Self::Vector;

    fn add(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn subtract(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The part of `message` that got into `sum`, which is `add(before, message)`.
    fn absorbed(
        &self,
        before: Self::Vector,
        message: Self::Vector,
        sum: Self::Vector,
    ) -> Self::Vector;

    /// A value whose sign is the product of the two signs.
    fn sign_product(&self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn with_sign(&self, magnitude: Self::Vector, sign: Self::Vector) -> Self::Vector;

    /// max(scale x magnitude - offset, 0).
    fn correct(&self, magnitude: Self::Vector) -> Self::Vector;
}

/// The variable node of every additive format: the sum in edge order, less each edge's own term.
#[inline(always)]
fn add_up<S: Simd, A: Additive<S>>(
    format: &A,
    channel: A::Vector,
    messages: &mut [A::Vector],
) -> A::Vector {
    let mut sum = channel;
    for &message in messages.iter() {
        sum = format.add(sum, message);
    }
    for message in messages {
        *message = format.subtract(sum, *message);
    }
    sum
}

/// The items of [`Format`] that are alike in every additive format.
macro_rules! additive_format {
    () => {
        type Belief = Self::Vector;

        #[inline(always)]
        fn first(&self, channel: Self::Vector) -> (Self::Vector, Self::Vector) {
            (channel, channel)
        }

        #[inline(always)]
        fn variable(&self, channel: Self::Vector, messages: &mut [Self::Vector]) -> Self::Vector {
            super::add_up(self, channel, messages)
        }

        #[inline(always)]
        fn lead(&self, belief: Self::Vector) -> Self::Vector {
            belief
        }

        fn llr(&self, belief: Self::Vector, lane: usize) -> f64 {
            f64::from(belief[lane]) * self.step
        }
    };
}
use additive_format;
