//! What a simulation asks of a decoder, whether it is a [`Plan`](crate::Plan) or the caller's own.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use crate::{Error, Frames};

/// A decoder that is prepared for one code, and that all threads share.
///
/// A frame's result must depend on its LLRs and its ticket alone. Counts then repeat on any number
/// of threads, and after any resume.
pub trait Decoder: Debug + Send + Sync + RefUnwindSafe {
    /// The name in results. Stored counts of the caller's own decoder are found by it, so it must
    /// change whenever the decoder's results do.
    fn name(&self) -> String;

    /// Takes frames from the supply and hands in their results, on the calling thread, until the
    /// supply ends. It may hold any number of frames at once, and finish them in any order.
    fn decode(&self, frames: &mut dyn Frames) -> Result<(), Error>;

    /// Whether it treats 0 and 1 alike, ties included, so that the all-zero word stands for all
    /// others. If not, a simulation sends random words.
    fn is_symmetric(&self) -> bool {
        false
    }

    /// How many of the `wanted` threads there is memory for now. It fails if there is room for none.
    fn threads_that_fit(&self, wanted: usize) -> Result<usize, Error> {
        Ok(wanted)
    }
}
