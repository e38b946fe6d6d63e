//! What a decoder computes. Each field is a key of an experiment's `[decoder]` table.

use std::fmt;

use ldpc_splice_matrix::Named;

use crate::parameters::{CLIP, Parameters};
use crate::rule::Messages;
use crate::{Arithmetic, Error, Rule, Schedule};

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

/// The numbers with commas between them.
fn list(numbers: impl IntoIterator<Item = f64>) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(",")
}

fn one_or_list(values: &[f64]) -> (Option<f64>, Vec<f64>) {
    if let [one] = values { (Some(*one), Vec::new()) } else { (None, values.to_vec()) }
}

impl Settings {
    /// Tests every field against its range and against the others.
    pub fn validate(&self) -> Result<(), Error> {
        self.parameters().map(drop)
    }

    /// A text that two settings share exactly when they describe the same decoder.
    pub fn fingerprint(&self) -> Result<String, Error> {
        let Parameters {
            step, clip, saturation, channel_limit, corrections, self_corrected, ..
        } = self.parameters()?;
        let scale = list(corrections.iter().map(|correction| correction.scale));
        let offset = list(corrections.iter().map(|correction| correction.offset));
        let (names, iterations, stop) = (self.names(), self.iterations, self.early_stop);
        let more = if self_corrected { " self-corrected" } else { "" };
        Ok(format!(
            "{names} {iterations} {stop} {step} {clip} {scale} {offset} {saturation} \
             {channel_limit}{more}"
        ))
    }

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

    /// Whether the clip is the usual one, and is also this decoder's default on every code. A low saturation
    /// lowers the default, and in `i8` that is the rule.
    fn clip_goes_without_saying(&self) -> bool {
        self.clip == Some(CLIP)
            && self.arithmetic != Arithmetic::I8
            && self.parameters().is_ok_and(|of| 3.0 * of.clip <= of.saturation)
            && self.parameters() == Self { clip: None, ..self.clone() }.parameters()
    }

    /// Votes are the same in every arithmetic, so there only the plain reference is named.
    fn names(&self) -> String {
        let names = format!("{} {}", self.schedule.name(), self.rule.name());
        let votes = self.rule.capabilities().messages == Messages::Votes;
        if votes && self.arithmetic != Arithmetic::F64 {
            return names;
        }
        format!("{names} {}", self.arithmetic.name())
    }
}

/// The decoder's name in a result, such as `layered min-sum i8 iterations=50 scale=0.75`.
/// Two different decoders never have the same name.
impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} iterations={}", self.names(), self.iterations)?;
        for (key, values) in [("scale", self.scales()), ("offset", self.offsets())] {
            if !values.is_empty() {
                write!(f, " {key}={}", list(values.iter().copied()))?;
            }
        }
        if self.self_corrected {
            write!(f, " self_corrected=true")?;
        }
        for (key, value) in [
            ("clip", self.clip.filter(|_| !self.clip_goes_without_saying())),
            ("step", self.step),
            ("saturation", self.saturation.map(f64::from)),
            ("channel_saturation", self.channel_saturation.map(f64::from)),
        ] {
            if let Some(value) = value {
                write!(f, " {key}={value}")?;
            }
        }
        if !self.early_stop {
            write!(f, " early_stop=false")?;
        }
        Ok(())
    }
}
