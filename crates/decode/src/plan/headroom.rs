//! Whether the saturating sums of a layered decoder can keep a codeword that it has reached.
//!
//! A bit of weight 1 sends its channel value for ever, so if that is wrong, its check contradicts
//! its other bits for ever. A saturated sum loses part of itself when such a message is taken out
//! and put in again, and its other checks make up for the loss until the sum holds their whole
//! messages. If the sum less such a message then falls below the clip, those checks weaken, each
//! weakening is taken from many sums, and the word collapses. So the saturation must hold the clip,
//! a whole message, and a contrary one. A heavier bit is as stubborn if its other checks' messages
//! are too small to outweigh its channel value.

use crate::kinds::Messages;
use crate::parameters::Parameters;
use crate::working::Working;
use crate::{Schedule, Settings};

/// The largest wrong LLR that the sums must hold. On any channel, at most e^-5.75 = 0.3% of the
/// bits are wrong by more, which is too few for a collapse to spread: on 5G NR it takes 0.5%.
const WRONG_LLR: f64 = 5.75;
/// The default clip, as a share of the saturation, where half of it leaves too little room. In
/// `i8` that holds a wrong LLR of 8, and gives the messages the range that a scale of 0.75 does.
const LOWER_CLIP: f64 = 3.0 / 8.0;

/// What a code asks of the sums of one decoder.
pub(super) struct Headroom {
    /// The least column weight that two or more bits have. One bit, as at the end of DVB-S2's
    /// accumulator, starts no collapse by itself.
    lightest: usize,
}

impl Headroom {
    /// There is nothing to ask without saturating running sums.
    pub(super) fn of(working: &Working, settings: &Settings) -> Option<Self> {
        let saturates = settings.arithmetic.is_fixed_point()
            && settings.rule.capabilities().messages != Messages::Votes;
        let is_layered = match settings.schedule {
            Schedule::Flooding => false,
            Schedule::Layered | Schedule::LayeredCirculant => true,
        };
        if !saturates || !is_layered {
            return None;
        }
        let mut weights = working.matrix.column_weights().into_iter();
        let (lightest, _) = weights.find(|&(weight, bits)| weight > 0 && bits > 1)?;
        Some(Self { lightest })
    }

    /// Whether a clip of so many steps leaves enough room under the last scale and offset.
    fn suffices(&self, clip: f64, parameters: &Parameters) -> bool {
        let correction = parameters.corrections[parameters.corrections.len() - 1];
        let message = |input: f64| {
            ((input.min(clip) * correction.scale + 0.5).floor() - correction.offset).max(0.0)
        };
        let wrong = (WRONG_LLR / parameters.step).round().min(parameters.channel_limit);
        let contrary = wrong - (self.lightest - 1) as f64 * message(clip);
        clip + message(clip) + message(contrary) <= parameters.saturation
    }

    /// The clip, in steps, that takes the place of a default one which leaves too little room for
    /// bits of weight 1. Heavier bits would only grow more stubborn under a lower clip.
    pub(super) fn lower_default(&self, settings: &Settings, of: &Parameters) -> Option<f64> {
        let lower = (LOWER_CLIP * of.saturation).floor().max(1.0);
        let is_too_high = self.lightest == 1 && !self.suffices(of.clip, of) && lower < of.clip;
        (settings.clip.is_none() && is_too_high).then_some(lower)
    }

    /// The warning on widths that leave too little room.
    pub(super) fn warning(&self, parameters: &Parameters) -> Option<String> {
        let Parameters { clip, step, saturation, .. } = *parameters;
        if self.suffices(clip, parameters) {
            return None;
        }
        let mut lower = (1..clip as u32).rev().map(f64::from);
        let cure = match lower.find(|&clip| self.suffices(clip, parameters)) {
            Some(safe) => format!("lower `clip` to {} or less, or widen the sums", safe * step),
            None => "widen the sums".to_owned(),
        };
        Some(format!(
            "with a `clip` of {} and a `saturation` of {saturation}, the layered decoder can lose \
             a codeword that it has reached; {cure}",
            clip * step
        ))
    }
}
