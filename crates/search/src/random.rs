//! The random draws of a search. They rest on the generator's raw words, which never change.

use ldpc_splice_base::random::below;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// What draws are for. Each job has its own, so the threads may take the jobs in any order.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Protographs,
    Candidate,
    Noise,
}

pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(crate) fn new(seed: u64, purpose: Purpose, job: usize) -> Self {
        let scramble = |word| Xoshiro256PlusPlus::seed_from_u64(word).next_u64();
        let stream = scramble(scramble(seed) ^ purpose as u64);
        Self(Xoshiro256PlusPlus::seed_from_u64(stream ^ job as u64))
    }

    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..bound`.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        below(self.word(), bound)
    }

    /// A number above 0 and at most 1.
    pub(crate) fn fraction(&mut self) -> f64 {
        ((self.word() >> 11) + 1) as f64 / (1u64 << 53) as f64
    }

    /// How much worse a step of annealing may make things at this temperature (Metropolis).
    pub(crate) fn tolerance(&mut self, temperature: f64) -> f64 {
        -temperature * libm::log(self.fraction())
    }

    /// The numbers `0..count` in a random order.
    pub(crate) fn order(&mut self, count: usize) -> Vec<usize> {
        let mut keyed: Vec<_> = (0..count).map(|item| (self.word(), item)).collect();
        keyed.sort_unstable();
        keyed.into_iter().map(|(_, item)| item).collect()
    }
}
