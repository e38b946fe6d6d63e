//! A second look at the frames that fail.

use std::collections::BTreeMap;
use std::ops::Range;

use ldpc_splice_base::{Cancelled, Observer, Silent};
use ldpc_splice_decode::{Decoded, Frames, Ticket};

use crate::Task;
use crate::transceiver::Transceiver;

/// A frame error, with what the decoder ended on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FailedFrame {
    /// The frame's number.
    pub frame: u64,
    /// The iterations done.
    pub iterations: u32,
    /// The columns that differ from the sent word, rising.
    pub wrong_bits: Vec<usize>,
}

/// A frame error, with the moment at which the decoder was nearest to a codeword. A decoder that
/// oscillates often ends far from the trapping set that it shows then.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// What the decoder ended on.
    pub failure: FailedFrame,
    /// The first iteration with the fewest unsatisfied checks; 0 is the channel's own decisions.
    pub best_iteration: u32,
    /// The checks that were unsatisfied then.
    pub unsatisfied_checks: usize,
    /// The columns that differed from the sent word then, rising.
    pub wrong_bits: Vec<usize>,
}

impl Task<'_> {
    /// Simulates these frames on the calling thread, and returns those that fail, in order.
    pub fn replay(&self, frames: Range<u64>) -> Vec<FailedFrame> {
        Silent::complete(|observer| self.failures(frames, false, observer))
            .into_iter()
            .map(|(failure, _)| failure)
            .collect()
    }

    /// Like [`Self::replay`], and then decodes each failed frame again to watch its iterations.
    ///
    /// The observer can cancel it between two iterations. It opens no stage, since the caller may
    /// spread its frames over several threads.
    pub fn diagnose(
        &self,
        frames: Range<u64>,
        observer: &dyn Observer,
    ) -> Result<Vec<Diagnosis>, Cancelled> {
        let failed = self.failures(frames, false, observer)?;
        if failed.is_empty() {
            return Ok(Vec::new());
        }
        let watched = self.failures(failed.iter().map(|found| found.0.frame), true, observer)?;
        let diagnoses = watched.into_iter().map(|(failure, best)| {
            let Best { iteration, unsatisfied_checks, wrong_bits } =
                best.unwrap_or_else(|| self.last_iteration(&failure));
            Diagnosis { failure, best_iteration: iteration, unsatisfied_checks, wrong_bits }
        });
        Ok(diagnoses.collect())
    }

    /// All that is known of a custom decoder that shows no iterations.
    fn last_iteration(&self, FailedFrame { iterations, wrong_bits, .. }: &FailedFrame) -> Best {
        let matrix = self.simulation.code.matrix();
        let is_wrong = |bit: &usize| wrong_bits.binary_search(bit).is_ok();
        let odd = (0..matrix.m()).filter(|&c| matrix.row(c).filter(is_wrong).count() % 2 == 1);
        Best {
            iteration: *iterations,
            unsatisfied_checks: odd.count(),
            wrong_bits: wrong_bits.clone(),
        }
    }

    fn failures(
        &self,
        frames: impl Iterator<Item = u64>,
        watches: bool,
        observer: &dyn Observer,
    ) -> Result<Vec<(FailedFrame, Option<Best>)>, Cancelled> {
        let (transceiver, best, failed) = (self.transceiver(), BTreeMap::new(), Vec::new());
        let mut replay = Replay { transceiver, frames, watches, observer, best, failed };
        // A run reports the failure of a custom channel or decoder. Here it only ends the frames.
        drop(self.simulation.decoder.decode(&mut replay));
        replay.failed.sort_by_key(|found| found.0.frame);
        if observer.is_cancelled() { Err(Cancelled) } else { Ok(replay.failed) }
    }
}

/// The iteration with the fewest unsatisfied checks so far.
struct Best {
    iteration: u32,
    unsatisfied_checks: usize,
    wrong_bits: Vec<usize>,
}

struct Replay<'a, I> {
    transceiver: Transceiver<'a>,
    frames: I,
    watches: bool,
    observer: &'a dyn Observer,
    /// For each frame in the decoder, if it is watched.
    best: BTreeMap<u64, Best>,
    failed: Vec<(FailedFrame, Option<Best>)>,
}

impl<I: Iterator<Item = u64>> Frames for Replay<'_, I> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        let frame = self.frames.next().filter(|_| !self.cancelled())?;
        self.transceiver.send(frame, llrs)
    }

    fn finished(&mut self, frame: u64, decoded: Decoded<'_>) {
        let wrong_bits = self.transceiver.wrong_bits(frame, decoded.bits());
        let best = self.best.remove(&frame);
        if self.transceiver.judge(frame, decoded).bit_errors > 0 {
            let failure = FailedFrame { frame, iterations: decoded.iterations(), wrong_bits };
            self.failed.push((failure, best));
        }
    }

    fn cancelled(&self) -> bool {
        self.observer.is_cancelled()
    }

    fn watches_iterations(&self) -> bool {
        self.watches
    }

    fn iterated(&mut self, frame: u64, decided: Decoded<'_>, unsatisfied_checks: usize) {
        if self.best.get(&frame).is_none_or(|best| unsatisfied_checks < best.unsatisfied_checks) {
            let wrong_bits = self.transceiver.wrong_bits(frame, decided.bits());
            let best = Best { iteration: decided.iterations(), unsatisfied_checks, wrong_bits };
            self.best.insert(frame, best);
        }
    }
}
