//! Draws independent frames from the channel or from a proposal, and examines those that fail.

use std::ops::Range;

use ldpc_splice_analyze::trapping::SetGraph;
use ldpc_splice_base::{Cancelled, Observer};
use ldpc_splice_decode::{Decoded, Trial, run_trials};
use rayon::prelude::*;

use crate::channel::{Awgn, Frame};
use crate::proposal::{LANES, Proposal, Weighed};
use crate::random::Random;

/// An endless sequence of numbered frames. A frame is not stored, but made again when it is needed.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) channel: &'a Awgn<'a>,
    pub(crate) mean: f64,
    pub(crate) proposal: Option<&'a Proposal<'a>>,
    pub(crate) random: Random,
}

/// A frame of a source that the decoder failed on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure {
    number: usize,
    pub(crate) bit_errors: u32,
}

impl Source<'_> {
    /// Writes a frame's LLRs, and returns its tie key.
    fn make(&self, number: usize, llrs: &mut [f32]) -> u64 {
        let mut random = self.random.branch(number);
        self.channel.draw(random.word(), self.mean, llrs);
        if let Some(proposal) = self.proposal {
            proposal.shift_mean(&mut random, llrs);
        }
        random.word()
    }

    pub(crate) fn frame(&self, failure: &Failure) -> Frame {
        let mut llrs = vec![0.0; self.channel.n()];
        let tie_key = self.make(failure.number, &mut llrs);
        Frame { llrs, tie_key, bit_errors: failure.bit_errors }
    }

    /// Decodes these frames, and returns those that fail, in order.
    pub(crate) fn failures(
        &self,
        numbers: Range<usize>,
        observer: &dyn Observer,
    ) -> Result<Vec<Failure>, Cancelled> {
        let length = numbers.len().div_ceil(4096).max(1);
        let batches = numbers.clone().step_by(length).map(|first| Batch {
            source: self,
            numbers: first..numbers.end.min(first + length),
            failures: Vec::new(),
        });
        let mut batches: Vec<Batch> = batches.collect();
        run_trials(self.channel.plan, &mut batches, observer)?;
        Ok(batches.into_iter().flat_map(|batch| batch.failures).collect())
    }

    /// The weight p/q of each of `count` frames, within the range of [`Proposal::weigh`].
    pub(crate) fn weigh(
        &self,
        count: usize,
        frame: impl Fn(usize) -> Frame + Sync,
        typical: f64,
        observer: &dyn Observer,
    ) -> Result<Vec<Weighed>, Cancelled> {
        let Some(proposal) = self.proposal else { return Ok(vec![Weighed::PLAIN; count]) };
        let batches = (0..count.div_ceil(LANES)).into_par_iter().map(|batch| {
            if observer.is_cancelled() {
                return Err(Cancelled);
            }
            let frames: Vec<Frame> = (batch * LANES..count).take(LANES).map(&frame).collect();
            let llrs: Vec<&[f32]> = frames.iter().map(|frame| &frame.llrs[..]).collect();
            Ok(proposal.weigh(&llrs, typical))
        });
        Ok(batches.collect::<Result<Vec<_>, _>>()?.concat())
    }
}

/// Consecutive frames of a source, which are decoded one after another.
struct Batch<'a> {
    source: &'a Source<'a>,
    numbers: Range<usize>,
    failures: Vec<Failure>,
}

impl Trial for Batch<'_> {
    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        let tie_key = self.source.make(self.numbers.next()?, llrs);
        self.source.channel.mark_shortened(llrs);
        Some(tie_key)
    }

    fn receive(&mut self, decoded: Decoded<'_>) {
        let bit_errors = self.source.channel.simulation.bit_errors(decoded.bits());
        let number = self.numbers.start - 1;
        self.failures.extend((bit_errors > 0).then_some(Failure { number, bit_errors }));
    }
}

/// The wrong bits and the unsatisfied checks, at the first iteration with the fewest of those.
pub(crate) struct ErrorPattern {
    pub(crate) bits: Vec<u32>,
    pub(crate) checks: usize,
    /// Whether it is a trapping set or a codeword that explains the failure.
    pub(crate) explains: bool,
}

/// Decodes `count` failed frames again, and watches each iteration for their error patterns.
pub(crate) fn error_patterns(
    channel: &Awgn,
    graph: &SetGraph,
    count: usize,
    frame: impl Fn(usize) -> Frame + Sync,
    observer: &dyn Observer,
) -> Result<Vec<ErrorPattern>, Cancelled> {
    let replay =
        |number| Replay { channel, frame: &frame, number: Some(number), bits: vec![], checks: 0 };
    let mut replays: Vec<Replay> = (0..count).map(replay).collect();
    run_trials(channel.plan, &mut replays, observer)?;
    let patterns = replays.into_par_iter().map(|replay| {
        let (bits, checks) = graph.set_of(replay.bits.into_iter());
        ErrorPattern { explains: graph.explains(&bits, checks), bits, checks }
    });
    Ok(patterns.collect())
}

struct Replay<'a> {
    channel: &'a Awgn<'a>,
    frame: &'a (dyn Fn(usize) -> Frame + Sync),
    number: Option<usize>,
    /// The wrong bits and the unsatisfied checks of the best iteration so far.
    bits: Vec<usize>,
    checks: usize,
}

impl Trial for Replay<'_> {
    const WATCHES: bool = true;

    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        let frame = (self.frame)(self.number.take()?);
        llrs.copy_from_slice(&frame.llrs);
        self.channel.mark_shortened(llrs);
        Some(frame.tie_key)
    }

    fn watch(&mut self, decided: Decoded<'_>, checks: usize) {
        let is_closer = self.bits.is_empty() || checks < self.checks;
        if is_closer && decided.ones().next().is_some() {
            (self.bits, self.checks) = (decided.ones().collect(), checks);
        }
    }

    fn receive(&mut self, _: Decoded<'_>) {}
}
