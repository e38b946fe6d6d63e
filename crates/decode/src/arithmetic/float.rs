//! Log-likelihood ratios in f32.

use fearless_simd::prelude::*;

use super::{Additive, Format, additive_format};
use crate::memory::load;
use crate::parameters::{Correction, Parameters};
use crate::vector::flip_sign;

#[derive(Clone, Copy)]
pub(crate) struct Float<S: Simd> {
    simd: S,
    step: f64,
    channel_limit: f32,
    scale: S::f32s,
    /// The rounder of each lane's grid, or 0, and that less the offset.
    rounder: S::f32s,
    shift: S::f32s,
}

impl<S: Simd> Float<S> {
    pub(crate) fn new(simd: S, parameters: &Parameters) -> Self {
        let Parameters { step, channel_limit, .. } = *parameters;
        Self {
            simd,
            step,
            channel_limit: channel_limit as f32,
            scale: S::f32s::splat(simd, 1.0),
            rounder: S::f32s::splat(simd, 0.0),
            shift: S::f32s::splat(simd, 0.0),
        }
    }
}

additive_format!(Float, f32);

impl<S: Simd> Format<S> for Float<S> {
    type Element = f32;
    type Vector = S::f32s;
    const CERTAIN: f32 = f32::MAX;

    #[inline(always)]
    fn channel(&self, llrs: &[f32]) -> S::f32s {
        load::<S, S::f32s>(self.simd, llrs, 0).min(self.channel_limit).max(-self.channel_limit)
    }
}

impl<S: Simd> Additive<S> for Float<S> {
    #[inline(always)]
    fn constant(&self, value: f64) -> S::f32s {
        S::f32s::splat(self.simd, value as f32)
    }

    #[inline(always)]
    fn add(&self, a: S::f32s, b: S::f32s) -> S::f32s {
        a + b
    }

    #[inline(always)]
    fn subtract(&self, a: S::f32s, b: S::f32s) -> S::f32s {
        a - b
    }

    #[inline(always)]
    fn absorbed(&self, _: S::f32s, message: S::f32s, _: S::f32s) -> S::f32s {
        message
    }

    #[inline(always)]
    fn sign_product(&self, a: S::f32s, b: S::f32s) -> S::f32s {
        S::f32s::from_bits(a.to_bits() ^ b.to_bits())
    }

    #[inline(always)]
    fn with_sign(&self, magnitude: S::f32s, sign: S::f32s) -> S::f32s {
        flip_sign::<S>(magnitude, sign.to_bits())
    }

    #[inline(always)]
    fn correct(&self, magnitude: S::f32s) -> S::f32s {
        (magnitude * self.scale + self.shift).max(self.rounder) - self.rounder
    }

    fn set_correction(&mut self, lane: usize, correction: Correction) {
        self.scale[lane] = correction.scale as f32;
        self.rounder[lane] = correction.rounder as f32;
        self.shift[lane] = correction.rounder as f32 - correction.offset as f32;
    }
}
