//! One pass of a decoder over a supply of frames: what the reference and the kernels share.

use crate::frames::{Decoded, Frames, Posteriors};

/// When a frame ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    pub(crate) iterations: u32,
    pub(crate) early: bool,
}

pub(crate) struct Pass<'a> {
    pub(crate) frames: &'a mut dyn Frames,
    pub(crate) stop: Stop,
    /// Room for a frame's values, with padding, and for its word.
    pub(crate) llrs: &'a mut [f32],
    pub(crate) bits: &'a mut [u64],
    /// The shortened bits that are held at certainty.
    pub(crate) certain: &'a [usize],
    pub(crate) wanted: Posteriors,
    /// Room for the n posteriors, if any are wanted.
    pub(crate) posteriors: &'a mut [f64],
    /// Fills in the posteriors of the bits whose checks were dropped, after so many iterations.
    pub(crate) fill_dropped: &'a dyn Fn(&mut [f64], u32),
}

impl Pass<'_> {
    /// Hands in a frame whose word is in `bits`. `read` writes its posteriors, if they are wanted.
    pub(crate) fn finish(
        &mut self,
        frame: u64,
        iterations: u32,
        is_codeword: bool,
        read: impl FnOnce(&mut [f64]),
    ) {
        let is_wanted = match self.wanted {
            Posteriors::Never => false,
            Posteriors::OfFailures => !is_codeword,
            Posteriors::Always => true,
        };
        if is_wanted {
            read(self.posteriors);
            self.certain.iter().for_each(|&bit| self.posteriors[bit] = f64::INFINITY);
            (self.fill_dropped)(self.posteriors, iterations);
            self.frames.posteriors(frame, self.posteriors);
        }
        self.frames.finished(frame, Decoded::new(self.bits, iterations, is_codeword));
    }
}
