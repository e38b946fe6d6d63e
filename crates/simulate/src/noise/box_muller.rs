//! Gaussian numbers by Box and Muller, from 16 streams of xoshiro128++.
//!
//! Round r of stream s gives samples 32 r + s and 32 r + 16 + s, whatever the vector's width. A
//! round draws 64 bits: 40 for the radius, which so reaches 7.5 sigma, 23 for an angle in
//! (-pi/2, pi/2), and one that turns it half round.

use fearless_simd::prelude::*;
use ldpc_splice_decode::vector::{flip_sign, ln, polynomial};

pub(super) const STREAMS: usize = 16;
const ROUND: usize = 2 * STREAMS;
/// The samples whose radii are made before their angles. Short loops hide the long latencies.
const BATCH: usize = 16 * ROUND;

/// Minimax fits in x^2, for x from -1 to 1, of sin(pi x / 2) / x and cos(pi x / 2).
const SINE: [f32; 5] =
    [1.516_785_3e-4, -4.674_157_6e-3, 7.968_993e-2, -0.645_963_8, std::f32::consts::FRAC_PI_2];
const COSINE: [f32; 5] = [8.581_906e-4, -2.081_062_8e-2, 0.253_650_75, -1.233_698_2, 0.999_999_94];

#[inline(always)]
fn rotate<S: Simd>(word: S::u32s, bits: u32) -> S::u32s {
    (word << bits) | (word >> (32 - bits))
}

#[inline(always)]
fn draw<S: Simd>([a, b, c, d]: &mut [S::u32s; 4]) -> S::u32s {
    let (result, shifted) = (rotate::<S>(*a + *d, 7) + *a, *b << 9);
    *c ^= *a;
    *d ^= *b;
    *b ^= *c;
    *a ^= *d;
    *c ^= shifted;
    *d = rotate::<S>(*d, 11);
    result
}

/// sqrt(-2 ln u), with u made of the top 31 bits of `high` and the low 9 of `low`.
#[inline(always)]
pub(super) fn radius<S: Simd>(simd: S, high: S::u32s, low: S::u32s) -> S::f32s {
    let coarse: S::f32s = (high >> 1).bitcast::<S::i32s>().to_float();
    let fine: S::f32s = (((low & 511) << 1) | 1).bitcast::<S::i32s>().to_float();
    let uniform = fine.mul_add_precise(1.0 / 1024.0, coarse) * (1.0 / 2_147_483_648.0);
    (ln(simd, uniform) * -2.0).sqrt()
}

/// The cosine and the sine of the angle in the top 23 bits.
#[inline(always)]
fn direction<S: Simd>(simd: S, bits: S::u32s) -> (S::f32s, S::f32s) {
    let odd: S::f32s = ((bits.bitcast::<S::i32s>() >> 8) | 1).to_float();
    let x = odd * (1.0 / 8_388_608.0);
    (polynomial(simd, x * x, COSINE), polynomial(simd, x * x, SINE) * x)
}

pub(super) fn fill<S: Simd>(
    simd: S,
    states: &[[u32; STREAMS]; 4],
    mean: f32,
    deviation: f32,
    out: &mut [f32],
) {
    simd.vectorize(
        #[inline(always)]
        || {
            let (mut states, mut bits) = (*states, [0; BATCH]);
            let (whole, tail) = out.split_at_mut(out.len() / ROUND * ROUND);
            for batch in whole.chunks_mut(BATCH) {
                draw_rounds(simd, &mut states, &mut bits[..batch.len()]);
                transform(simd, &bits, mean, deviation, batch);
            }
            if !tail.is_empty() {
                let mut last = [0.0; ROUND];
                draw_rounds(simd, &mut states, &mut bits[..ROUND]);
                transform(simd, &bits, mean, deviation, &mut last);
                tail.copy_from_slice(&last[..tail.len()]);
            }
        },
    );
}

#[inline(always)]
fn draw_rounds<S: Simd>(simd: S, states: &mut [[u32; STREAMS]; 4], bits: &mut [u32]) {
    let width = S::u32s::LEN;
    for first in (0..STREAMS).step_by(width) {
        let mut state = [S::u32s::splat(simd, 0); 4];
        for (vector, words) in state.iter_mut().zip(states.iter()) {
            *vector = S::u32s::from_slice(simd, &words[first..first + width]);
        }
        for half_round in bits.chunks_exact_mut(STREAMS) {
            draw::<S>(&mut state).store_slice(&mut half_round[first..first + width]);
        }
        for (vector, words) in state.iter().zip(states.iter_mut()) {
            vector.store_slice(&mut words[first..first + width]);
        }
    }
}

#[inline(always)]
fn transform<S: Simd>(simd: S, bits: &[u32], mean: f32, deviation: f32, out: &mut [f32]) {
    let width = S::u32s::LEN;
    for (bits, out) in bits.chunks_exact(ROUND).zip(out.chunks_exact_mut(ROUND)) {
        for first in (0..STREAMS).step_by(width) {
            let high = S::u32s::from_slice(simd, &bits[first..][..width]);
            let low = S::u32s::from_slice(simd, &bits[STREAMS + first..][..width]);
            let length = flip_sign::<S>(radius(simd, high, low) * deviation, high << 31);
            length.store_slice(&mut out[first..][..width]);
        }
    }
    for (bits, out) in bits.chunks_exact(ROUND).zip(out.chunks_exact_mut(ROUND)) {
        for first in (0..STREAMS).step_by(width) {
            let length = S::f32s::from_slice(simd, &out[first..][..width]);
            let low = S::u32s::from_slice(simd, &bits[STREAMS + first..][..width]);
            let (cosine, sine) = direction(simd, low);
            length.mul_add_precise(cosine, mean).store_slice(&mut out[first..][..width]);
            length.mul_add_precise(sine, mean).store_slice(&mut out[STREAMS + first..][..width]);
        }
    }
}
