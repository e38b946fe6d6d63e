//! The values of a frame, bits or LLRs, from the numbers of a file or the words of a text.

use ldpc_splice_base::text::excerpt;

use super::StreamOptions;
use crate::{Error, Result};

/// What the numbers of an input stand for.
pub(super) trait Values: Sync {
    type Value: Copy + Default + Send;
    /// What a number must be, for a refusal.
    const WANTED: &str;
    /// Whether the command has `--stream`, so that a refusal may advise it.
    const HAS_STREAM_FLAG: bool;

    fn of_number(&self, number: f64) -> Option<Self::Value>;

    /// Hands on the values of one word of a line. Returns false if it holds none.
    fn parse(&self, word: &str, put: impl FnMut(Self::Value)) -> bool {
        number(word).and_then(|number| self.of_number(number)).map(put).is_some()
    }

    /// Why numbers of an unsigned type cannot be taken, if they cannot.
    fn objection_to_unsigned(&self) -> Option<&'static str>;
}

/// The bits of messages.
pub(super) struct Bits;

impl Values for Bits {
    type Value = u8;
    const WANTED: &str = "0 or 1";
    const HAS_STREAM_FLAG: bool = false;

    fn of_number(&self, number: f64) -> Option<u8> {
        (number == 0.0 || number == 1.0).then_some(number as u8)
    }

    fn parse(&self, word: &str, mut put: impl FnMut(u8)) -> bool {
        if word.bytes().all(|digit| digit == b'0' || digit == b'1') {
            word.bytes().for_each(|digit| put(digit - b'0'));
            return true;
        }
        // `numpy.savetxt` writes 1.000000000000000000e+00.
        number(word).and_then(|number| self.of_number(number)).map(put).is_some()
    }

    fn objection_to_unsigned(&self) -> Option<&'static str> {
        None
    }
}

/// Soft values, each of which stands for the LLR scale x (value - zero).
pub(super) struct Llrs {
    zero: Option<f64>,
    scale: f64,
}

impl Llrs {
    pub(super) fn new(options: &StreamOptions) -> Result<Self> {
        let (zero, scale) = (options.llr_zero, options.llr_scale.unwrap_or(1.0));
        if let Some(zero) = zero.filter(|zero| !zero.is_finite()) {
            return Err(Error::usage(format_args!("`--llr-zero` is {zero}, but must be finite")));
        }
        if !scale.is_finite() || scale == 0.0 {
            let cause = format!("`--llr-scale` is {scale}, but must be finite and not 0");
            return Err(Error::usage(cause));
        }
        Ok(Self { zero, scale })
    }
}

impl Values for Llrs {
    type Value = f32;
    const WANTED: &str = "a number";
    const HAS_STREAM_FLAG: bool = true;

    /// Every format comes by way of f64, so that the same numbers are rounded alike.
    fn of_number(&self, number: f64) -> Option<f32> {
        (!number.is_nan()).then(|| (self.scale * (number - self.zero.unwrap_or(0.0))) as f32)
    }

    fn objection_to_unsigned(&self) -> Option<&'static str> {
        self.zero.is_none().then_some(
            "the values are unsigned, so as LLRs they would all mean 0; give the value that means \
             no knowledge, such as `--llr-zero 128` for bytes or `--llr-zero 0.5` for bits, and a \
             negative `--llr-scale` if a larger value means 1",
        )
    }
}

/// The number in a word, whose minus may be the typographic one.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| word.replace('\u{2212}', "-").parse().ok())
}

/// The refusal of a value, which is counted from 0 here and from 1 in the message.
pub(super) fn bad_value<V: Values>(index: usize, found: &str) -> String {
    format!("value {} is `{}`, but must be {}", index + 1, excerpt(found), V::WANTED)
}
