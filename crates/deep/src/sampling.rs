//! Draws independent frames, from the channel or from a mixture, and looks into those that fail.

use std::ops::Range;

use ldpc_splice_analyze::search::Shapes;
use ldpc_splice_base::{Cancelled, Observer};
use ldpc_splice_decode::{Decoded, Trial, run_trials};
use rayon::prelude::*;

use crate::channel::{Channel, Frame};
use crate::mixture::{LANES, Mixture, Weighed};
use crate::random::Random;

/// An endless row of numbered frames. A frame is made again whenever it is needed.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) channel: &'a Channel<'a>,
    pub(crate) mean: f64,
    pub(crate) mixture: Option<&'a Mixture<'a>>,
    pub(crate) random: Random,
}

/// A frame of a source that the decoder failed on.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Failure {
    number: usize,
    pub(crate) bit_errors: u32,
}

impl Source<'_> {
    /// Writes a frame's LLRs, and returns its tie key.
    fn make(&self, number: usize, llrs: &mut [f32]) -> u64 {
        let mut random = self.random.branch(number);
        self.channel.draw(random.word(), self.mean, llrs);
        if let Some(mixture) = self.mixture {
            mixture.push(&mut random, llrs);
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
        let rows = numbers.clone().step_by(length).map(|first| Row {
            source: self,
            numbers: first..numbers.end.min(first + length),
            sent: Failure::default(),
            failures: Vec::new(),
        });
        let mut rows: Vec<Row> = rows.collect();
        run_trials(self.channel.plan, &mut rows, observer)?;
        Ok(rows.into_iter().flat_map(|row| row.failures).collect())
    }

    /// The channel's density over this source's at each of `count` frames, as far as
    /// [`Mixture::weigh`] tells it.
    pub(crate) fn weigh(
        &self,
        count: usize,
        frame: impl Fn(usize) -> Frame + Sync,
        typical: f64,
        observer: &dyn Observer,
    ) -> Result<Vec<Weighed>, Cancelled> {
        let Some(mixture) = self.mixture else { return Ok(vec![Weighed::PLAIN; count]) };
        let batches = (0..count.div_ceil(LANES)).into_par_iter().map(|batch| {
            if observer.is_cancelled() {
                return Err(Cancelled);
            }
            let frames: Vec<Frame> = (batch * LANES..count).take(LANES).map(&frame).collect();
            let llrs: Vec<&[f32]> = frames.iter().map(|frame| &frame.llrs[..]).collect();
            Ok(mixture.weigh(&llrs, typical))
        });
        Ok(batches.collect::<Result<Vec<_>, _>>()?.concat())
    }
}

struct Row<'a> {
    source: &'a Source<'a>,
    numbers: Range<usize>,
    sent: Failure,
    failures: Vec<Failure>,
}

impl Trial for Row<'_> {
    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        let number = self.numbers.next()?;
        let tie_key = self.source.make(number, llrs);
        self.source.channel.mark_shortened(llrs);
        self.sent = Failure { number, bit_errors: 0 };
        Some(tie_key)
    }

    fn receive(&mut self, decoded: Decoded<'_>) {
        let bit_errors = self.source.channel.bit_errors(decoded);
        self.failures.extend((bit_errors > 0).then_some(Failure { bit_errors, ..self.sent }));
    }
}

/// The wrong bits at the first iteration with the fewest unsatisfied checks, and those checks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trap {
    pub(crate) bits: Vec<u32>,
    pub(crate) checks: usize,
    /// Whether it is a trapping set or a codeword that explains the failure.
    pub(crate) explains: bool,
}

/// Decodes `count` frames again to see where each is trapped.
pub(crate) fn traps(
    (channel, shapes): (&Channel, &Shapes),
    count: usize,
    frame: impl Fn(usize) -> Frame + Sync,
    observer: &dyn Observer,
) -> Result<Vec<Trap>, Cancelled> {
    let watch =
        |number| Watch { channel, frame: &frame, number: Some(number), trap: Trap::default() };
    let mut watches: Vec<Watch> = (0..count).map(watch).collect();
    run_trials(channel.plan, &mut watches, observer)?;
    let sets =
        watches.par_iter().map(|watch| shapes.set_of(watch.trap.bits.iter().map(|&j| j as usize)));
    Ok(sets
        .map(|(bits, checks)| Trap { explains: shapes.explains(&bits, checks), bits, checks })
        .collect())
}

struct Watch<'a> {
    channel: &'a Channel<'a>,
    frame: &'a (dyn Fn(usize) -> Frame + Sync),
    number: Option<usize>,
    trap: Trap,
}

impl Trial for Watch<'_> {
    const WATCHES: bool = true;

    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        let frame = (self.frame)(self.number.take()?);
        llrs.copy_from_slice(&frame.llrs);
        self.channel.mark_shortened(llrs);
        Some(frame.tie_key)
    }

    fn watch(&mut self, decided: Decoded<'_>, checks: usize) {
        let is_closer = self.trap.bits.is_empty() || checks < self.trap.checks;
        if is_closer && decided.ones().next().is_some() {
            self.trap.bits = decided.ones().map(|bit| bit as u32).collect();
            self.trap.checks = checks;
        }
    }

    fn receive(&mut self, _: Decoded<'_>) {}
}
