//! What a simulation asks of a channel, whether it is built in or the caller's own.

use std::fmt::Debug;
use std::ops::Range;
use std::panic::RefUnwindSafe;

use ldpc_splice_matrix::Code;

use crate::noise::Draws;
use crate::selection::Selection;
use crate::{EbN0, Error, Point};

/// All that lies between the bits that a code sends and their LLRs. All threads share it.
///
/// What it does to a batch must depend on the [`Conditions`] and the [`Batch`] alone. Counts then
/// repeat on any number of threads, and after any resume.
pub trait Channel: Debug + Send + Sync + RefUnwindSafe {
    /// The name in results. Stored counts of the caller's own channel are found by it, so it must
    /// change whenever the channel does.
    fn name(&self) -> String;

    /// Prepares one thread's use of the channel at one point.
    fn at<'a>(&'a self, conditions: Conditions<'a>) -> Transmit<'a>;

    /// Whether its points are probabilities, and not decibels.
    fn takes_probabilities(&self) -> bool {
        false
    }

    /// Whether the all-zero word stands for all others. If not, a simulation sends random words.
    fn is_symmetric(&self) -> bool {
        false
    }

    /// The frames of a batch: 1, 2, 4 and so on up to 64.
    fn batch_size(&self) -> usize {
        1
    }
}

/// Sends batches, each by calling [`Batch::transmit`].
pub type Transmit<'a> = Box<dyn FnMut(Batch<'_>) -> Result<(), Error> + 'a>;

/// What a channel is asked to carry, and how good it is to be.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Conditions<'a> {
    /// The code.
    pub code: &'a Code,
    /// An Eb/N0, or a probability for a channel that takes those.
    pub point: Point,
    /// The message bits that a symbol carries. A custom channel's symbol is one bit sent.
    pub bits_per_symbol: f64,
}

impl Conditions<'_> {
    /// At a point in decibels, the noise variance on one axis, N0 / 2, for symbols of unit energy.
    pub fn noise_variance(&self) -> f64 {
        EbN0(self.point.steps).variance(self.bits_per_symbol)
    }
}

/// Consecutive frames on their way. The first one's number is a multiple of the batch size.
pub struct Batch<'a> {
    pub(crate) frames: Range<u64>,
    pub(crate) code: &'a Code,
    pub(crate) draws: &'a Draws,
    /// Each frame's n bits, packed, unless the words are zero.
    pub(crate) codewords: Option<&'a [u64]>,
    /// The n LLRs of each frame.
    pub(crate) llrs: &'a mut [f32],
    pub(crate) selection: &'a mut Selection,
}

impl Batch<'_> {
    /// The numbers of the frames.
    pub fn frames(&self) -> Range<u64> {
        self.frames.clone()
    }

    /// A seed for the channel's random draws, fixed by the run's seed, the point and the batch.
    pub fn seed(&self) -> u64 {
        self.draws.seed_of_batch(self.frames.start)
    }

    /// Shows `channel` the bits sent, one to a byte and frame after frame, and takes the LLR of
    /// each, ln(P(0) / P(1)). It fails if one of those is not a number.
    pub fn transmit(self, channel: impl FnOnce(&[u8], &mut [f32])) -> Result<(), Error> {
        let (first, sent, mut not_a_number) = (self.frames.start, self.code.sent(), None);
        self.transmit_unless_zero(|bits, llrs| {
            llrs.fill(f32::NAN);
            match bits {
                Some(bits) => channel(bits, llrs),
                None => channel(&vec![0; llrs.len()], llrs),
            }
            not_a_number = llrs.iter().position(|llr| llr.is_nan());
        });
        not_a_number.map_or(Ok(()), |at| {
            Err(Error::NotANumber { frame: first + (at / sent) as u64, position: at % sent })
        })
    }

    /// Like [`Self::transmit`], for a channel that needs no bits to send zeros.
    pub(crate) fn transmit_unless_zero(self, channel: impl FnOnce(Option<&[u8]>, &mut [f32])) {
        self.selection.send(self.code, self.codewords, self.llrs, channel);
    }
}
