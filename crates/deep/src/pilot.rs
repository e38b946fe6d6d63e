//! The pilot run, which goes ahead of the replicas and makes every choice that depends on frames.
//!
//! It places the levels, tunes the step sizes, searches for trapping sets, adapts the proposal and
//! sets the cap. Its own estimate is biased low, since it fits the proposal to its own chains, and
//! enters no result.

use std::collections::BTreeSet;

use ldpc_splice_analyze::trapping::{Catalogue, fingerprint};
use ldpc_splice_base::{Cancelled, Observer};
use rayon::prelude::*;

use crate::adaptation::{Adaptation, ExplainedFailure};
use crate::annealing::{StepSizes, Transition};
use crate::population::{Contributions, Population, Samples};
use crate::proposal::{Proposal, Weighed};
use crate::random::{Purpose, Random};
use crate::sampling::{Source, error_patterns};
use crate::schedule::{Level, Setup};

/// The catalogue's mean shifts are used up to this many dB from where they were measured.
const CATALOGUE_RANGE_DB: f64 = 0.4;
/// A replica draws this many times as many frames at a point as between two points.
const MORE_AT_A_POINT: usize = 4;
/// The cap lets one frame drawn add as much to a replica's estimate as this many chains do.
const CHAINS_IN_A_CAP: f64 = 6.0;
/// With less than this share of the FER, importance sampling runs only at points, as a check.
const MIN_SAMPLED_SHARE: f64 = 0.04;
/// As its share falls from this to 0, the number of chains doubles.
const AMPLE_SAMPLED_SHARE: f64 = 0.6;

#[derive(Clone, Debug, Default)]
pub(crate) struct Pilot {
    pub(crate) ebn0_db: f64,
    pub(crate) population: Population,
    pub(crate) step_sizes: StepSizes,
    /// The fall of ln FER for each dB.
    pub(crate) slope: f64,
    /// The share of the FER that importance sampling estimated, smoothed over the levels.
    pub(crate) sampled: f64,
    pub(crate) catalogue: Catalogue,
    pub(crate) adaptation: Adaptation,
    /// The fingerprints of the sets that were found on the last level.
    pub(crate) newest: BTreeSet<u64>,
}

impl Pilot {
    /// A level of plain simulation, at the point or at the start, whichever is lower. It measures
    /// how many frames give a replica its failures, of which the start needs twice as many.
    pub(crate) fn simulate_plainly(
        setup: &Setup,
        point_db: f64,
        start_db: f64,
        random: Random,
        observer: &dyn Observer,
    ) -> Result<(Self, Level), Cancelled> {
        let ebn0_db = point_db.min(start_db);
        let (is_point, is_start) = (ebn0_db == point_db, ebn0_db == start_db);
        let (Setup { channel, sizes, .. }, wanted) = (setup, setup.sizes.pilot_chains);
        let source = Source { channel, mean: channel.mean(ebn0_db), proposal: None, random };
        let (mut failures, mut frames) = (Vec::new(), 0);
        let stretch = 16 * wanted;
        while failures.len() < wanted && frames < 4000 * wanted {
            failures.extend(source.failures(frames..frames + stretch, observer)?);
            frames += stretch;
        }
        let fer = failures.len().max(1) as f64 / frames as f64;
        let chains = if is_start { 2 * sizes.chains } else { sizes.chains };
        let draws = chains as f64 / fer;
        let (draws, decodes) = (draws.ceil() as usize, frames as u64);
        let level =
            Level { ebn0_db, is_point, draws, cap: 1.0, chains, decodes, ..Level::default() };
        let frames = failures.iter().take(wanted).map(|failure| source.frame(failure)).collect();
        let (population, slope) =
            (Population { frames, fer }, channel.spread_per_db(source.mean) / 2.0);
        Ok((Self { ebn0_db, population, step_sizes: [0.4, 0.5], slope, ..Self::default() }, level))
    }

    /// The first trapping-set search, at an Eb/N0 a little above the next level's.
    pub(crate) fn first_catalogue(
        &self,
        setup: &Setup,
        point_db: f64,
        observer: &dyn Observer,
    ) -> Result<Catalogue, Cancelled> {
        let next_db = setup.next_db(self.ebn0_db, point_db, self.slope, self.sampled);
        let mean = setup.channel.mean(next_db + 2.0 * CATALOGUE_RANGE_DB);
        let mut catalogue = setup.set_search.begin(mean, setup.seed, observer)?;
        setup.set_search.explore(&mut catalogue, 7 * setup.sizes.explored, observer)?;
        Ok(catalogue)
    }

