//! The arithmetic of the plain decoders. Every value is held in an f64, and rounded after each
//! operation to what the format holds: in fixed point, a whole number of steps.

use crate::settings::Numbers;
use crate::{Arithmetic, Rule, Settings};

pub(super) struct Nodes {
    rule: Rule,
    arithmetic: Arithmetic,
    numbers: Numbers,
}

/// -ln tanh(x / 2), which is its own inverse.
fn phi(x: f64) -> f64 {
    libm::log1p(2.0 / libm::expm1(x))
}

impl Nodes {
    pub(super) fn new(settings: &Settings, numbers: Numbers) -> Self {
        let arithmetic = match settings.rule {
            Rule::SumProduct => Arithmetic::F64,
            Rule::MinSum => settings.arithmetic,
        };
        Self { rule: settings.rule, arithmetic, numbers }
    }

    pub(super) fn saturates(&self) -> bool {
        self.numbers.saturation.is_finite()
    }

    fn held(&self, value: f64) -> f64 {
        match self.arithmetic {
            Arithmetic::F32 => f64::from(value as f32),
            _ => value.clamp(-self.numbers.saturation, self.numbers.saturation),
        }
    }

    pub(super) fn channel(&self, llr: f32) -> f64 {
        let Numbers { step, channel_limit, .. } = self.numbers;
        let value =
            if self.saturates() { (llr * (1.0 / step) as f32).round_ties_even() } else { llr };
        self.held(f64::from(value).clamp(-channel_limit, channel_limit))
    }

    pub(super) fn llr(&self, value: f64) -> f64 {
        value * self.numbers.step
    }

    pub(super) fn add(&self, a: f64, b: f64) -> f64 {
        self.held(a + b)
    }

    /// A check of weight 1 treats its bit as known with the certainty of the clip.
    pub(super) fn check(&self, inputs: &[f64], outputs: &mut [f64]) {
        let clip = self.held(self.numbers.clip);
        let magnitude = |input: f64| input.abs().min(clip);
        match self.rule {
            Rule::SumProduct => {
                leave_out(
                    inputs,
                    outputs,
                    0.0,
                    |sum, input| sum + phi(magnitude(input)),
                    |a, b| phi(a + b).min(clip),
                );
            }
            Rule::MinSum => {
                leave_out(
                    inputs,
                    outputs,
                    clip,
                    |least, input| least.min(magnitude(input)),
                    |a, b| self.correct(a.min(b)),
                );
            }
        }
        let odd = inputs.iter().filter(|&&input| input < 0.0).count() % 2 == 1;
        for (output, &input) in outputs.iter_mut().zip(inputs) {
            if odd != (input < 0.0) {
                *output = -*output;
            }
        }
    }

    fn correct(&self, magnitude: f64) -> f64 {
        let Numbers { scale, offset, .. } = self.numbers;
        let scaled = match self.saturates() {
            true => (magnitude * scale + 0.5).floor(),
            false => self.held(magnitude * self.held(scale)),
        };
        self.add(scaled, -self.held(offset)).max(0.0)
    }
}

/// Folds the inputs before each edge and those after it, and joins the two into its output.
fn leave_out(
    inputs: &[f64],
    outputs: &mut [f64],
    empty: f64,
    fold: impl Fn(f64, f64) -> f64,
    join: impl Fn(f64, f64) -> f64,
) {
    let mut before = empty;
    for (output, &input) in outputs.iter_mut().zip(inputs) {
        *output = before;
        before = fold(before, input);
    }
    let mut after = empty;
    for (output, &input) in outputs.iter_mut().zip(inputs).rev() {
        *output = join(*output, after);
        after = fold(after, input);
    }
}
