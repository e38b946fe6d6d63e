//! Combines the two estimators, and resamples the failed frames that start the next chains.
//!
//! Importance sampling estimates the failures whose weight w = p/q is below a cap, which bounds its
//! variance. Annealing estimates the rest. More exactly, importance sampling takes the share min(1,
//! cap / w) of each failure, so the sum is unbiased for any cap. The next chains start from the
//! frames of both. A floor that the proposal knows thus enters the chains, whose moves go on to
//! nearby failures that it does not know.

use ldpc_splice_base::{Cancelled, Observer};

use crate::annealing::Chain;
use crate::channel::Frame;
use crate::proposal::Weighed;
use crate::random::Random;
use crate::sampling::{Failure, Source};

/// The largest share of a failure that importance sampling takes, so that chains never die out.
const MAX_SAMPLED_SHARE: f64 = 0.98;

/// Failed frames of equal weight, which stand for all failures at one Eb/N0.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Population {
    pub(crate) frames: Vec<Frame>,
    /// The sum of the weights.
    pub(crate) fer: f64,
}

/// The chains that have reached a level, and the failures among the frames drawn there.
pub(crate) struct Samples<'a> {
    source: Source<'a>,
    pub(crate) chains: Vec<Chain<'a>>,
    /// What each chain adds to the FER by annealing alone.
    pub(crate) annealed: Vec<f64>,
    pub(crate) draws: usize,
    pub(crate) failures: Vec<Failure>,
    /// The weights p/q of the chains' frames, and then of the failures drawn.
    pub(crate) weighed: Vec<Weighed>,
}

/// What each chain and each failure drawn adds to the combined estimate of the FER.
pub(crate) struct Contributions {
    pub(crate) chains: Vec<f64>,
    pub(crate) draws: Vec<f64>,
}

impl<'a> Samples<'a> {
    /// Draws `draws` frames, and weighs those that fail and those of the chains. `from` is where
    /// the chains began, and `typical` is a weight near the cap.
    pub(crate) fn gather(
        from: &Population,
        chains: Vec<Chain<'a>>,
        source: Source<'a>,
        draws: usize,
        typical: f64,
        observer: &dyn Observer,
    ) -> Result<Self, Cancelled> {
        let each = from.fer / chains.len() as f64;
        let failures = source.failures(0..draws, observer)?;
        let of_chain = |index: usize| chains[index].frame.clone();
        let of_failure = |index: usize| source.frame(&failures[index]);
        let mut weighed = match draws {
            0 => vec![Weighed { weight: f64::INFINITY, component: None }; chains.len()],
            _ => source.weigh(chains.len(), of_chain, typical, observer)?,
        };
        weighed.extend(source.weigh(failures.len(), of_failure, typical, observer)?);
        Ok(Self {
            annealed: chains.iter().map(|chain| each * libm::exp(chain.log_weight)).collect(),
            weighed,
            source,
            chains,
            draws,
            failures,
        })
    }

    pub(crate) fn combine(&self, cap: f64) -> Contributions {
        let most = if self.chains.is_empty() { 1.0 } else { MAX_SAMPLED_SHARE };
        let sampled = |weight: f64| (cap / weight).min(most);
        let weights = || self.weighed.iter().map(|weighed| weighed.weight);
        let (chains, draws) =
            (self.annealed.iter().zip(weights()), weights().skip(self.chains.len()));
        Contributions {
            chains: chains.map(|(annealed, weight)| annealed * (1.0 - sampled(weight))).collect(),
            draws: draws.map(|weight| weight * sampled(weight) / self.draws as f64).collect(),
        }
    }

    /// A frame by its place in [`Self::weighed`].
    pub(crate) fn frame(&self, index: usize) -> Frame {
        match index.checked_sub(self.chains.len()) {
            None => self.chains[index].frame.clone(),
            Some(index) => self.source.frame(&self.failures[index]),
        }
    }

    /// Systematic resampling: `count` frames at even steps through the cumulative weights.
    pub(crate) fn resample(
        &self,
        contributions: &Contributions,
        count: usize,
        mut random: Random,
    ) -> Population {
        let (fer, start) = (contributions.fer(), random.uniform());
        let (mut frames, mut sum) = (Vec::new(), 0.0);
        for (index, weight) in contributions.weights().enumerate() {
            sum += weight;
            while frames.len() < count && (frames.len() as f64 + start) * fer < sum * count as f64 {
                frames.push(self.frame(index));
            }
        }
        Population { frames, fer }
    }
}

impl Contributions {
    /// Those of the chains, then those of the failures drawn.
    pub(crate) fn weights(&self) -> impl Iterator<Item = f64> {
        self.chains.iter().chain(&self.draws).copied()
    }

    pub(crate) fn fer(&self) -> f64 {
        self.weights().sum()
    }
}
