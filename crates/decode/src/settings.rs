//! What a decoder computes. Each field is a key of an experiment's `[decoder]` table.

use crate::kinds::{Arithmetic, Messages, Rule, Schedule};

/// A decoder. The default is the paper's: flooding sum-product, 50 iterations, syndrome stop.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// The check rule.
    pub rule: Rule,
    /// The schedule.
    pub schedule: Schedule,
    /// The number format.
    pub arithmetic: Arithmetic,
    /// The most iterations in a frame, up to a million.
    pub iterations: u32,
    /// Whether a frame ends at a zero syndrome.
    pub early_stop: bool,
    /// The largest |L| that a variable sends: 34, or in fixed point half the saturation if less.
    /// A layered decoder takes 3/8 of the saturation where half could lose a codeword.
    pub clip: Option<f64>,
    /// Min-sum only: the factor on a check's output; 1 by default.
    pub scale: Option<f64>,
    /// Min-sum only: the LLR taken from a check's output after scaling; 0 by default.
    pub offset: Option<f64>,
    /// Fixed point only: the LLR of one integer step; 1/4 in `i8` and 1/64 in `i16` by default.
    pub step: Option<f64>,
    /// Fixed point only: the largest magnitude of any sum, in steps; by default the format's.
    pub saturation: Option<u32>,
    /// Fixed point only: the largest magnitude of a channel value, in steps; `saturation` by default.
    pub channel_saturation: Option<u32>,
    /// In place of `scale`: one for each iteration, and the last for the rest.
    pub scale_by_iteration: Vec<f64>,
    /// In place of `offset`: one for each iteration, and the last for the rest.
    pub offset_by_iteration: Vec<f64>,
    /// Min-sum only: whether a variable erases a message whose sign has just changed.
    pub self_corrected: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            rule: Rule::default(),
            schedule: Schedule::default(),
            arithmetic: Arithmetic::default(),
            iterations: 50,
            early_stop: true,
            clip: None,
            scale: None,
            offset: None,
            step: None,
            saturation: None,
            channel_saturation: None,
            scale_by_iteration: Vec::new(),
            offset_by_iteration: Vec::new(),
            self_corrected: false,
        }
    }
}

fn one_or_list(values: &[f64]) -> (Option<f64>, Vec<f64>) {
    if let [one] = values { (Some(*one), Vec::new()) } else { (None, values.to_vec()) }
}

impl Settings {
    /// Replaces both `scale` and `scale_by_iteration`. No values stand for the default.
    pub fn set_scales(&mut self, values: &[f64]) {
        (self.scale, self.scale_by_iteration) = one_or_list(values);
    }

    /// Replaces both `offset` and `offset_by_iteration`. No values stand for the default.
    pub fn set_offsets(&mut self, values: &[f64]) {
        (self.offset, self.offset_by_iteration) = one_or_list(values);
    }

    /// Changes the rule and the arithmetic, and drops the keys that went only with the old ones.
    pub fn change_kind(&mut self, rule: Rule, arithmetic: Arithmetic) {
        let (old, new) = (self.rule.capabilities(), rule.capabilities());
        if old.is_corrected && !new.is_corrected {
            self.set_scales(&[]);
            self.set_offsets(&[]);
            self.self_corrected = false;
        }
        let turns_to_votes = old.messages != Messages::Votes && new.messages == Messages::Votes;
        if turns_to_votes {
            self.clip = None;
        }
        if turns_to_votes || (self.arithmetic.is_fixed_point() && !arithmetic.is_fixed_point()) {
            (self.step, self.saturation, self.channel_saturation) = (None, None, None);
        }
        (self.rule, self.arithmetic) = (rule, arithmetic);
    }

    /// The scales that are given, in either way.
    pub(crate) fn scales(&self) -> &[f64] {
        if self.scale.is_some() { self.scale.as_slice() } else { &self.scale_by_iteration }
    }

    pub(crate) fn offsets(&self) -> &[f64] {
        if self.offset.is_some() { self.offset.as_slice() } else { &self.offset_by_iteration }
    }

    /// The warnings on lists that are longer than the iterations.
    pub(crate) fn unused_values(&self) -> Vec<String> {
        let iterations = self.iterations.max(1) as usize;
        let lists = [("scale", self.scales().len()), ("offset", self.offsets().len())];
        let warning = |(key, given): (&str, usize)| {
            let unused = match given - iterations {
                1 => "the last is".to_owned(),
                unused => format!("the last {unused} are"),
            };
            format!(
                "`{key}` has {given} values, but `iterations` is {}, so {unused} never used",
                self.iterations
            )
        };
        lists.into_iter().filter(|&(_, given)| given > iterations).map(warning).collect()
    }
}
