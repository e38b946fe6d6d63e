//! The random draws of the seeded constructions.
//!
//! People name a published code by its seed, so these draws must never change. They rest on the
//! generator's raw words alone, since `rand` is free to alter its sampling between releases.

use ldpc_splice_base::random::below;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A number in `0..bound`.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        below(self.0.next_u64(), bound)
    }

    /// The first `count` items of a random order of `items`, or all if there are fewer.
    pub(crate) fn sample(
        &mut self,
        items: impl Iterator<Item = usize>,
        count: usize,
    ) -> Vec<usize> {
        let mut items: Vec<usize> = items.collect();
        for index in 0..count.min(items.len()) {
            let other = index + self.below(items.len() - index);
            items.swap(index, other);
        }
        items.truncate(count);
        items
    }
}
