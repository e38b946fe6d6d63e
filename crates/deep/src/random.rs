//! Random streams by purpose, so that no draw depends on the order of the work.

use ldpc_splice_base::random::split_mix;

/// A stream of SplitMix64.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Random {
    seed: u64,
    steps: u64,
}

/// What a stream is for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    Start,
    Pilot,
    Replicas,
    Moves,
    Samples,
    Resampling,
}

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self { seed: split_mix(seed, 1), steps: 0 }
    }

    /// An independent stream, which does not depend on what was drawn from this one.
    pub(crate) fn branch(self, name: usize) -> Self {
        Self::new(self.seed ^ split_mix(!0, name as u64))
    }

    pub(crate) fn of(self, purpose: Purpose) -> Self {
        self.branch(purpose as usize)
    }

    pub(crate) fn word(&mut self) -> u64 {
        self.steps += 1;
        split_mix(self.seed, self.steps)
    }

    /// Strictly between 0 and 1.
    pub(crate) fn uniform(&mut self) -> f64 {
        ((self.word() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    pub(crate) fn normal(&mut self) -> f64 {
        let radius = (-2.0 * libm::log(self.uniform())).sqrt();
        radius * libm::cos(std::f64::consts::TAU * self.uniform())
    }
}
