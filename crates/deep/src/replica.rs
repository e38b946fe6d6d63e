//! One of the independent estimates. It follows the rungs that the scout has fixed and adapts
//! nothing to its own frames, which keeps it unbiased.

use ldpc_splice_analyze::search::fingerprint;
use ldpc_splice_base::{Cancelled, Observer};

use crate::ladder::{Rung, Setting};
use crate::mixture::{Mixture, Weighed};
use crate::population::{Evidence, Population};
use crate::random::Purpose;
use crate::sampling::{Source, traps};
use crate::scout::Scout;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Replica {
    pub(crate) number: usize,
    pub(crate) population: Population,
    /// One for each rung that it has reached.
    pub(crate) tallies: Vec<Tally>,
}

/// A replica's result on one rung. The rates are parts of the frame error rate.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    /// The part that is left to the draws, as they estimate it and as the chains do.
    pub(crate) drawn: f64,
    pub(crate) drawn_by_chains: f64,
    /// The part that is left to the chains.
    pub(crate) carried: f64,
    /// The part of `drawn` from sets that were found only on this rung.
    pub(crate) newly_found: f64,
    /// The sums of the squared weights of all frames and of the draws alone.
    pub(crate) squares: f64,
    pub(crate) drawn_squares: f64,
    /// The sum of the weights times the wrong bits.
    pub(crate) bit_errors: f64,
    pub(crate) chains: usize,
    /// The chains' effective number over their number, from 0 to 1.
    pub(crate) evenness: f64,
    /// The mean number of moves that a chain kept.
    pub(crate) kept: f64,
    pub(crate) failed_draws: u64,
    pub(crate) decodes: u64,
    /// At a point: what explains each frame of the population.
    pub(crate) culprits: Vec<Culprit>,
}

/// The set on which a frame failed. It has no bits if that set is not small.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Culprit {
    /// The least shift.
    pub(crate) bits: Vec<u32>,
    pub(crate) checks: usize,
    /// Whether the survey has it.
    pub(crate) is_known: bool,
}

impl Tally {
    pub(crate) fn fer(&self) -> f64 {
        self.drawn + self.carried
    }
}

impl Replica {
    /// The population and the tally on the next rung.
    pub(crate) fn climb(
        &self,
        setting: &Setting,
        rung: &Rung,
        (scout, mixture): (&Scout, Option<&Mixture>),
        observer: &dyn Observer,
    ) -> Result<(Population, Tally), Cancelled> {
        let channel = &setting.channel;
        let random =
            setting.random.of(Purpose::Replicas).branch(self.number).branch(self.tallies.len());
        let (from, mean) = (&self.population, channel.mean(rung.ebn0_db));
        let chains = match rung.climb {
            Some(climb) => {
                climb.carry(channel, &from.frames, random.of(Purpose::Moves), observer)?
            }
            None => Vec::new(),
        };
        let source = Source { channel, mean, mixture, random: random.of(Purpose::Draws) };
        let evidence = Evidence::gather((from, chains), (source, rung.draws), rung.cap, observer)?;
        let joined = evidence.join(rung.cap);
        let population = evidence.select(&joined, rung.chains, random.of(Purpose::Selection));

        let examined = if rung.is_point { &population.frames[..] } else { &[] };
        let (shapes, frame) = (&setting.surveyor.shapes, |index: usize| examined[index].clone());
        let traps = traps((channel, shapes), examined.len(), frame, observer)?;
        let culprits = traps.into_iter().map(|trap| match trap.explains {
            true => {
                let bits = shapes.least_shift(&trap.bits);
                let is_known = scout.survey.sets.iter().any(|set| set.bits == bits);
                Culprit { bits, checks: trap.checks, is_known }
            }
            false => Culprit::default(),
        });

        let Evidence { chains, carried, failures, .. } = &evidence;
        let is_new = |weighed: &Weighed| {
            let target =
                mixture.zip(weighed.target).map(|(mixture, index)| &mixture.targets[index]);
            target.is_some_and(|target| scout.newest.contains(&fingerprint(&target.layers[0].bits)))
        };
        let drawn = joined.draws.iter().zip(&evidence.weighed[chains.len()..]);
        let errors = chains.iter().map(|chain| chain.frame.bit_errors);
        let errors = errors.chain(failures.iter().map(|failure| failure.bit_errors));
        let (count, own) = (chains.len().max(1) as f64, carried.iter().sum::<f64>());
        let unevenness =
            count * carried.iter().map(|weight| (weight / own) * (weight / own)).sum::<f64>();
        let moves = chains.len() * rung.climb.map_or(0, |climb| climb.moves);
        let tally = Tally {
            drawn: joined.draws.iter().sum(),
            drawn_by_chains: own - joined.chains.iter().sum::<f64>(),
            carried: joined.chains.iter().sum(),
            newly_found: drawn.filter(|draw| is_new(draw.1)).map(|draw| draw.0).sum(),
            squares: joined.weights().map(|weight| weight * weight).sum(),
            drawn_squares: joined.draws.iter().map(|weight| weight * weight).sum(),
            chains: chains.len(),
            bit_errors: joined.weights().zip(errors).map(|(w, errors)| w * f64::from(errors)).sum(),
            evenness: if own > 0.0 { 1.0 / unevenness } else { 0.0 },
            kept: chains.iter().map(|chain| chain.kept.len()).sum::<usize>() as f64 / count,
            failed_draws: failures.len() as u64,
            decodes: (moves + rung.draws + examined.len()) as u64,
            culprits: culprits.collect(),
        };
        Ok((population, tally))
    }
}
