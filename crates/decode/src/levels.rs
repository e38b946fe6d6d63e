//! Exact sums for floating-point min-sum on frames of few levels, such as those of the BSC.
//!
//! On such a frame min-sum meets exact ties, and oscillations in which many messages are equal.
//! Rounding errors would break both, and the error rate would then depend on the last bits of the
//! channel's LLR. So the channel values and the checks' messages are put on a grid whose spacing is
//! a power of two, on which every sum is exact, as it is in fixed point.

use crate::parameters::{Parameters, Precision};

/// How many of a frame's first magnitudes tell whether it has few levels.
const SAMPLE: usize = 32;
/// A value this near a whole multiple of the least one is that multiple, rounded to f32.
const MULTIPLE_TOLERANCE: f64 = 1.0 / (1 << 20) as f64;
/// The coarsest spacing of a BSC's grid in f64, whose LLRs lie below 32.
pub(crate) const COARSEST_F64_SPACING: f64 = 1.0 / (1 << 19) as f64;

/// The grid of one frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    spacing: f64,
    /// The frame's least magnitude, and the point of the grid that stands for it.
    least: f32,
    unit: f64,
    /// Adding this to a message and taking it off again rounds the message to the grid.
    pub(crate) rounder: f64,
}

impl Grid {
    /// There is one only if the decoder takes grids, and the frame has few levels: at least half of
    /// its first magnitudes repeat an earlier one. Erased and certain bits do not count.
    pub(crate) fn of(llrs: &[f32], parameters: &Parameters) -> Option<Self> {
        let Precision { kept_bits, mantissa_bits } = parameters.grid?;
        let ordinary = f32::MIN_POSITIVE..parameters.channel_limit as f32;
        let magnitudes = llrs.iter().map(|llr| llr.abs()).filter(|size| ordinary.contains(size));
        let (mut levels, mut distinct, mut seen) = ([0.0; SAMPLE / 2], 0, 0);
        for magnitude in magnitudes.clone().take(SAMPLE) {
            seen += 1;
            if !levels.contains(&magnitude) {
                *levels.get_mut(distinct)? = magnitude;
                distinct += 1;
            }
        }
        if seen == 0 || 2 * distinct > seen {
            return None;
        }
        let least = magnitudes.fold(f32::MAX, |a, b| if b < a { b } else { a });
        let exponent = libm::ilogb(f64::from(least).min(parameters.clip));
        let spacing = libm::ldexp(1.0, exponent - kept_bits);
        let unit = (f64::from(least) / spacing).round_ties_even() * spacing;
        Some(Self { spacing, least, unit, rounder: libm::ldexp(1.5 * spacing, mantissa_bits) })
    }

    /// A channel value on the grid. A multiple of the least magnitude, as from a bit that was sent
    /// several times, stays that multiple.
    #[inline]
    pub(crate) fn round(&self, llr: f32) -> f64 {
        if llr.abs() == self.least {
            return self.unit.copysign(llr.into());
        }
        let ratio = f64::from(llr) / f64::from(self.least);
        let multiple = ratio.round_ties_even();
        if (ratio - multiple).abs() <= ratio.abs() * MULTIPLE_TOLERANCE {
            return multiple * self.unit;
        }
        (f64::from(llr) / self.spacing).round_ties_even() * self.spacing
    }
}
