//! A simulation at one seed and point.

use std::ops::Range;

use ldpc_splice_decode::{Decoded, Frames, Ticket};

use crate::sampler::{Sampler, Stretch};
use crate::transceiver::Transceiver;
use crate::{Axis, Counts, Error, Point, Simulation, TaskId};

/// A simulation at one seed and point: an endless sequence of frames, numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    pub(crate) simulation: &'a Simulation,
    pub(crate) seed: u64,
    /// An Eb/N0, or on a channel of bits a probability.
    pub(crate) point: Point,
}

impl Simulation {
    /// One point of a curve, on any axis that the channel has. An Es/N0 gives the same task as the
    /// Eb/N0 that [`Point::on`] makes of it.
    pub fn task_at(&self, seed: u64, point: Point) -> Result<Task<'_>, Error> {
        self.link.model.admit(point)?;
        let point = point.on(Axis::EbN0, self.bits_per_symbol()).unwrap_or(point);
        Ok(Task { simulation: self, seed, point })
    }
}

impl<'a> Task<'a> {
    /// The [numerics version](Simulation::numerics) of this task's counts.
    pub fn numerics(&self) -> u32 {
        self.simulation.numerics()
    }

    /// Simulates these frames on the calling thread. If a custom channel or decoder fails, the
    /// counts lack the frames from there on; [`Sampler::sample`] tells why.
    pub fn count(&self, frames: Range<u64>) -> Counts {
        let mut sum = Sum { frames, counts: Counts::default() };
        drop(self.sample(&mut sum));
        sum.counts
    }

    /// The n log-likelihood ratios that the channel gives for a frame; a positive one favours 0.
    pub fn llrs(&self, frame: u64) -> Vec<f32> {
        let mut llrs = vec![0.0; self.simulation.code.n()];
        self.transceiver().send(frame, &mut llrs);
        llrs
    }

    /// What a task adds to its simulation's hash.
    fn bytes(&self) -> Vec<u8> {
        [self.seed.to_le_bytes(), self.point.steps.to_le_bytes()].concat()
    }

    pub(crate) fn transceiver(&self) -> Transceiver<'a> {
        Transceiver::new(self.simulation, self.seed, self.point)
    }
}

impl Sampler for Task<'_> {
    fn id(&self) -> TaskId {
        TaskId { hash: self.simulation.hash_with(&self.bytes()), numerics: self.numerics() }
    }

    fn former_hash(&self) -> Option<u128> {
        self.simulation.former_hash_with(&self.bytes())
    }

    fn sample(&self, stretch: &mut dyn Stretch) -> Result<(), Error> {
        let mut supply = Supply { transceiver: self.transceiver(), stretch };
        self.simulation.decoder.decode(&mut supply)?;
        supply.transceiver.failure.map_or(Ok(()), Err)
    }

    fn threads_that_fit(&self, wanted: usize) -> Result<usize, Error> {
        self.simulation.threads_that_fit(wanted)
    }
}

/// Sends the frames of a stretch to a decoder, and judges its results.
struct Supply<'a> {
    transceiver: Transceiver<'a>,
    stretch: &'a mut dyn Stretch,
}

impl Frames for Supply<'_> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        self.transceiver.send(self.stretch.next()?, llrs)
    }

    fn finished(&mut self, frame: u64, decoded: Decoded<'_>) {
        self.stretch.finished(frame, self.transceiver.judge(frame, decoded));
    }

    fn cancelled(&self) -> bool {
        self.stretch.is_cancelled()
    }
}

struct Sum {
    frames: Range<u64>,
    counts: Counts,
}

impl Stretch for Sum {
    fn next(&mut self) -> Option<u64> {
        self.frames.next()
    }

    fn finished(&mut self, _: u64, counts: Counts) {
        self.counts += counts;
    }

    fn is_cancelled(&self) -> bool {
        false
    }
}
