//! Demapping: from a received symbol y, and its gain h, to the LLRs of its bits.
//!
//! With d(x) = |y - h x|^2, the exact LLR is ln sum_0 e^(-d / N0) - ln sum_1 e^(-d / N0), over the
//! points x whose label has a 0 or a 1 in that bit. Each sum is taken relative to its own largest
//! term, so it lies between 1 and the number of its terms at any noise. What is taken out of the two
//! sums is the max-log LLR, (min_1 d - min_0 d) / N0.
//!
//! In a grid such as QAM the other axis cancels, so each axis is demapped alone. A lane is a symbol.

use fearless_simd::prelude::*;
use ldpc_splice_decode::vector::{exp, ln};
use ldpc_splice_decode::{SimdPath, on_path};

use crate::Demapper;
use crate::modulation::{MOST_POINTS_TOGETHER, Part};

/// A term below e^-40 is lost in a sum of at least 1, and one below e^-87 would not be a normal number.
const LEAST_EXPONENT: f32 = -40.0;

/// A frame at the receiver, in rows whose length is a multiple of every vector's.
#[derive(Clone, Copy)]
pub(super) struct Received<'a> {
    /// A row of in-phase coordinates, and then a row of quadrature ones.
    pub(super) symbols: &'a [f32],
    pub(super) gains: &'a [f32],
    /// 1 / N0.
    pub(super) precision: f32,
}

/// Writes a row of LLRs for each bit of a symbol.
pub(super) fn demap(
    path: SimdPath,
    demapper: Demapper,
    parts: &[Part],
    received: Received,
    rows: &mut [f32],
) {
    let is_exact = match demapper {
        // No link with symbols has guesses.
        Demapper::Exact | Demapper::Guess => true,
        Demapper::MaxLog => false,
    };
    for part in parts {
        on_path!(path, simd => dispatch(simd, part, is_exact, received, rows));
    }
}

/// The common sizes are constants, so that their loops are unrolled.
fn dispatch<S: Simd>(simd: S, part: &Part, is_exact: bool, received: Received, rows: &mut [f32]) {
    simd.vectorize(
        #[inline(always)]
        || match part.bits.len() {
            1 => demap_part(simd, part, 1, false, received, rows),
            2 => demap_part(simd, part, 2, is_exact, received, rows),
            3 => demap_part(simd, part, 3, is_exact, received, rows),
            bits => demap_part(simd, part, bits, is_exact, received, rows),
        },
    );
}

#[inline(always)]
fn demap_part<S: Simd>(
    simd: S,
    part: &Part,
    bits: usize,
    is_exact: bool,
    Received { symbols, gains, precision }: Received,
    rows: &mut [f32],
) {
    let (width, row, zero) = (S::f32s::LEN, gains.len(), S::f32s::splat(simd, 0.0));
    let mut distances = [zero; MOST_POINTS_TOGETHER];
    let distances = &mut distances[..1 << bits];
    for first in (0..row).step_by(width) {
        let gain = S::f32s::from_slice(simd, &gains[first..][..width]);
        distances.fill(zero);
        for axis in part.axes.clone() {
            let y = S::f32s::from_slice(simd, &symbols[axis * row + first..][..width]);
            for (distance, point) in distances.iter_mut().zip(&part.points[..1 << bits]) {
                let difference = y - gain * point[axis] as f32;
                *distance += difference * difference;
            }
        }
        for index in 0..bits {
            let llr = llr(simd, distances, 1 << (bits - 1 - index), is_exact, precision);
            llr.store_slice(&mut rows[part.bits[index] * row + first..][..width]);
        }
    }
}

/// The LLR of the bit that has this `mask` in a label.
#[inline(always)]
fn llr<S: Simd>(
    simd: S,
    distances: &[S::f32s],
    mask: usize,
    is_exact: bool,
    precision: f32,
) -> S::f32s {
    // The labels with a 0 in the bit, by their rank among those.
    let label = |rank: usize| rank + (rank & !(mask - 1));
    let (mut least_0, mut least_1) = (distances[0], distances[mask]);
    for rank in 1..distances.len() / 2 {
        least_0 = least_0.min(distances[label(rank)]);
        least_1 = least_1.min(distances[label(rank) + mask]);
    }
    let max_log = (least_1 - least_0) * precision;
    if !is_exact {
        return max_log;
    }
    let (mut sum_0, mut sum_1) = (S::f32s::splat(simd, 0.0), S::f32s::splat(simd, 0.0));
    for rank in 0..distances.len() / 2 {
        let (at_0, at_1) = (distances[label(rank)], distances[label(rank) + mask]);
        sum_0 += exp(simd, ((least_0 - at_0) * precision).max(LEAST_EXPONENT));
        sum_1 += exp(simd, ((least_1 - at_1) * precision).max(LEAST_EXPONENT));
    }
    max_log + ln(simd, sum_0 / sum_1)
}

