//! The unit of work: a stretch of numbered frames in, named counters out.

use crate::{Counts, Error};

/// What stored counts are found by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TaskId {
    /// A hash of all that affects the counts, but the numerics version.
    pub hash: u128,
    /// The version of the rounding and of the random draws. Counts of two versions are never added.
    pub numerics: u32,
}

/// An endless sequence of numbered frames, such as a [`Task`](crate::Task).
///
/// A frame's counts must depend on its number alone. A [`Runner`](crate::Runner) then gives any
/// sampler stop rules, stored counts and shards, with one result on any number of threads.
pub trait Sampler: Sync {
    /// What its stored counts are found by.
    fn id(&self) -> TaskId;

    /// The hash under which an earlier release stored its counts, if a default has changed since.
    /// Those count as of an older numerics version.
    fn former_hash(&self) -> Option<u128> {
        None
    }

    /// Takes frames from the stretch and hands in their counts, on the calling thread, until the
    /// stretch ends. It may hold any number of frames at once, and finish them in any order.
    fn sample(&self, stretch: &mut dyn Stretch) -> Result<(), Error>;

    /// How many of the `wanted` threads there is memory for now. It fails if there is room for none.
    fn threads_that_fit(&self, wanted: usize) -> Result<usize, Error> {
        Ok(wanted)
    }
}

/// The frames that one thread is to simulate.
pub trait Stretch {
    /// The number of the next frame.
    fn next(&mut self) -> Option<u64>;

    /// Takes the counts of one frame, as from [`Counts::of_frame`].
    fn finished(&mut self, frame: u64, counts: Counts);

    /// If true, the sampler may drop its frames and return.
    fn is_cancelled(&self) -> bool;
}

impl<T: Sampler + ?Sized> Sampler for &T {
    fn id(&self) -> TaskId {
        (**self).id()
    }

    fn former_hash(&self) -> Option<u128> {
        (**self).former_hash()
    }

    fn sample(&self, stretch: &mut dyn Stretch) -> Result<(), Error> {
        (**self).sample(stretch)
    }

    fn threads_that_fit(&self, wanted: usize) -> Result<usize, Error> {
        (**self).threads_that_fit(wanted)
    }
}
