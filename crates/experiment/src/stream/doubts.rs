//! Warnings on LLRs that decode without a fault, but may not mean what their writer meant.

use std::fmt::Display;

use ldpc_splice_base::text::counted;
use ldpc_splice_base::{Level, Observer};
use ldpc_splice_decode::Settings;

/// An input with one sign draws its warning after this many frames, since a pipe may never end.
const FRAMES_OF_ONE_SIGN: usize = 100;

/// Looks at the frames of one input, and gives each warning once.
pub(super) struct Doubts<'a> {
    name: &'a dyn Display,
    /// What the caller can do about values without a sign.
    cure: &'a str,
    decoder: &'a Settings,
    observer: &'a dyn Observer,
    frames: usize,
    has_negative: bool,
    has_positive: bool,
    has_judged_signs: bool,
    has_met_infinity: bool,
}

impl<'a> Doubts<'a> {
    pub(super) fn new(
        name: &'a dyn Display,
        cure: &'a str,
        decoder: &'a Settings,
        observer: &'a dyn Observer,
    ) -> Self {
        Self {
            name,
            cure,
            decoder,
            observer,
            frames: 0,
            has_negative: false,
            has_positive: false,
            has_judged_signs: false,
            has_met_infinity: false,
        }
    }

    pub(super) fn look_at(&mut self, frame: &[f32]) {
        self.frames += 1;
        if self.frames == 1 && looks_like_bits(frame) {
            // They all point to 0, and so decode to the zero word without a fault.
            self.warn(
                "the first frame looks like bits, but is read as LLRs: give a positive value for \
                 a 0, and a negative one for a 1",
            );
            self.has_judged_signs = true;
        }
        if !self.has_judged_signs {
            self.has_negative |= frame.iter().any(|&llr| llr < 0.0);
            self.has_positive |= frame.iter().any(|&llr| llr > 0.0);
        }
        if self.frames == FRAMES_OF_ONE_SIGN {
            self.judge_signs("the first ");
        }
        // A fold has no branch, and so runs on vectors.
        if !self.has_met_infinity && frame.iter().fold(false, |any, llr| any | llr.is_infinite()) {
            self.has_met_infinity = true;
            let limit = match self.decoder.arithmetic.is_fixed_point() {
                true => "its largest channel value, which `channel_saturation` sets",
                false => "its largest channel value",
            };
            self.warn(format_args!(
                "frame {} is the first with an infinite LLR; the decoder cuts it to {limit}, so \
                 that bit is not certain, and its checks can overrule it",
                self.frames
            ));
        }
    }

    /// Gives the warning on all the frames, if they were too few to draw it earlier.
    pub(super) fn finish(mut self) {
        self.judge_signs("");
    }

    fn judge_signs(&mut self, which: &str) {
        if std::mem::replace(&mut self.has_judged_signs, true) || self.frames == 0 {
            return;
        }
        let (sign, bit) = match (self.has_negative, self.has_positive) {
            (true, true) => return,
            (false, _) => ("negative", 1),
            (true, false) => ("positive", 0),
        };
        self.warn(format_args!(
            "no LLR in {which}{} is {sign}, so none means {bit}; if the values are unsigned or \
             probabilities, {}",
            counted(self.frames, "frame"),
            self.cure
        ));
    }

    fn warn(&self, text: impl Display) {
        self.observer.note(Level::Warning, &format!("{}: {text}", self.name));
    }
}

fn looks_like_bits(frame: &[f32]) -> bool {
    frame.contains(&1.0) && frame.contains(&0.0) && frame.iter().all(|&v| v == 0.0 || v == 1.0)
}

/// Gives the warnings of [`Experiment::decode`](crate::Experiment::decode) on frames of `sent` LLRs
/// that are in memory: where they look like bits, have only one sign, or are infinite.
pub fn doubt_llrs(llrs: &[f32], sent: usize, decoder: &Settings, observer: &dyn Observer) {
    let mut doubts =
        Doubts::new(&"llrs", "subtract the one that means no knowledge", decoder, observer);
    llrs.chunks(sent.max(1)).for_each(|frame| doubts.look_at(frame));
    doubts.finish();
}