#[cfg(test)]
mod tests {
    use ldpc_splice_base::Named;
    use ldpc_splice_base::random::split_mix;

    use super::*;
    use crate::{Modulation, Scheme};

    const ROW: usize = 64;

    fn uniform(seed: u64, index: usize) -> f64 {
        (split_mix(seed, index as u64) >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }

    /// Every scheme, 32 scattered points, and a grid of 8 x 2 whose bits are in no tidy order.
    fn modulations() -> Vec<Modulation> {
        let named = |&scheme| Modulation::new(scheme, (scheme == Scheme::Apsk16).then_some(2.6));
        let scattered: Vec<_> = (0..32).map(|l| [uniform(1, l), uniform(2, l)]).collect();
        let grid: Vec<_> = (0..16).map(|l| [uniform(3, l & 0b1101), uniform(4, l & 2)]).collect();
        let own = [scattered, grid].map(|points| Modulation::from_points(&points));
        Scheme::ALL.iter().map(named).chain(own).map(Result::unwrap).collect()
    }

    /// The definition, over the whole plane and in f64.
    fn brute_force(of: &Modulation, demapper: Demapper, y: [f64; 2], h: f64, n0: f64) -> Vec<f64> {
        let exponent = |x: &[f64; 2]| -((y[0] - h * x[0]).powi(2) + (y[1] - h * x[1]).powi(2)) / n0;
        let exponents: Vec<f64> = of.points().iter().map(exponent).collect();
        let likelihood = |shift: usize, bit: usize| {
            let terms = || exponents.iter().enumerate().filter(|(l, _)| l >> shift & 1 == bit);
            let most = terms().map(|term| *term.1).fold(f64::MIN, f64::max);
            let rest = terms().map(|term| (term.1 - most).exp()).sum::<f64>().ln();
            if demapper == Demapper::MaxLog { most } else { most + rest }
        };
        (0..of.bits()).rev().map(|shift| likelihood(shift, 0) - likelihood(shift, 1)).collect()
    }

    #[test]
    fn llrs_are_those_of_the_definition_on_every_path_from_minus_200_to_200_db() {
        let decibels = [-200, -100, -40, -10, 0, 5, 10, 15, 20, 25, 30, 40, 60, 100, 200];
        for (modulation, db) in modulations().iter().flat_map(|m| decibels.map(|db| (m, db))) {
            let (points, n0) = (modulation.points(), 10f64.powf(-f64::from(db) / 10.0));
            let gain =
                |j: usize| if j < ROW / 2 { 1.0 } else { (2.0 * uniform(5, j)).powi(2) as f32 };
            let gains: Vec<f32> = (0..ROW).map(gain).collect();
            let coordinate = |index: usize| {
                let point = points[split_mix(6, (index % ROW) as u64) as usize % points.len()];
                let noise = 3.0 * n0.sqrt() * uniform(7, index);
                (f64::from(gains[index % ROW]) * point[index / ROW] + noise) as f32
            };
            let symbols: Vec<f32> = (0..2 * ROW).map(coordinate).collect();
            let received =
                Received { symbols: &symbols, gains: &gains, precision: (1.0 / n0) as f32 };
            for demapper in [Demapper::Exact, Demapper::MaxLog] {
                let on = |path| {
                    let mut rows = vec![f32::NAN; modulation.bits() * ROW];
                    demap(path, demapper, &modulation.parts(), received, &mut rows);
                    rows
                };
                let all: Vec<_> = SimdPath::available().into_iter().map(on).collect();
                assert!(all.iter().all(|rows| *rows == all[0]), "{modulation} at {db} dB");
                for j in 0..ROW {
                    let y = [symbols[j], symbols[ROW + j]].map(f64::from);
                    let due = brute_force(modulation, demapper, y, gains[j].into(), n0);
                    for (bit, due) in due.into_iter().enumerate() {
                        // A point is rounded to f32, which moves a distance d by some 1e-7 sqrt(d).
                        let slack =
                            1e-5 * (1.0 + due.abs()) + 4e-6 * ((9.0 + due.abs()) / n0).sqrt();
                        let llr = f64::from(all[0][bit * ROW + j]);
                        assert!(
                            (llr - due).abs() < slack,
                            "{modulation}, {db} dB: {llr} for {due}"
                        );
                    }
                }
            }
        }
    }
}
