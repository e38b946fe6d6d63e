//! The sum-product rule on odds.
//!
//! A sum of bits is even or odd in the ratio e : o, and one more bit of odds q makes that
//! (e q + o) : (o q + e). These are two fused multiply-adds of positive terms, so they are accurate
//! where tanh saturates and need no signs, and an erasure gives e = o exactly. A message is e / o
//! over the other edges: one division for each edge, and none in a variable of weight up to four.
//!
//! A bit can raise e + o by 2^49, and the smaller part is never below 2^-49 of it. So four bits fill
//! the range of f32. The edges go in groups of four, whose sums are rescaled by powers of two.

use fearless_simd::prelude::*;

use crate::arithmetic::{Odds, WideOdds, extra_exponent_bits};
use crate::parameters::Parameters;
use crate::schedule::{CheckRule, Edges, FloodingRule, Kernel, Scheduled};
use crate::vector::{MANTISSA_BITS, power_of_two};

pub(super) fn kernel<S: Simd>(
    simd: S,
    scheduled: Scheduled,
    parameters: &Parameters,
) -> Box<dyn Kernel> {
    // The plan leaves a column that is too heavy for this to the reference.
    let extra = extra_exponent_bits(parameters, scheduled.graph.heaviest_column()).unwrap_or(1);
    let flooding = (Odds::new(simd, parameters), SumProduct::<S, true>::new(simd, parameters));
    let layered =
        (WideOdds::new(simd, parameters, extra), SumProduct::<S, false>::new(simd, parameters));
    scheduled.kernel(simd, flooding, layered)
}

const GROUP: usize = 4;
/// The size of e + o, as a power of two, that leaves room for a whole group,
const FOR_A_GROUP: i32 = -75;
/// for the rest of a group,
const FOR_THE_REST: i32 = -26;
/// and for joining another such sum, which gives one that has room for the rest of a group.
const FOR_A_JOIN: i32 = -13;
const EXPONENT: i32 = 0xff << MANTISSA_BITS;

#[derive(Clone, Copy)]
struct Parity<S: Simd> {
    even: S::f32s,
    odd: S::f32s,
}

impl<S: Simd> Parity<S> {
    /// The sum of one to four bits, with e + o from 2^`size` to twice that.
    #[inline(always)]
    fn of(simd: S, group: &[S::f32s], size: i32) -> Self {
        let odd = S::f32s::splat(simd, power_of_two(FOR_A_GROUP));
        Self { even: group[0] * odd, odd }.with_all(&group[1..]).rescaled(size)
    }

    #[inline(always)]
    fn with(self, odds: S::f32s) -> Self {
        let Self { even, odd } = self;
        Self { even: even.mul_add_precise(odds, odd), odd: odd.mul_add_precise(odds, even) }
    }

    #[inline(always)]
    fn with_all(mut self, bits: &[S::f32s]) -> Self {
        for &odds in bits {
            self = self.with(odds);
        }
        self
    }

    /// Fused operations would round the two parts differently, and lose an erasure.
    #[inline(always)]
    fn join(self, other: Self) -> Self {
        Self {
            even: self.even * other.even + self.odd * other.odd,
            odd: self.even * other.odd + self.odd * other.even,
        }
    }

    #[inline(always)]
    fn rescaled(self, size: i32) -> Self {
        let exponent = (self.even + self.odd).bitcast::<S::i32s>() & EXPONENT;
        let excess = exponent - power_of_two(size).to_bits() as i32;
        Self {
            even: (self.even.bitcast::<S::i32s>() - excess).bitcast(),
            odd: (self.odd.bitcast::<S::i32s>() - excess).bitcast(),
        }
    }

    /// Given the sum of all edges outside a group, replaces the group's messages.
    #[inline(always)]
    fn answer(self, group: &mut [S::f32s]) {
        let (left, right) = group.split_at_mut(group.len().min(2));
        let (without_left, without_right) = (self.with_all(right), self.with_all(left));
        without_left.answer_pair(left);
        without_right.answer_pair(right);
    }

    #[inline(always)]
    fn answer_pair(self, pair: &mut [S::f32s]) {
        match pair {
            [a, b] => (*a, *b) = (self.with(*b).odds(), self.with(*a).odds()),
            [a] => *a = self.odds(),
            _ => {}
        }
    }

    #[inline(always)]
    fn odds(self) -> S::f32s {
        self.even / self.odd
    }
}

