//! One of the independent estimates. It follows the levels that the pilot run has chosen, and
//! adapts nothing to its own frames, which keeps it unbiased.

use ldpc_splice_analyze::trapping::fingerprint;
use ldpc_splice_base::{Cancelled, Observer};

use crate::pilot::Pilot;
use crate::population::{Population, Samples};
use crate::proposal::{Proposal, Weighed};
use crate::random::Purpose;
use crate::sampling::{Source, error_patterns};
use crate::schedule::{Level, Setup};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Replica {
    pub(crate) number: usize,
    pub(crate) population: Population,
    /// One for each level that it has reached.
    pub(crate) results: Vec<LevelResult>,
}

/// A replica's result on one level.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LevelResult {
    /// The sampled part of the FER, as importance sampling and as the chains estimate it.
    pub(crate) sampled: f64,
    pub(crate) sampled_by_chains: f64,
    /// The rest of the FER, which annealing estimates.
    pub(crate) annealed: f64,
    /// The part of `sampled` from sets that were found only on this level.
    pub(crate) newly_found: f64,
    /// The sums of the squared weights: of all frames, and of the frames drawn alone.
    pub(crate) squares: f64,
    pub(crate) sampled_squares: f64,
    /// The sum of the weights times the wrong bits.
    pub(crate) bit_errors: f64,
    pub(crate) chains: usize,
    /// The chains' effective sample size over their number, from 0 to 1.
    pub(crate) effective_share: f64,
    /// The mean number of moves that a chain accepted.
    pub(crate) accepted: f64,
    pub(crate) failed_samples: u64,
    pub(crate) decodes: u64,
    /// At a point: the set on which each frame of the population failed.
    pub(crate) failure_sets: Vec<FailureSet>,
}

/// The set on which a frame failed. It has no bits if that set is not small.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct FailureSet {
    /// The least shift.
    pub(crate) bits: Vec<u32>,
    pub(crate) checks: usize,
    /// Whether the catalogue has it.
    pub(crate) is_known: bool,
}

impl LevelResult {
    pub(crate) fn fer(&self) -> f64 {
        self.sampled + self.annealed
    }
}

impl Replica {
    /// Goes on to the next level. If that is cancelled, nothing changes.
    pub(crate) fn advance(
        &mut self,
        setup: &Setup,
        level: &Level,
        pilot: &Pilot,
        proposal: Option<&Proposal>,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let channel = &setup.channel;
        let random = setup.random(Purpose::Replicas).branch(self.number).branch(self.results.len());
        let (from, mean) = (&self.population, channel.mean(level.ebn0_db));
        let chains = match level.transition {
            Some(transition) => {
                transition.anneal(channel, &from.frames, random.of(Purpose::Moves), observer)?
            }
            None => Vec::new(),
        };
        let source = Source { channel, mean, proposal, random: random.of(Purpose::Samples) };
        let samples = Samples::gather(from, chains, source, level.draws, level.cap, observer)?;
        let contributions = samples.combine(level.cap);
        let population =
            samples.resample(&contributions, level.chains, random.of(Purpose::Resampling));

        let examined = if level.is_point { &population.frames[..] } else { &[] };
        let (graph, frame) = (&setup.set_search.graph, |index: usize| examined[index].clone());
        let error_patterns = error_patterns(channel, graph, examined.len(), frame, observer)?;
        let failure_sets = error_patterns.into_iter().map(|pattern| match pattern.explains {
            true => {
                let bits = graph.least_shift(&pattern.bits);
                let is_known = pilot.catalogue.sets.iter().any(|set| set.bits == bits);
                FailureSet { bits, checks: pattern.checks, is_known }
            }
            false => FailureSet::default(),
        });

        let Samples { chains, annealed, failures, .. } = &samples;
        let is_new = |weighed: &Weighed| {
            let component = proposal
                .zip(weighed.component)
                .map(|(proposal, index)| &proposal.components[index]);
            component.is_some_and(|component| {
                pilot.newest.contains(&fingerprint(&component.layers[0].bits))
            })
        };
        let sampled = contributions.draws.iter().zip(&samples.weighed[chains.len()..]);
        let errors = chains.iter().map(|chain| chain.frame.bit_errors);
        let errors = errors.chain(failures.iter().map(|failure| failure.bit_errors));
        let (count, own) = (chains.len().max(1) as f64, annealed.iter().sum::<f64>());
        let inflation =
            count * annealed.iter().map(|weight| (weight / own) * (weight / own)).sum::<f64>();
        let moves = chains.len() * level.transition.map_or(0, |transition| transition.moves);
        let result = LevelResult {
            sampled: contributions.draws.iter().sum(),
            sampled_by_chains: own - contributions.chains.iter().sum::<f64>(),
            annealed: contributions.chains.iter().sum(),
            newly_found: sampled.filter(|draw| is_new(draw.1)).map(|draw| draw.0).sum(),
            squares: contributions.weights().map(|weight| weight * weight).sum(),
            sampled_squares: contributions.draws.iter().map(|weight| weight * weight).sum(),
            chains: chains.len(),
            bit_errors: contributions
                .weights()
                .zip(errors)
                .map(|(w, errors)| w * f64::from(errors))
                .sum(),
            effective_share: if own > 0.0 { 1.0 / inflation } else { 0.0 },
            accepted: chains.iter().map(|chain| chain.accepted.len()).sum::<usize>() as f64 / count,
            failed_samples: failures.len() as u64,
            decodes: (moves + level.draws + examined.len()) as u64,
            failure_sets: failure_sets.collect(),
        };
        self.results.push(result);
        self.population = population;
        Ok(())
    }
}
