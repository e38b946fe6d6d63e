//! What a decoder computes: the keys of an experiment's `[decoder]` table.

use ldpc_splice_base::keys;
use ldpc_splice_base::keys::{Range, Refusal, Type, Value};

use crate::kinds::{Arithmetic, Messages, Rule, Schedule};

keys! {
    /// A decoder. The default is the paper's: flooding sum-product, 50 iterations, syndrome stop.
    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Settings in "decoder" {
        /// How a check combines its inputs.
        rule: Rule = Rule::SumProduct, usual(), set_by(Self::put_kind);
        /// The order of the updates.
        schedule: Schedule = Schedule::Flooding, usual();
        /// The number format of the messages.
        arithmetic: Arithmetic = Arithmetic::F32, usual(), set_by(Self::put_kind);
        /// The most iterations in a frame.
        iterations: u32 = 50, usual(), range(Range::Within(0.0, 1e6));
        /// Whether a frame ends at a zero syndrome.
        early_stop: bool = true;
        /// The largest |LLR| that a variable sends: 34, or in fixed point half the saturation if
        /// less. A layered decoder takes 3/8 of the saturation where half could lose a codeword.
        clip: Option<f64> = None;
        /// Min-sum only: the factor on a check's output; 1 by default. The key also takes a list,
        /// with one for each iteration and the last for the rest.
        scale: Option<f64> = None, usual(), range(Range::Within(0.01, 1.0)),
            get_by(|this| this.scales().to_vec().to_value()),
            set_by(|this, table| list(table, "scale").map(|values| this.set_scales(&values)));
        /// Min-sum only: the LLR taken from a check's output after scaling; 0 by default. The key
        /// also takes a list.
        offset: Option<f64> = None, usual(),
            get_by(|this| this.offsets().to_vec().to_value()),
            set_by(|this, table| list(table, "offset").map(|values| this.set_offsets(&values)));
        /// Fixed point only: the LLR of one integer step; 1/4 in `i8` and 1/64 in `i16` by default.
        step: Option<f64> = None, range(Range::Within(1e-4, 16.0));
        /// Fixed point only: the largest magnitude of any sum, in steps; by default the format's.
        saturation: Option<u32> = None;
        /// Fixed point only: the largest magnitude of a channel value, in steps; by default the
        /// saturation.
        channel_saturation: Option<u32> = None;
        /// In place of `scale`: one for each iteration, and the last for the rest.
        scale_by_iteration: Vec<f64> = Vec::new(), no_key();
        /// In place of `offset`: one for each iteration, and the last for the rest.
        offset_by_iteration: Vec<f64> = Vec::new(), no_key();
        /// Min-sum only: whether a variable erases a message whose sign has just changed.
        self_corrected: bool = false;
    }
}

fn list(table: &Value, key: &'static str) -> Result<Vec<f64>, Refusal> {
    table.read(key).map(Option::unwrap_or_default)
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

    fn put_kind(&mut self, table: &Value) -> Result<(), Refusal> {
        let (rule, arithmetic) = (table.read("rule")?, table.read("arithmetic")?);
        self.change_kind(rule.unwrap_or(self.rule), arithmetic.unwrap_or(self.arithmetic));
        Ok(())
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
