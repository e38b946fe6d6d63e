//! Carries failed frames to a higher Eb/N0, by annealed importance sampling (Neal, 2001).
//!
//! Eb/N0 rises in small steps. At each, a frame's weight is multiplied by the ratio of its new
//! density to its old, and a move is tried that leaves the channel's distribution as it is. The
//! move is kept if the decoder still fails. The mean weight is then an unbiased estimate of the
//! ratio of the two error rates, however few the moves.

use ldpc_splice_base::{Cancelled, Observer};
use ldpc_splice_decode::{Decoded, Trial, run_trials};

use crate::channel::{Channel, Frame, Sums};
use crate::random::Random;

/// Each move scales the strides by a random factor, of at most e to this power either way.
const VARIETY: f64 = 0.8;
/// The powers of the two strides as which the share of moves kept is to fall.
const POWERS: [f64; 2] = [0.9, 0.4];
/// With fewer bits, the length of the noise is too far from normal to be reflected.
const FEWEST_TO_REFLECT: f64 = 8.0;

/// The sizes of a move, from 0 to 1: of the fresh noise on each bit, and of the change in how good
/// the frame's noise is as a whole.
pub(crate) type Strides = [f64; 2];

/// The way from one rung to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Climb {
    pub(crate) from_mean: f64,
    pub(crate) to_mean: f64,
    pub(crate) moves: usize,
    pub(crate) strides: Strides,
}

/// A frame on its way.
pub(crate) struct Chain<'a> {
    pub(crate) frame: Frame,
    pub(crate) log_weight: f64,
    /// For each move that was kept, the logarithms of its factors on the strides.
    pub(crate) kept: Vec<[f64; 2]>,
    channel: &'a Channel<'a>,
    climb: Climb,
    random: Random,
    done: usize,
    mean: f64,
    sums: Sums,
    tried: Frame,
    factors: [f64; 2],
}

impl Climb {
    /// Takes each frame all the way. That is `moves` decodes for each.
    pub(crate) fn carry<'a>(
        self,
        channel: &'a Channel<'a>,
        frames: &[Frame],
        random: Random,
        observer: &dyn Observer,
    ) -> Result<Vec<Chain<'a>>, Cancelled> {
        let chains = frames.iter().enumerate().map(|(index, frame)| Chain {
            frame: frame.clone(),
            log_weight: 0.0,
            kept: Vec::new(),
            channel,
            climb: self,
            random: random.branch(index),
            done: 0,
            mean: self.from_mean,
            sums: channel.sums(&frame.llrs),
            tried: frame.clone(),
            factors: [0.0; 2],
        });
        let mut chains: Vec<Chain> = chains.collect();
        run_trials(channel.plan, &mut chains, observer)?;
        Ok(chains)
    }

    /// Strides nearer to those at which the share of moves kept falls as their [`POWERS`]. A fixed
    /// share would not do: where decoding is chaotic, even the smallest move is often lost.
    pub(crate) fn tuned(self, chains: &[Chain]) -> Strides {
        std::array::from_fn(|which| {
            let power = POWERS[which];
            let (mut sum, mut total) = (0.0, 4.0);
            for factor in chains.iter().flat_map(|chain| &chain.kept).map(|kept| kept[which]) {
                let gain = libm::exp(power * factor);
                (sum, total) = (sum + gain * factor, total + gain);
            }
            (self.strides[which] * libm::exp(2.0 * sum / total)).clamp(0.02, 1.0)
        })
    }
}

