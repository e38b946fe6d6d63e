//! The min-sum rule: each edge gets the least magnitude on the other edges, scaled and offset.

use fearless_simd::prelude::*;
use ldpc_splice_base::bits::set_bits;

use crate::arithmetic::{Additive, Fixed8, Fixed16, Float};
use crate::kinds::Arithmetic;
use crate::parameters::{Correction, Parameters};
use crate::schedule::{CheckRule, Edges, FloodingRule, Kernel, Scheduled};

pub(super) fn kernel<S: Simd>(
    simd: S,
    scheduled: Scheduled,
    arithmetic: Arithmetic,
    parameters: &Parameters,
) -> Box<dyn Kernel> {
    match arithmetic {
        Arithmetic::I8 => in_format(simd, scheduled, Fixed8::new(simd, parameters), parameters),
        Arithmetic::I16 => in_format(simd, scheduled, Fixed16::new(simd, parameters), parameters),
        Arithmetic::F32 | Arithmetic::F64 => {
            in_format(simd, scheduled, Float::new(simd, parameters), parameters)
        }
    }
}

fn in_format<S: Simd, A: Additive<S>>(
    simd: S,
    scheduled: Scheduled,
    format: A,
    parameters: &Parameters,
) -> Box<dyn Kernel> {
    let mut rule = MinSum { format, clip: format.constant(parameters.clip) };
    rule.correct_lanes(u64::MAX, parameters.corrections[0]);
    scheduled.kernel(simd, (format, rule), (format, rule))
}

#[derive(Clone, Copy)]
struct MinSum<S: Simd, A: Additive<S>> {
    format: A,
    /// Where the search for a minimum starts, which clips the inputs for free.
    clip: A::Vector,
}

/// What a check has heard so far.
struct Heard<V> {
    least: V,
    second: V,
    /// Its sign is the product of all signs.
    signs: V,
}

/// The messages for a positive input: to an edge that has the least magnitude, and to the others.
struct Answers<V> {
    least: V,
    for_least: V,
    for_others: V,
}

impl<S: Simd, A: Additive<S>> MinSum<S, A> {
    #[inline(always)]
    fn nothing(&self) -> Heard<A::Vector> {
        Heard { least: self.clip, second: self.clip, signs: self.format.constant(0.0) }
    }

    #[inline(always)]
    fn hear(&self, heard: &mut Heard<A::Vector>, input: A::Vector) {
        heard.second = heard.second.min(heard.least.max(input.abs()));
        heard.least = heard.least.min(input.abs());
        heard.signs = self.format.sign_product(heard.signs, input);
    }

    #[inline(always)]
    fn answers(&self, Heard { least, second, signs }: Heard<A::Vector>) -> Answers<A::Vector> {
        let format = &self.format;
        let for_least = format.with_sign(format.correct(second), signs);
        Answers { least, for_least, for_others: format.with_sign(format.correct(least), signs) }
    }

    #[inline(always)]
    fn answer(&self, answers: &Answers<A::Vector>, input: A::Vector) -> A::Vector {
        let is_least = input.abs().simd_eq(answers.least);
        self.format.with_sign(is_least.select(answers.for_least, answers.for_others), input)
    }
}

impl<S: Simd, A: Additive<S>> FloodingRule<S, A::Vector> for MinSum<S, A> {
    #[inline(always)]
    fn silent_in(&self, lanes: <A::Vector as SimdBase<S>>::Mask) -> Self {
        Self { clip: lanes.select(self.format.constant(0.0), self.clip), ..*self }
    }
}

impl<S: Simd, A: Additive<S>> CheckRule<S, A::Vector> for MinSum<S, A> {
    #[inline(always)]
    fn check(&self, messages: &mut [A::Vector], _: &mut [A::Vector]) {
        let mut heard = self.nothing();
        for &message in messages.iter() {
            self.hear(&mut heard, message);
        }
        let answers = self.answers(heard);
        for message in messages {
            *message = self.answer(&answers, *message);
        }
    }

    /// Two sweeps in place of four.
    #[inline(always)]
    fn relay(
        &self,
        edges: &mut impl Edges<A::Vector>,
        inputs: &mut [A::Vector],
        _: &mut [A::Vector],
    ) {
        let mut heard = self.nothing();
        for (edge, input) in inputs.iter_mut().enumerate() {
            *input = edges.read(edge);
            self.hear(&mut heard, *input);
        }
        let answers = self.answers(heard);
        for (edge, &input) in inputs.iter().enumerate() {
            edges.write(edge, input, self.answer(&answers, input));
        }
    }

    fn correct_lanes(&mut self, lanes: u64, correction: Correction) {
        let lanes = set_bits(lanes).take_while(|&lane| lane < A::Vector::LEN);
        lanes.for_each(|lane| self.format.set_correction(lane, correction));
    }
}
