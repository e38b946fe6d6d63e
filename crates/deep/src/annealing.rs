//! Annealed importance sampling (Neal, 2001, "Annealed importance sampling") over Eb/N0.
//!
//! A chain is a failed frame with LLRs L. The mean LLR m rises in small steps, and at each the
//! chain's weight is multiplied by p(L; m') / p(L; m). Then a Metropolis move is proposed that
//! leaves the channel's density p invariant, and is accepted if the decoder still fails. The mean
//! weight is an unbiased estimate of FER(m_last) / FER(m_first), however few moves are accepted.

use ldpc_splice_base::{Cancelled, Observer};
use ldpc_splice_decode::{Decoded, Trial, run_trials};

use crate::channel::{Awgn, Frame, Sums};
use crate::random::Random;

/// Each move multiplies the step sizes by e^u, with u uniform from -JITTER to JITTER.
const JITTER: f64 = 0.8;
/// Tuning maximises the acceptance rate times each step size to its power here.
const POWERS: [f64; 2] = [0.9, 0.4];
/// With fewer bits sent, the norm of the noise is too far from normal for [`Chain::reflect`].
const FEWEST_TO_REFLECT: f64 = 8.0;

/// The step sizes, from 0 to 1, of [`Chain::crank_nicolson`] and of [`Chain::reflect`].
pub(crate) type StepSizes = [f64; 2];

/// The annealing from one level's mean LLR to the next, in `moves` equal steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    pub(crate) from_mean: f64,
    pub(crate) to_mean: f64,
    pub(crate) moves: usize,
    pub(crate) step_sizes: StepSizes,
}

/// A Markov chain of failed frames.
pub(crate) struct Chain<'a> {
    pub(crate) frame: Frame,
    pub(crate) log_weight: f64,
    /// For each accepted move, the logarithms of its factors on the step sizes.
    pub(crate) accepted: Vec<[f64; 2]>,
    channel: &'a Awgn<'a>,
    transition: Transition,
    random: Random,
    done: usize,
    mean: f64,
    sums: Sums,
    proposed: Frame,
    factors: [f64; 2],
}

impl Transition {
    /// Runs a chain from each frame. That takes `moves` decodes for each.
    pub(crate) fn anneal<'a>(
        self,
        channel: &'a Awgn<'a>,
        frames: &[Frame],
        random: Random,
        observer: &dyn Observer,
    ) -> Result<Vec<Chain<'a>>, Cancelled> {
        let chains = frames.iter().enumerate().map(|(index, frame)| Chain {
            frame: frame.clone(),
            log_weight: 0.0,
            accepted: Vec::new(),
            channel,
            transition: self,
            random: random.branch(index),
            done: 0,
            mean: self.from_mean,
            sums: channel.sums(&frame.llrs),
            proposed: frame.clone(),
            factors: [0.0; 2],
        });
        let mut chains: Vec<Chain> = chains.collect();
        run_trials(channel.plan, &mut chains, observer)?;
        Ok(chains)
    }

    /// Step sizes nearer to the optimum of [`POWERS`], judged by the jitter of the accepted moves.
    /// A fixed acceptance rate would not do: where decoding is chaotic, even the smallest move is
    /// often rejected.
    pub(crate) fn tuned(self, chains: &[Chain]) -> StepSizes {
        std::array::from_fn(|which| {
            let power = POWERS[which];
            let (mut sum, mut total) = (0.0, 4.0);
            for factor in
                chains.iter().flat_map(|chain| &chain.accepted).map(|accepted| accepted[which])
            {
                let reward = libm::exp(power * factor);
                (sum, total) = (sum + reward * factor, total + reward);
            }
            (self.step_sizes[which] * libm::exp(2.0 * sum / total)).clamp(0.02, 1.0)
        })
    }
}

