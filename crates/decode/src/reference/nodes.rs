//! The arithmetic of the plain decoders. Every value is held in an f64, and rounded after each
//! operation to what the format holds: in fixed point, a whole number of steps.

use crate::kinds::{Capabilities, Messages};
use crate::levels::Grid;
use crate::parameters::Parameters;
use crate::{Arithmetic, Settings};

pub(super) struct Nodes {
    arithmetic: Arithmetic,
    messages: Messages,
    pub(super) parameters: Parameters,
    /// That of the frame's grid, or 0 if it has none.
    pub(super) rounder: f64,
}

impl Nodes {
    pub(super) fn new(settings: &Settings, parameters: Parameters) -> Self {
        let Capabilities { has_exact_twin, messages, .. } = settings.rule.capabilities();
        let arithmetic = if has_exact_twin { settings.arithmetic } else { Arithmetic::F64 };
        Self { arithmetic, messages, parameters, rounder: 0.0 }
    }

    pub(super) fn saturates(&self) -> bool {
        self.arithmetic.is_fixed_point()
    }

    pub(super) fn held(&self, value: f64) -> f64 {
        match self.arithmetic {
            Arithmetic::F32 => f64::from(value as f32),
            Arithmetic::F64 => value,
            Arithmetic::I16 | Arithmetic::I8 => {
                value.clamp(-self.parameters.saturation, self.parameters.saturation)
            }
        }
    }

    /// Takes a new frame, and writes its channel values.
    pub(super) fn start(&mut self, llrs: &[f32], values: &mut [f64]) {
        let Parameters { per_step, channel_limit, .. } = self.parameters;
        let is_whole = self.saturates() || self.messages == Messages::Votes;
        let grid = Grid::of(llrs, &self.parameters);
        self.rounder = self.held(grid.map_or(0.0, |grid| grid.rounder));
        for (value, &llr) in values.iter_mut().zip(llrs) {
            let rounded = match grid {
                Some(grid) => self.held(grid.round(llr)),
                None if is_whole => (llr * per_step).round_ties_even().into(),
                None => llr.into(),
            };
            *value = self.held(rounded.clamp(-channel_limit, channel_limit));
        }
    }

    pub(super) fn llr(&self, value: f64) -> f64 {
        value * self.parameters.step
    }

    pub(super) fn add(&self, a: f64, b: f64) -> f64 {
        self.held(a + b)
    }
}
