//! The random draws of a frame, which depend on the seed, the point and the frame's number alone.

mod box_muller;
#[cfg(test)]
mod tests;

use ldpc_splice_base::random::split_mix;
use ldpc_splice_decode::{SimdPath, on_path};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{EbN0, Noise, Point};
use box_muller::STREAMS;

/// Two keys for each stream of noise, and then these.
const TIES: usize = 2 * STREAMS;
const MESSAGE: usize = TIES + 1;
const ZIGGURAT: usize = TIES + 2;
const LABELS: usize = TIES + 3;
const HITS: usize = TIES + 4;
const CUSTOM: usize = TIES + 5;

/// Fills in standard normal numbers, which depend on a key alone and are the same on every CPU.
#[derive(Clone, Debug)]
pub struct StandardNormals(Draws);

impl StandardNormals {
    /// The source for one instruction set.
    pub fn new(path: SimdPath) -> Self {
        Self(Draws::new(0, EbN0(0), Noise::BoxMuller, path))
    }

    /// Writes the numbers of this key, from the first.
    pub fn fill(&self, key: u64, out: &mut [f32]) {
        self.0.gaussian(key, 0.0, 1.0, out);
    }
}

/// Each key starts a SplitMix64 sequence, whose f-th output seeds one purpose in frame f.
#[derive(Clone, Debug)]
pub(crate) struct Draws {
    keys: [u64; CUSTOM + 1],
    noise: Noise,
    path: SimdPath,
}

impl Draws {
    pub(crate) fn new(seed: u64, point: impl Into<Point>, noise: Noise, path: SimdPath) -> Self {
        let steps = point.into().steps;
        let key = |purpose: usize| {
            let of_seed = split_mix(seed, purpose as u64 + 1);
            split_mix(of_seed ^ split_mix(steps as u64, 0), 0)
        };
        Self { keys: std::array::from_fn(key), noise, path }
    }

    fn word(&self, purpose: usize, frame: u64) -> u64 {
        split_mix(self.keys[purpose], frame)
    }

    fn words(&self, purpose: usize, frame: u64) -> impl FnMut() -> u64 + use<> {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(self.word(purpose, frame));
        move || generator.random()
    }

    pub(crate) fn tie_key(&self, frame: u64) -> u64 {
        self.word(TIES, frame)
    }

    pub(crate) fn seed_of_batch(&self, first_frame: u64) -> u64 {
        self.word(CUSTOM, first_frame)
    }

    /// The random words whose bits, from the lowest, are the message.
    pub(crate) fn message(&self, frame: u64) -> impl FnMut() -> u64 {
        self.words(MESSAGE, frame)
    }

    /// Fills in random labels of up to 16 bits.
    pub(crate) fn labels(&self, frame: u64, bits: usize, labels: &mut [u32]) {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(self.word(LABELS, frame));
        for group in labels.chunks_mut(4) {
            let word: u64 = generator.random();
            for (index, label) in group.iter_mut().enumerate() {
                *label = (word >> (16 * index)) as u32 & ((1 << bits) - 1);
            }
        }
    }

    /// The random words that decide which bits are flipped or erased.
    pub(crate) fn hits(&self, frame: u64) -> impl FnMut() -> u64 {
        self.words(HITS, frame)
    }

    /// Writes mean + deviation x z for the frame's standard normal numbers z, from the first.
    pub(crate) fn gaussian(&self, frame: u64, mean: f32, deviation: f32, out: &mut [f32]) {
        match self.noise {
            Noise::BoxMuller => self.box_muller(frame, mean, deviation, out),
            Noise::Ziggurat => {
                let mut generator = Xoshiro256PlusPlus::seed_from_u64(self.word(ZIGGURAT, frame));
                out.fill_with(|| {
                    mean + deviation * generator.sample::<f64, _>(StandardNormal) as f32
                });
            }
        }
    }

    fn box_muller(&self, frame: u64, mean: f32, deviation: f32, out: &mut [f32]) {
        let mut states = [[0; STREAMS]; 4];
        for purpose in 0..TIES {
            let (word, half, stream) = (self.word(purpose, frame), purpose % 2, purpose / 2);
            states[2 * half][stream] = word as u32;
            states[2 * half + 1][stream] = (word >> 32) as u32;
        }
        on_path!(self.path, simd => box_muller::fill(simd, &states, mean, deviation, out));
    }
}