impl Chain<'_> {
    fn step_size(&self, which: usize) -> f64 {
        (self.transition.step_sizes[which] * libm::exp(self.factors[which])).min(1.0)
    }

    /// The preconditioned Crank-Nicolson proposal: with the step size b, each bit's standard normal
    /// noise z becomes sqrt(1 - b^2) z + b x, where x is fresh noise.
    fn crank_nicolson(&mut self, spare: &mut [f32]) {
        let (channel, step_size) = (self.channel, self.step_size(0));
        let keep = (1.0 - step_size * step_size).sqrt();
        let (pull, fresh) = ((1.0 - keep) * self.mean, step_size * (2.0 * self.mean).sqrt());
        let (keep, pull, fresh) = (keep as f32, pull as f32, fresh as f32);
        channel.normals.fill(self.random.word(), spare);
        let bits =
            self.proposed.llrs.iter_mut().zip(spare).zip(&channel.copies).zip(&channel.roots);
        for (((llr, noise), copies), root) in bits {
            *llr = keep * *llr + pull * copies + fresh * root * *noise;
        }
    }

    /// Moves the mean and the spread of the LLRs, on which alone the weight depends.
    ///
    /// In their plane, scaling all LLRs changes the weight most and the decoder least. That
    /// coordinate is negated, so that the errors of successive weights cancel. The coordinate
    /// across it takes a Crank-Nicolson step.
    fn reflect(&mut self) {
        let Awgn { sent, dimension, .. } = *self.channel;
        let sums = self.channel.sums(&self.proposed.llrs);
        let (deviation, usual) = ((2.0 * self.mean).sqrt(), (dimension - 2.0).sqrt());
        let (along, centre) = (sums.llrs / sent.sqrt(), self.mean * sent.sqrt());
        let radius = (sums.squares - along * along).max(0.0).sqrt() / deviation;
        // Both are standard normal, the second nearly.
        let (x, y) = ((along - centre) / deviation, (radius - usual) * 2f64.sqrt());
        let (cos, sin) = (centre / deviation, usual * 2f64.sqrt());
        let length = (cos * cos + sin * sin).sqrt();
        let (cos, sin, step_size) = (cos / length, sin / length, self.step_size(1));
        let scale = -(x * cos + y * sin);
        let quality = (1.0 - step_size * step_size).sqrt() * (x * sin - y * cos);
        let quality = quality + step_size * self.random.normal();
        let (new_x, new_y) = (scale * cos + quality * sin, scale * sin - quality * cos);
        let new_radius = usual + new_y / 2f64.sqrt();
        // The Metropolis test makes up for the difference between the chi and the normal density.
        let excess = |r: f64, y: f64| (dimension - 2.0) * libm::log(r) + (y * y - r * r) / 2.0;
        let log_uniform = libm::log(self.random.uniform());
        if radius > 0.0
            && new_radius > 0.0
            && log_uniform < excess(new_radius, new_y) - excess(radius, y)
        {
            let factor = new_radius / radius;
            let offset = (centre + deviation * new_x - factor * along) / sent.sqrt();
            for (llr, copies) in self.proposed.llrs.iter_mut().zip(&self.channel.copies) {
                *llr = factor as f32 * *llr + offset as f32 * copies;
            }
        }
    }
}

impl Trial for Chain<'_> {
    fn send(&mut self, llrs: &mut [f32]) -> Option<u64> {
        let Transition { from_mean, to_mean, moves, .. } = self.transition;
        if self.done == moves {
            self.proposed = Frame::default();
            return None;
        }
        self.done += 1;
        let mean = from_mean + (to_mean - from_mean) * self.done as f64 / moves as f64;
        let density = |mean| self.channel.log_density(self.sums, mean);
        self.log_weight += density(mean) - density(self.mean);
        self.mean = mean;

        self.factors = [(); 2].map(|()| JITTER * (2.0 * self.random.uniform() - 1.0));
        self.proposed.llrs.copy_from_slice(&self.frame.llrs);
        // Each part is reversible, and the two together are if their order is random.
        let (reflects, first) =
            (self.channel.dimension >= FEWEST_TO_REFLECT, self.random.uniform() < 0.5);
        if reflects && first {
            self.reflect();
        }
        self.crank_nicolson(llrs);
        if reflects && !first {
            self.reflect();
        }
        llrs.copy_from_slice(&self.proposed.llrs);
        self.channel.mark_shortened(llrs);
        self.proposed.tie_key = self.random.word();
        Some(self.proposed.tie_key)
    }

    fn receive(&mut self, decoded: Decoded<'_>) {
        self.proposed.bit_errors = self.channel.simulation.bit_errors(decoded.bits());
        if self.proposed.bit_errors > 0 {
            std::mem::swap(&mut self.frame, &mut self.proposed);
            self.sums = self.channel.sums(&self.frame.llrs);
            self.accepted.push(self.factors);
        }
    }
}