    /// Anneals to the next level on the way to a point, and chooses what the replicas do there.
    pub(crate) fn anneal(
        &self,
        setup: &Setup,
        point_db: f64,
        random: Random,
        observer: &dyn Observer,
    ) -> Result<(Self, Level), Cancelled> {
        let Setup { channel, sizes, set_search, .. } = setup;
        let ebn0_db = setup.next_db(self.ebn0_db, point_db, self.slope, self.sampled);
        let (from_mean, mean) = (channel.mean(self.ebn0_db), channel.mean(ebn0_db));
        let mut next = Self { ebn0_db, ..self.clone() };
        if self.catalogue.mean < channel.mean(ebn0_db - CATALOGUE_RANGE_DB) {
            let ahead = channel.mean(ebn0_db + CATALOGUE_RANGE_DB);
            set_search.measure_again(&mut next.catalogue, ahead, observer)?;
        }

        let (from, moves) = (&self.population, sizes.moves);
        let transition =
            Transition { from_mean, to_mean: mean, moves, step_sizes: self.step_sizes };
        let chains =
            transition.anneal(channel, &from.frames, random.of(Purpose::Moves), observer)?;
        next.step_sizes = transition.tuned(&chains);

        let is_point = ebn0_db == point_db;
        let draws = sizes.draws
            * if is_point && self.sampled >= MIN_SAMPLED_SHARE { MORE_AT_A_POINT } else { 1 };
        let cap_at =
            |fer: f64| fer * draws as f64 * (CHAINS_IN_A_CAP / sizes.chains as f64).min(0.25);
        let proposal = next.adaptation.proposal(setup, &next.catalogue, mean);
        let source = Source {
            channel,
            mean,
            proposal: Some(&proposal),
            random: random.of(Purpose::Samples),
        };
        let samples =
            Samples::gather(from, chains, source, sizes.pilot_draws, cap_at(from.fer), observer)?;
        // The cap and the estimate depend on each other, so iterate to a fixed point.
        let mut cap = cap_at(samples.annealed.iter().sum::<f64>().max(1e-6 * from.fer));
        for _ in 0..3 {
            cap = cap_at(samples.combine(cap).fer().max(1e-6 * from.fer));
        }
        let contributions = samples.combine(cap);
        if contributions.fer() > 0.0 {
            next.population = samples.resample(
                &contributions,
                sizes.pilot_chains,
                random.of(Purpose::Resampling),
            );
            // A rise is not smoothed, since a floor takes over within a few levels.
            let sampled = contributions.draws.iter().sum::<f64>() / contributions.fer();
            next.sampled = sampled.max((sampled + self.sampled) / 2.0);
        }
        let slope = libm::log(from.fer / next.population.fer) / (ebn0_db - self.ebn0_db).max(0.05);
        next.slope = (self.slope + slope) / 2.0;
        let examined = next.adapt(setup, &samples, &contributions, &proposal, cap, observer)?;

        let own = from.frames.len() * moves + sizes.pilot_draws + examined;
        let classes = if is_point { next.catalogue.classes(&set_search.graph) } else { Vec::new() };
        let level = Level {
            ebn0_db,
            is_point,
            transition: Some(Transition { step_sizes: next.step_sizes, ..transition }),
            draws: if is_point || next.sampled >= MIN_SAMPLED_SHARE { draws } else { 0 },
            cap,
            chains: (sizes.chains as f64 * (2.0 - next.sampled / AMPLE_SAMPLED_SHARE).max(1.0))
                as usize,
            decodes: own as u64 + next.catalogue.decodes - self.catalogue.decodes,
            classes: classes.iter().map(|c| [c.bits as u64, c.checks as u64, c.count]).collect(),
        };
        Ok((next, level))
    }

    /// Adapts the proposal to the failures, and adds the sets on which they ended to the catalogue.
    /// Returns the number of frames that it decoded again for that.
    fn adapt(
        &mut self,
        setup: &Setup,
        samples: &Samples,
        contributions: &Contributions,
        proposal: &Proposal,
        cap: f64,
        observer: &dyn Observer,
    ) -> Result<usize, Cancelled> {
        let (Setup { set_search, sizes, .. }, graph) = (setup, &setup.set_search.graph);
        let weights: Vec<f64> = contributions.weights().collect();
        let mut examined: Vec<usize> = (0..weights.len()).collect();
        examined[samples.chains.len()..].sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
        examined.truncate(samples.chains.len() + sizes.pilot_draws / 8);
        let frame = |index: usize| samples.frame(examined[index]);
        let error_patterns =
            error_patterns(&setup.channel, graph, examined.len(), frame, observer)?;

        // A set explains a failure only if p/q < sqrt(FER): it accounts for half of -ln FER.
        let max_weight = cap.max(self.population.fer.sqrt());
        let explained = examined.par_iter().zip(&error_patterns).filter_map(|(&index, pattern)| {
            let Weighed { weight, component } = samples.weighed[index];
            let component = component.filter(|_| pattern.explains && weight < max_weight)?;
            let set = &self.catalogue.sets[proposal.components[component].index];
            let [own, near, rest] = proposal.mean_shifts(component, &samples.frame(index).llrs);
            Some(ExplainedFailure {
                set,
                mean_shifts: [own / set.mean_shift, near, rest],
                weight: weights[index],
            })
        });
        self.adaptation.update(&explained.collect::<Vec<_>>());

        let known = |catalogue: &Catalogue| {
            catalogue.sets.iter().map(|set| fingerprint(&set.bits)).collect()
        };
        let before: BTreeSet<u64> = known(&self.catalogue);
        let small = error_patterns
            .par_iter()
            .filter(|pattern| graph.is_small(pattern.bits.len(), pattern.checks));
        let sets = small
            .flat_map_iter(|pattern| [graph.core(&pattern.bits), pattern.bits.clone()])
            .collect();
        set_search.try_sets(&mut self.catalogue, sets, observer)?;
        set_search.explore(&mut self.catalogue, sizes.explored, observer)?;
        for _ in 0..sizes.matched {
            set_search.add_isomorphic(
                &mut self.catalogue,
                |set| self.adaptation.share_of_topology(set),
                observer,
            )?;
        }
        self.newest = &known(&self.catalogue) - &before;
        Ok(examined.len())
    }
}
