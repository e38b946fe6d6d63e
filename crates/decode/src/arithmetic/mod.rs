//! The number formats of the kernels, each with its variable node.

mod fixed;
mod float;
mod odds;
mod wide_odds;

use bytemuck::Pod;
use fearless_simd::prelude::*;

use crate::parameters::Correction;
pub(crate) use fixed::{Fixed8, Fixed16};
pub(crate) use float::Float;
pub(crate) use odds::Odds;
pub(crate) use wide_odds::{WideOdds, extra_exponent_bits};

/// A way to hold what is known of a bit in each lane of a vector.
pub(crate) trait Format<S: Simd>: Copy + Send + 'static {
    type Element: Pod + Send;
    type Vector: SimdBase<S, Element = Self::Element>;
    /// The value of a bit that is certainly 0: no clip lies above it.
    const CERTAIN: Self::Element;

    /// Converts the first vector's worth of these log-likelihood ratios.
    fn channel(&self, llrs: &[f32]) -> Self::Vector;
}

/// The variable node of the layered schedule. A sum has the sign of its log-likelihood ratio.
pub(crate) trait RunningSum<S: Simd>: Format<S> {
    type MessageElement: Pod + Send;
    type Message: SimdBase<S, Element = Self::MessageElement>;
    /// What the message to a check does not tell of the sum without that check.
    type Rest: Copy + Send;
    /// The message of L = 0.
    const NO_MESSAGE: Self::MessageElement;

    /// The message to a check whose last one was `old`.
    fn take_out(&self, sum: Self::Vector, old: Self::Message) -> (Self::Message, Self::Rest);

    /// The sum with the check's `new` message, and the part of that which the sum has absorbed.
    fn put_in(
        &self,
        input: Self::Message,
        rest: Self::Rest,
        new: Self::Message,
    ) -> (Self::Vector, Self::Message);

    fn llr_of_sum(&self, sum: Self::Element) -> f64;
}

/// The variable node of the flooding schedule.
pub(crate) trait MessageFormat<S: Simd>: Format<S> {
    /// A posterior.
    type Belief: Copy + Send;
    /// The message of L = 0.
    const SILENCE: Self::Element;

    /// What `variable` sends on each edge, and returns, when no check has spoken yet.
    fn first(&self, channel: Self::Vector) -> (Self::Vector, Self::Belief);

    /// Replaces the messages from a variable's checks by those to them.
    fn variable(&self, channel: Self::Vector, messages: &mut [Self::Vector]) -> Self::Belief;

    /// A number with the sign of the posterior's log-likelihood ratio.
    fn posterior_sign(&self, belief: Self::Belief) -> Self::Vector;

    fn llr(&self, belief: Self::Belief, lane: usize) -> f64;
}

/// A format whose numbers are log-likelihood ratios, so that a variable adds.
pub(crate) trait Additive<S: Simd>:
    MessageFormat<S, Belief = <Self as Format<S>>::Vector>
    + RunningSum<
        S,
        Message = <Self as Format<S>>::Vector,
        MessageElement = <Self as Format<S>>::Element,
    >
{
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

    /// Sets one lane's scale and offset, since frames in lanes are at different iterations.
    fn set_correction(&mut self, lane: usize, correction: Correction);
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

/// The variable nodes of an additive format, which must have a field `step`.
macro_rules! additive_format {
    ($name:ident, $element:ty) => {
        impl<S: Simd> super::MessageFormat<S> for $name<S> {
            type Belief = Self::Vector;
            const SILENCE: $element = 0 as $element;

            #[inline(always)]
            fn first(&self, channel: Self::Vector) -> (Self::Vector, Self::Vector) {
                (channel, channel)
            }

            #[inline(always)]
            fn variable(
                &self,
                channel: Self::Vector,
                messages: &mut [Self::Vector],
            ) -> Self::Vector {
                super::add_up(self, channel, messages)
            }

            #[inline(always)]
            fn posterior_sign(&self, belief: Self::Vector) -> Self::Vector {
                belief
            }

            fn llr(&self, belief: Self::Vector, lane: usize) -> f64 {
                f64::from(belief[lane]) * self.step
            }
        }

        impl<S: Simd> super::RunningSum<S> for $name<S> {
            type MessageElement = $element;
            type Message = Self::Vector;
            type Rest = ();
            const NO_MESSAGE: $element = 0 as $element;

            #[inline(always)]
            fn take_out(&self, sum: Self::Vector, old: Self::Vector) -> (Self::Vector, ()) {
                (self.subtract(sum, old), ())
            }

            #[inline(always)]
            fn put_in(
                &self,
                input: Self::Vector,
                (): (),
                new: Self::Vector,
            ) -> (Self::Vector, Self::Vector) {
                let sum = self.add(input, new);
                (sum, self.absorbed(input, new, sum))
            }

            fn llr_of_sum(&self, sum: $element) -> f64 {
                f64::from(sum) * self.step
            }
        }
    };
}
use additive_format;
