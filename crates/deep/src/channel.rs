//! The density p of the decoder's input when the zero word is sent by BPSK over AWGN.
//!
//! A bit that is sent g times has a normal LLR of mean g m and variance 2 g m, where m = 2 /
//! sigma^2 = 4 R Eb/N0 is the mean LLR. Whether the decoder fails depends on the LLRs alone, so
//! Eb/N0 only changes how likely each failure is.

use ldpc_splice_decode::Plan;
use ldpc_splice_matrix::CERTAIN_LLR;
use ldpc_splice_simulate::{Simulation, StandardNormals};

/// The numbers that are summed side by side. It fixes the order of the additions on every CPU.
const LANES: usize = 16;

pub(crate) struct Awgn<'a> {
    pub(crate) simulation: &'a Simulation,
    pub(crate) plan: &'a Plan,
    pub(crate) normals: StandardNormals,
    /// For each bit g, sqrt(g) and 1 / g; all are 0 for a bit that is not sent.
    pub(crate) copies: Vec<f32>,
    pub(crate) roots: Vec<f32>,
    inverses: Vec<f32>,
    /// The sum of g over all bits.
    pub(crate) sent: f64,
    /// The number of bits with g > 0.
    pub(crate) dimension: f64,
}

/// The sufficient statistics of a frame for m: the sums of L and of L^2 / g.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sums {
    pub(crate) llrs: f64,
    pub(crate) squares: f64,
}

/// A frame that the decoder fails on. A bit that is not sent has the LLR 0 here.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Frame {
    pub(crate) llrs: Vec<f32>,
    pub(crate) tie_key: u64,
    pub(crate) bit_errors: u32,
}

impl<'a> Awgn<'a> {
    pub(crate) fn new(simulation: &'a Simulation, plan: &'a Plan) -> Self {
        let copies: Vec<f32> = simulation.code().copies().iter().map(|&g| g as f32).collect();
        Self {
            roots: copies.iter().map(|g| g.sqrt()).collect(),
            inverses: copies.iter().map(|&g| if g > 0.0 { 1.0 / g } else { 0.0 }).collect(),
            sent: copies.iter().map(|&g| f64::from(g)).sum(),
            dimension: copies.iter().filter(|&&g| g > 0.0).count() as f64,
            copies,
            normals: StandardNormals::new(simulation.simd_path()),
            simulation,
            plan,
        }
    }

    pub(crate) fn n(&self) -> usize {
        self.copies.len()
    }

    pub(crate) fn mean(&self, ebn0_db: f64) -> f64 {
        4.0 * self.simulation.rate() * libm::exp10(ebn0_db / 10.0)
    }

    /// Writes the LLRs that the channel gives with this noise.
    pub(crate) fn draw(&self, noise: u64, mean: f64, llrs: &mut [f32]) {
        self.normals.fill(noise, llrs);
        let (deviation, mean) = ((2.0 * mean).sqrt() as f32, mean as f32);
        for ((llr, copies), root) in llrs.iter_mut().zip(&self.copies).zip(&self.roots) {
            *llr = copies * mean + root * deviation * *llr;
        }
    }

    /// Makes a frame's LLRs ready for the decoder.
    pub(crate) fn mark_shortened(&self, llrs: &mut [f32]) {
        self.simulation.code().shortened().iter().for_each(|&bit| llrs[bit] = CERTAIN_LLR);
    }

    pub(crate) fn sums(&self, llrs: &[f32]) -> Sums {
        let (mut plain, mut squares) = ([0.0f32; LANES], [0.0f32; LANES]);
        let mut add = |llrs: &[f32], inverses: &[f32]| {
            for (lane, (llr, inverse)) in llrs.iter().zip(inverses).enumerate() {
                plain[lane] += llr;
                squares[lane] += llr * llr * inverse;
            }
        };
        let (llrs, inverses) = (llrs.as_chunks::<LANES>(), self.inverses.as_chunks::<LANES>());
        llrs.0.iter().zip(inverses.0).for_each(|(llrs, inverses)| add(llrs, inverses));
        add(llrs.1, inverses.1);
        let total = |lanes: [f32; LANES]| lanes.into_iter().map(f64::from).sum();
        Sums { llrs: total(plain), squares: total(squares) }
    }

    /// ln p of a frame, without the terms that do not depend on the mean LLR.
    pub(crate) fn log_density(&self, sums: Sums, mean: f64) -> f64 {
        -(sums.squares / mean + self.sent * mean) / 4.0 - self.dimension / 2.0 * libm::log(mean)
    }

    /// The standard deviation over frames of d ln p / d(Eb/N0 in dB).
    pub(crate) fn spread_per_db(&self, mean: f64) -> f64 {
        ((self.dimension + self.sent * mean) / 2.0).sqrt() * std::f64::consts::LN_10 / 10.0
    }
}
