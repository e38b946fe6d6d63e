//! The plain twin of each check rule. A check of weight 1 treats its bit as known, with the
//! certainty of the clip.

use super::nodes::Nodes;
use crate::kinds::Rule;
use crate::parameters::{Correction, after};

/// Writes the messages from one check, given those to it, after `done` iterations.
pub(super) fn check(rule: Rule, nodes: &Nodes, done: usize, inputs: &[f64], outputs: &mut [f64]) {
    match rule {
        Rule::SumProduct => sum_product(nodes, inputs, outputs),
        Rule::MinSum => min_sum(nodes, done, inputs, outputs),
        Rule::GallagerB => gallager_b(inputs, outputs),
    }
}

fn sum_product(nodes: &Nodes, inputs: &[f64], outputs: &mut [f64]) {
    let clip = nodes.held(nodes.parameters.clip);
    let add = |sum: f64, input: f64| sum + phi(input.abs().min(clip));
    leave_out(inputs, outputs, 0.0, add, |a, b| phi(a + b).min(clip));
    give_signs(inputs, outputs);
}

/// -ln tanh(x / 2), which is its own inverse.
fn phi(x: f64) -> f64 {
    libm::log1p(2.0 / libm::expm1(x))
}

fn min_sum(nodes: &Nodes, done: usize, inputs: &[f64], outputs: &mut [f64]) {
    let Correction { scale, offset, .. } = after(done, &nodes.parameters.corrections);
    let correct = |magnitude: f64| {
        let scaled = match nodes.saturates() {
            true => (magnitude * scale + 0.5).floor(),
            false => nodes.held(magnitude * nodes.held(scale)),
        };
        let shift = nodes.add(nodes.rounder, -nodes.held(offset));
        nodes.add(nodes.add(scaled, shift).max(nodes.rounder), -nodes.rounder)
    };
    let least = |least: f64, input: f64| least.min(input.abs());
    leave_out(inputs, outputs, nodes.held(nodes.parameters.clip), least, |a, b| correct(a.min(b)));
    give_signs(inputs, outputs);
}

/// Two votes for the sum of the other bits, and none if one of those is erased.
fn gallager_b(inputs: &[f64], outputs: &mut [f64]) {
    let erased = inputs.iter().filter(|&&input| input == 0.0).count();
    for (output, &input) in outputs.iter_mut().zip(inputs) {
        *output = if erased == usize::from(input == 0.0) { 2.0 } else { 0.0 };
    }
    give_signs(inputs, outputs);
}

/// Gives each magnitude the product of the other edges' signs.
fn give_signs(inputs: &[f64], outputs: &mut [f64]) {
    let odd = inputs.iter().filter(|&&input| input < 0.0).count() % 2 == 1;
    for (output, &input) in outputs.iter_mut().zip(inputs) {
        if odd != (input < 0.0) {
            *output = -*output;
        }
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
