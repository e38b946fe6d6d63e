//! The channels: noise and fading on symbols, and flips and erasures of bits.

use ldpc_splice_matrix::CERTAIN_LLR;

use crate::Demapper;
use crate::noise::Draws;
use crate::point::STEPS_TO_CERTAINTY;

/// The size of a guess: far below the LLR of a known bit, and far above that one's rounding.
const GUESS_LLR: f32 = 1e-4;

/// AWGN on symbols of unit mean energy, with or without Rayleigh fading.
///
/// The receiver knows a gain's phase and turns it back, which leaves circular noise as it was. So a
/// gain is its size alone: the length of a complex Gaussian number of unit power.
pub(super) struct Gaussian {
    /// sqrt(N0 / 2), for each axis.
    deviation: f32,
    /// Rows of standard normal numbers: two of noise, and under fading two for the gains.
    normals: Vec<f32>,
    pub(super) gains: Vec<f32>,
}

impl Gaussian {
    pub(super) fn awgn(n0: f64, row: usize) -> Self {
        let deviation = (n0 / 2.0).sqrt() as f32;
        Self { deviation, normals: vec![0.0; 2 * row], gains: vec![1.0; row] }
    }

    pub(super) fn rayleigh(n0: f64, row: usize) -> Self {
        Self { normals: vec![0.0; 4 * row], ..Self::awgn(n0, row) }
    }

    /// Turns a row of in-phase coordinates, and one of quadrature ones, into what is received.
    pub(super) fn disturb(&mut self, draws: &Draws, frame: u64, symbols: &mut [f32]) {
        let row = self.gains.len();
        draws.gaussian(frame, 0.0, 1.0, &mut self.normals);
        let (noise, fading) = self.normals.split_at(2 * row);
        let (real, imaginary) = fading.split_at(fading.len() / 2);
        for ((gain, re), im) in self.gains.iter_mut().zip(real).zip(imaginary) {
            *gain = (0.5 * (re * re + im * im)).sqrt();
        }
        for (axis, noise) in symbols.chunks_mut(row).zip(noise.chunks(row)) {
            for ((x, gain), noise) in axis.iter_mut().zip(&self.gains).zip(noise) {
                *x = gain * *x + self.deviation * noise;
            }
        }
    }
}

/// The BSC or the BEC: each bit is hit with one probability, and its LLR tells whether it was.
pub(super) struct Binary {
    /// The probability of a hit, times 2^64.
    threshold: u128,
    /// The LLRs of four zeros, for each pattern of hits among them.
    llrs: [[f32; 4]; 16],
    /// Whether the LLR of a hit takes a random sign.
    guesses: bool,
}

impl Binary {
    /// `steps` is the probability of a flip, as a [`Point`](crate::Point) holds it.
    pub(super) fn symmetric(steps: i64) -> Self {
        let odds = (STEPS_TO_CERTAINTY - steps) as f64 / steps as f64;
        let llr = (libm::log(odds) as f32).min(CERTAIN_LLR);
        Self::new(steps, [llr, -llr])
    }

    pub(super) fn erasure(steps: i64, demapper: Demapper) -> Self {
        match demapper {
            Demapper::Exact | Demapper::MaxLog => Self::new(steps, [CERTAIN_LLR, 0.0]),
            Demapper::Guess => Self { guesses: true, ..Self::new(steps, [CERTAIN_LLR, GUESS_LLR]) },
        }
    }

    fn new(steps: i64, spared_and_hit: [f32; 2]) -> Self {
        let four = |hits: usize| std::array::from_fn(|bit| spared_and_hit[hits >> bit & 1]);
        let threshold = ((steps as u128) << 64) / STEPS_TO_CERTAINTY as u128;
        Self { threshold, llrs: std::array::from_fn(four), guesses: false }
    }

    /// Writes the LLRs of these bits, or of zeros if there are none.
    pub(super) fn transmit(
        &self,
        draws: &Draws,
        frame: u64,
        sent: Option<&[u8]>,
        received: &mut [f32],
    ) {
        let mut random = draws.hits(frame);
        for group in received.chunks_mut(64) {
            let mut hits = self.hits(&mut random);
            let mut wrong = if self.guesses { hits & random() } else { 0 };
            let (fours, rest) = group.as_chunks_mut();
            for four in fours {
                (*four, hits) = (self.llrs[hits as usize & 15], hits >> 4);
            }
            rest.copy_from_slice(&self.llrs[hits as usize & 15][..rest.len()]);
            while let Some(llr) = group.get_mut(wrong.trailing_zeros() as usize) {
                (*llr, wrong) = (-*llr, wrong & (wrong - 1));
            }
        }
        for (llr, &bit) in received.iter_mut().zip(sent.unwrap_or_default()) {
            *llr = f32::from_bits(llr.to_bits() ^ u32::from(bit) << 31);
        }
    }

    /// Compares 64 uniform numbers with the threshold, a binary digit of each at a time. Half of
    /// those still equal to it are settled by each digit, so some eight words settle all.
    fn hits(&self, random: &mut impl FnMut() -> u64) -> u64 {
        let Ok(threshold) = u64::try_from(self.threshold) else { return u64::MAX };
        let (mut below, mut equal) = (0, u64::MAX);
        for place in (0..64).rev() {
            let (digits, digit) = (random(), (threshold >> place & 1).wrapping_neg());
            below |= equal & digit & !digits;
            equal &= !(digit ^ digits);
            if equal == 0 {
                break;
            }
        }
        below
    }
}
