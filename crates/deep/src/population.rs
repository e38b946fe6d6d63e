//! Failed frames that stand for all failures at one Eb/N0, and how two methods are joined in them.
//!
//! The chains and the draws from the mixture each estimate the whole error rate. A failure whose
//! weight under the mixture is w is left to the draws with the share min(1, cap / w), and to the
//! chains with the rest. The sum is unbiased for any cap, and no draw weighs more than the cap. The
//! next chains start from both, so a floor that the mixture knows enters them, and their moves go on
//! to the failures around it that the mixture does not know.

use ldpc_splice_base::{Cancelled, Observer};

use crate::chain::Chain;
use crate::channel::Frame;
use crate::mixture::Weighed;
use crate::random::Random;
use crate::sampling::{Failure, Source};

/// The most of a failure that is left to the draws, so that the chains never die out.
const MOST_DRAWN: f64 = 0.98;

/// Frames of equal weight.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Population {
    pub(crate) frames: Vec<Frame>,
    /// The sum of the weights.
    pub(crate) fer: f64,
}

/// The chains that reached a rung, and the failures drawn there.
pub(crate) struct Evidence<'a> {
    source: Source<'a>,
    pub(crate) chains: Vec<Chain<'a>>,
    /// What each chain adds to the chains' own estimate.
    pub(crate) carried: Vec<f64>,
    pub(crate) draws: usize,
    pub(crate) failures: Vec<Failure>,
    /// The chains' frames and then the failed draws, under the mixture.
    pub(crate) weighed: Vec<Weighed>,
}

/// What each chain and each failed draw adds to the joint estimate.
pub(crate) struct Joined {
    pub(crate) chains: Vec<f64>,
    pub(crate) draws: Vec<f64>,
}

impl<'a> Evidence<'a> {
    /// `from` is where the chains began, and `typical` a weight near the cap.
    pub(crate) fn gather(
        (from, chains): (&Population, Vec<Chain<'a>>),
        (source, draws): (Source<'a>, usize),
        typical: f64,
        observer: &dyn Observer,
    ) -> Result<Self, Cancelled> {
        let each = from.fer / chains.len() as f64;
        let failures = source.failures(0..draws, observer)?;
        let of_chain = |index: usize| chains[index].frame.clone();
        let of_failure = |index: usize| source.frame(&failures[index]);
        let mut weighed = match draws {
            0 => vec![Weighed { weight: f64::INFINITY, target: None }; chains.len()],
            _ => source.weigh(chains.len(), of_chain, typical, observer)?,
        };
        weighed.extend(source.weigh(failures.len(), of_failure, typical, observer)?);
        Ok(Self {
            carried: chains.iter().map(|chain| each * libm::exp(chain.log_weight)).collect(),
            weighed,
            source,
            chains,
            draws,
            failures,
        })
    }

    pub(crate) fn join(&self, cap: f64) -> Joined {
        let most = if self.chains.is_empty() { 1.0 } else { MOST_DRAWN };
        let drawn = |weight: f64| (cap / weight).min(most);
        let weights = || self.weighed.iter().map(|weighed| weighed.weight);
        let (chains, draws) =
            (self.carried.iter().zip(weights()), weights().skip(self.chains.len()));
        Joined {
            chains: chains.map(|(carried, weight)| carried * (1.0 - drawn(weight))).collect(),
            draws: draws.map(|weight| weight * drawn(weight) / self.draws as f64).collect(),
        }
    }

    /// The frame of a chain, or after the chains that of a failed draw.
    pub(crate) fn frame(&self, index: usize) -> Frame {
        match index.checked_sub(self.chains.len()) {
            None => self.chains[index].frame.clone(),
            Some(index) => self.source.frame(&self.failures[index]),
        }
    }

    /// Picks `count` frames at even steps through the summed weights, from a random start.
    pub(crate) fn select(&self, joined: &Joined, count: usize, mut random: Random) -> Population {
        let (fer, start) = (joined.fer(), random.uniform());
        let (mut frames, mut sum) = (Vec::new(), 0.0);
        for (index, weight) in joined.weights().enumerate() {
            sum += weight;
            while frames.len() < count && (frames.len() as f64 + start) * fer < sum * count as f64 {
                frames.push(self.frame(index));
            }
        }
        Population { frames, fer }
    }
}

impl Joined {
    /// Those of the chains, then those of the draws.
    pub(crate) fn weights(&self) -> impl Iterator<Item = f64> {
        self.chains.iter().chain(&self.draws).copied()
    }

    pub(crate) fn fer(&self) -> f64 {
        self.weights().sum()
    }
}