/// The rule, which `CLIPS` its inputs unless they come clipped, as those of `WideOdds` do.
#[derive(Clone, Copy)]
struct SumProduct<S: Simd, const CLIPS: bool> {
    simd: S,
    /// The odds at the clip; both are 1 in a silent lane.
    least: S::f32s,
    most: S::f32s,
}

impl<S: Simd, const CLIPS: bool> SumProduct<S, CLIPS> {
    fn new(simd: S, parameters: &Parameters) -> Self {
        let odds = |llr: f64| S::f32s::splat(simd, libm::exp(llr) as f32);
        Self { simd, least: odds(-parameters.clip), most: odds(parameters.clip) }
    }

    /// Positive floats are ordered as their bits, and integer units have more ports.
    #[inline(always)]
    fn clipped(&self, odds: S::f32s) -> S::f32s {
        let (least, most) = (self.least.bitcast::<S::i32s>(), self.most.bitcast::<S::i32s>());
        odds.bitcast::<S::i32s>().max(least).min(most).bitcast()
    }

    /// Three groups or more: a forward and a backward sweep leave out each in turn. For each group
    /// between the ends, `scratch` keeps its own sum and that of all before it.
    #[inline(always)]
    fn sweep(&self, messages: &mut [S::f32s], scratch: &mut [S::f32s]) {
        let (whole, last) = messages.split_at_mut((messages.len() - 1) / GROUP * GROUP);
        let (groups, kept) = (whole.as_chunks_mut::<GROUP>().0, scratch.as_chunks_mut().0);
        let (mut before, kept) =
            (Parity::<S>::of(self.simd, &groups[0], FOR_A_JOIN), &mut kept[..groups.len()]);
        for index in 1..groups.len() {
            let own = Parity::<S>::of(self.simd, &groups[index], FOR_A_JOIN);
            before = if index > 1 { before.rescaled(FOR_A_JOIN) } else { before };
            kept[index] = [own.even, own.odd, before.even, before.odd];
            before = before.join(own);
        }
        let mut after = Parity::<S>::of(self.simd, last, FOR_A_JOIN);
        before.answer(last);
        for index in (1..groups.len()).rev() {
            let [even, odd, even_before, odd_before] = kept[index];
            after = if index + 1 < groups.len() { after.rescaled(FOR_A_JOIN) } else { after };
            after.join(Parity { even: even_before, odd: odd_before }).answer(&mut groups[index]);
            after = after.join(Parity { even, odd });
        }
        after.answer(&mut groups[0]);
    }
}

impl<S: Simd, const CLIPS: bool> CheckRule<S, S::f32s> for SumProduct<S, CLIPS> {
    #[inline(always)]
    fn relay(
        &self,
        edges: &mut impl Edges<S::f32s>,
        values: &mut [S::f32s],
        scratch: &mut [S::f32s],
    ) {
        for (edge, value) in values.iter_mut().enumerate() {
            *value = edges.read(edge);
        }
        self.check(values, scratch);
        for (edge, &value) in values.iter().enumerate() {
            edges.write(edge, value, value);
        }
    }

    #[inline(always)]
    fn check(&self, messages: &mut [S::f32s], scratch: &mut [S::f32s]) {
        let simd = self.simd;
        if CLIPS {
            for message in messages.iter_mut() {
                *message = self.clipped(*message);
            }
        }
        match messages.len() {
            1 => messages[0] = self.most,
            ..=GROUP => {
                let even = S::f32s::splat(simd, power_of_two(FOR_THE_REST));
                Parity::<S> { even, odd: S::f32s::splat(simd, 0.0) }.answer(messages);
            }
            weight if weight <= 2 * GROUP => {
                let (left, right) = messages.split_at_mut(GROUP);
                let of_left = Parity::<S>::of(simd, left, FOR_THE_REST);
                Parity::<S>::of(simd, right, FOR_THE_REST).answer(left);
                of_left.answer(right);
            }
            _ => self.sweep(messages, scratch),
        }
    }
}

impl<S: Simd> FloodingRule<S, S::f32s> for SumProduct<S, true> {
    #[inline(always)]
    fn silent_in(&self, lanes: S::mask32s) -> Self {
        let one = S::f32s::splat(self.simd, 1.0);
        Self { least: lanes.select(one, self.least), most: lanes.select(one, self.most), ..*self }
    }
}
