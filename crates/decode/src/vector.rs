//! Elementary functions that give the same bits on every CPU, good to about one unit in the last
//! place. The kernels, the noise source and the demapper share them.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use fearless_simd::prelude::*;

/// The sign bit of an f32.
pub const SIGN: u32 = 1 << 31;
/// The bits in the mantissa of an f32.
pub(crate) const MANTISSA_BITS: u32 = 23;
/// Adding this rounds a small number to an integer, which then stands in the low bits.
pub(crate) const ROUNDER: f32 = 12_582_912.0;

/// A polynomial by Horner's rule, highest power first.
#[inline(always)]
pub fn polynomial<S: Simd, const N: usize>(simd: S, x: S::f32s, terms: [f32; N]) -> S::f32s {
    let mut sum = S::f32s::splat(simd, terms[0]);
    for &term in &terms[1..] {
        sum = sum.mul_add_precise(x, term);
    }
    sum
}

pub(crate) const fn power_of_two(exponent: i32) -> f32 {
    f32::from_bits(((127 + exponent) as u32) << MANTISSA_BITS)
}

/// e^x, exact at x = 0. The result must be a normal number.
#[inline(always)]
pub fn exp<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    // Minimax fit of 2^f on [-1/2, 1/2].
    const TERMS: [f32; 6] = [1.326_472_4e-3, 9.671_513e-3, 5.550_733_6e-2, 0.240_222_42, LN_2, 1.0];
    let whole = x.mul_add_precise(LOG2_E, ROUNDER);
    let fraction = x.mul_add_precise(LOG2_E, S::f32s::splat(simd, ROUNDER) - whole);
    let mantissa = polynomial(simd, fraction, TERMS);
    S::f32s::from_bits(mantissa.to_bits() + (whole.to_bits() << MANTISSA_BITS))
}

/// ln x for a positive normal number, exact at x = 1.
#[inline(always)]
pub fn ln<S: Simd>(simd: S, x: S::f32s) -> S::f32s {
    // Minimax fit of ln(1 + f) / f for 1 + f between sqrt(1/2) and sqrt(2).
    const TERMS: [f32; 9] = [
        0.089_794_345,
        -0.144_268_42,
        0.148_837,
        -0.165_517_94,
        0.199_634_76,
        -0.250_025_84,
        0.333_339_33,
        -0.499_999_82,
        1.0,
    ];
    let bits: S::i32s = x.bitcast();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> MANTISSA_BITS;
    let f = (bits - (exponent << MANTISSA_BITS)).bitcast::<S::f32s>() - 1.0;
    polynomial(simd, f, TERMS).mul_add_precise(f, exponent.to_float::<S::f32s>() * LN_2)
}

/// `value`, negated in the lanes where the top bit of `signs` is set.
#[inline(always)]
pub fn flip_sign<S: Simd>(value: S::f32s, signs: S::u32s) -> S::f32s {
    S::f32s::from_bits(value.to_bits() ^ (signs & SIGN))
}

#[cfg(test)]
mod tests {
    use fearless_simd::Fallback;

    use super::*;

    #[test]
    fn exp_and_ln_are_good_to_single_precision() {
        let simd = Fallback::new();
        let splat = |x: f32| <Fallback as Simd>::f32s::splat(simd, x);
        for index in -68_000..68_000 {
            let x = index as f32 / 1000.0;
            let exact = f64::from(x).exp();
            let error = f64::from(exp(simd, splat(x))[0]) / exact - 1.0;
            assert!(error.abs() < 4e-7 + 2e-8 * f64::from(x.abs()), "exp at {x}: {error}");
            let logarithm = f64::from(exact as f32).ln();
            let error = f64::from(ln(simd, splat(exact as f32))[0]) - logarithm;
            assert!(error.abs() <= 3e-7 * logarithm.abs(), "ln at {exact}: {error}");
        }
    }
}