impl Chain<'_> {
    fn stride(&self, which: usize) -> f64 {
        (self.climb.strides[which] * libm::exp(self.factors[which])).min(1.0)
    }

    /// Mixes fresh noise into every bit: z becomes sqrt(1 - b^2) z + b x.
    fn stir(&mut self, spare: &mut [f32]) {
        let (channel, stride) = (self.channel, self.stride(0));
        let keep = (1.0 - stride * stride).sqrt();
        let (pull, fresh) = ((1.0 - keep) * self.mean, stride * (2.0 * self.mean).sqrt());
        let (keep, pull, fresh) = (keep as f32, pull as f32, fresh as f32);
        channel.normals.fill(self.random.word(), spare);
        let bits = self.tried.llrs.iter_mut().zip(spare).zip(&channel.gains).zip(&channel.roots);
        for (((llr, noise), gain), root) in bits {
            *llr = keep * *llr + pull * gain + fresh * root * *noise;
        }
    }

    /// Moves the mean and the spread of the LLRs, on which alone the weight depends.
    ///
    /// In that plane, scaling all LLRs changes the weight most and the decoder least. Reflecting that
    /// direction makes the noise in one step's weight cancel the last's. The other direction takes an
    /// ordinary step.
    fn reflect(&mut self) {
        let Channel { sent, dimension, .. } = *self.channel;
        let sums = self.channel.sums(&self.tried.llrs);
        let (deviation, usual) = ((2.0 * self.mean).sqrt(), (dimension - 2.0).sqrt());
        let (along, centre) = (sums.llrs / sent.sqrt(), self.mean * sent.sqrt());
        let radius = (sums.squares - along * along).max(0.0).sqrt() / deviation;
        // Both are standard normal, the second nearly.
        let (x, y) = ((along - centre) / deviation, (radius - usual) * 2f64.sqrt());
        let (cos, sin) = (centre / deviation, usual * 2f64.sqrt());
        let length = (cos * cos + sin * sin).sqrt();
        let (cos, sin, stride) = (cos / length, sin / length, self.stride(1));
        let scale = -(x * cos + y * sin);
        let quality = (1.0 - stride * stride).sqrt() * (x * sin - y * cos);
        let quality = quality + stride * self.random.normal();
        let (new_x, new_y) = (scale * cos + quality * sin, scale * sin - quality * cos);
        let new_radius = usual + new_y / 2f64.sqrt();
        // The Metropolis test makes up for the difference between the chi and the normal density.
        let excess = |r: f64, y: f64| (dimension - 2.0) * libm::log(r) + (y * y - r * r) / 2.0;
        let bar = libm::log(self.random.uniform());
        if radius > 0.0 && new_radius > 0.0 && bar < excess(new_radius, new_y) - excess(radius, y) {
            let factor = new_radius / radius;
            let offset = (centre + deviation * new_x - factor * along) / sent.sqrt();
            for (llr, gain) in self.tried.llrs.iter_mut().zip(&self.channel.gains) {
                *llr = factor as f32 * *llr + offset as f32 * gain;
            }
        }
    }
}

impl Trial for Chain<'_> {
    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        let Climb { from_mean, to_mean, moves, .. } = self.climb;
        if self.done == moves {
            self.tried = Frame::default();
            return None;
        }
        self.done += 1;
        let mean = from_mean + (to_mean - from_mean) * self.done as f64 / moves as f64;
        let density = |mean| self.channel.log_density(self.sums, mean);
        self.log_weight += density(mean) - density(self.mean);
        self.mean = mean;

        self.factors = [(); 2].map(|()| VARIETY * (2.0 * self.random.uniform() - 1.0));
        self.tried.llrs.copy_from_slice(&self.frame.llrs);
        // Each part is reversible, and the two together are if their order is random.
        let (reflects, first) =
            (self.channel.dimension >= FEWEST_TO_REFLECT, self.random.uniform() < 0.5);
        if reflects && first {
            self.reflect();
        }
        self.stir(llrs);
        if reflects && !first {
            self.reflect();
        }
        llrs.copy_from_slice(&self.tried.llrs);
        self.channel.mark_shortened(llrs);
        self.tried.tie_key = self.random.word();
        Some(self.tried.tie_key)
    }

    fn receive(&mut self, decoded: Decoded<'_>) {
        self.tried.bit_errors = self.channel.bit_errors(decoded);
        if self.tried.bit_errors > 0 {
            std::mem::swap(&mut self.frame, &mut self.tried);
            self.sums = self.channel.sums(&self.frame.llrs);
            self.kept.push(self.factors);
        }
    }
}
