//! Maps frames to their results on all threads, where they need not be counted in order.
//!
//! A trial is one frame, or a sequence in which each frame depends on the last one's result. Taking
//! many trials in turn keeps every lane of a decoder busy.

use std::collections::VecDeque;

use ldpc_splice_base::{Cancelled, Observer};
use rayon::prelude::*;

use crate::{Decoded, Frames, Layout, Plan, Ticket};

/// A sequence of frames, of which one at a time is in the decoder.
pub trait Trial: Send {
    /// Whether `watch` is to be called.
    const WATCHES: bool = false;

    /// Writes the next frame's LLRs and returns its tie key, or nothing if the trial is over.
    fn send(&mut self, llrs: &mut [f32]) -> Option<u64>;

    /// Takes the decisions after an iteration, and the checks that they leave unsatisfied.
    fn watch(&mut self, _: Decoded<'_>, _: usize) {}

    /// Takes the decisions that the frame ended on.
    fn receive(&mut self, decoded: Decoded<'_>);
}

/// Runs the trials to their ends on all of rayon's threads, and returns the number of decodes.
pub fn run_trials<T: Trial>(
    plan: &Plan,
    trials: &mut [T],
    observer: &dyn Observer,
) -> Result<u64, Cancelled> {
    // Enough trials for each part to fill the lanes, and enough parts for the threads to end together.
    let least = if plan.layout() == Layout::Frames { 64 } else { 8 };
    let parts = (trials.len() / least).clamp(1, 4 * rayon::current_num_threads() - 3);
    let decodes = trials.par_chunks_mut(trials.len().div_ceil(parts).max(1)).map(|trials| {
        let mut turns = Turns { ready: (0..trials.len()).collect(), trials, observer, decodes: 0 };
        let mut decoder = plan.decoder();
        while !turns.ready.is_empty() && !observer.is_cancelled() {
            decoder.decode_all(&mut turns);
        }
        turns.decodes
    });
    let decodes = decodes.sum();
    if observer.is_cancelled() { Err(Cancelled) } else { Ok(decodes) }
}

struct Turns<'a, T> {
    trials: &'a mut [T],
    ready: VecDeque<usize>,
    observer: &'a dyn Observer,
    decodes: u64,
}

impl<T: Trial> Frames for Turns<'_, T> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        loop {
            let index = self.ready.pop_front()?;
            if let Some(tie_key) = self.trials[index].send(llrs) {
                return Some(Ticket { frame: index as u64, tie_key });
            }
        }
    }

    fn watches_iterations(&self) -> bool {
        T::WATCHES
    }

    fn iterated(&mut self, frame: u64, decided: Decoded<'_>, unsatisfied_checks: usize) {
        self.trials[frame as usize].watch(decided, unsatisfied_checks);
    }

    fn finished(&mut self, frame: u64, decoded: Decoded<'_>) {
        self.trials[frame as usize].receive(decoded);
        self.ready.push_back(frame as usize);
        self.decodes += 1;
    }

    fn cancelled(&self) -> bool {
        self.observer.is_cancelled()
    }
}
