//! Goes up the ladder ahead of the replicas, and makes every choice that depends on frames.
//!
//! It places the rungs, tunes the moves, searches for sets, and sets the cap. Its own estimate errs
//! low, since it builds its mixture from its own chains, and is no part of any result.

use std::collections::BTreeSet;

use ldpc_splice_analyze::search::{Survey, fingerprint};
use ldpc_splice_base::{Cancelled, Observer};
use rayon::prelude::*;

use crate::chain::{Climb, Strides};
use crate::ladder::{Rung, Setting};
use crate::lessons::{Example, Lessons};
use crate::mixture::{Mixture, Weighed};
use crate::population::{Evidence, Joined, Population};
use crate::random::{Purpose, Random};
use crate::sampling::{Source, traps};

/// A survey's depths are used up to this many dB from where they were measured.
const SURVEY_REACH_DB: f64 = 0.4;
/// A replica draws this many times as much at a point.
const AT_A_POINT: usize = 4;
/// No draw carries more of a replica's estimate than its chains do, six at a time.
const CHAINS_IN_A_CAP: f64 = 6.0;
/// Where draws would carry less than this of the estimate, they serve only as a check at a point.
const WORTH_DRAWING: f64 = 0.04;
/// Where they carry less than this, the chains grow in number, to twice as many.
const AMPLE: f64 = 0.6;

#[derive(Clone, Debug, Default)]
pub(crate) struct Scout {
    pub(crate) ebn0_db: f64,
    pub(crate) population: Population,
    pub(crate) strides: Strides,
    /// The fall of the error rate's logarithm for each dB.
    pub(crate) slope: f64,
    /// The share of the estimate that the draws carried.
    pub(crate) drawn: f64,
    pub(crate) survey: Survey,
    pub(crate) lessons: Lessons,
    /// The fingerprints of the sets that were found on the last rung.
    pub(crate) newest: BTreeSet<u64>,
}

impl Scout {
    /// Simulates plainly, to learn how many frames give a replica its failures. It needs more of
    /// them where the chains start than at a point below that.
    pub(crate) fn stand(
        setting: &Setting,
        (ebn0_db, is_point, is_start): (f64, bool, bool),
        random: Random,
        observer: &dyn Observer,
    ) -> Result<(Self, Rung), Cancelled> {
        let (Setting { channel, sizes, .. }, wanted) = (setting, setting.sizes.scout_chains);
        let source = Source { channel, mean: channel.mean(ebn0_db), mixture: None, random };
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
        let rung = Rung { ebn0_db, is_point, draws, cap: 1.0, chains, decodes, ..Rung::default() };
        let frames = failures.iter().take(wanted).map(|failure| source.frame(failure)).collect();
        let (population, slope) =
            (Population { frames, fer }, channel.spread_per_db(source.mean) / 2.0);
        Ok((Self { ebn0_db, population, strides: [0.4, 0.5], slope, ..Self::default() }, rung))
    }

    /// Climbs one rung towards a point.
    pub(crate) fn climb(
        &self,
        setting: &Setting,
        (point_db, seed): (f64, u64),
        random: Random,
        observer: &dyn Observer,
    ) -> Result<(Self, Rung), Cancelled> {
        let Setting { channel, sizes, surveyor, .. } = setting;
        let ebn0_db = setting.next_db(self.ebn0_db, point_db, self.slope, self.drawn);
        let (from_mean, mean) = (channel.mean(self.ebn0_db), channel.mean(ebn0_db));
        let mut next = Self { ebn0_db, ..self.clone() };
        let ahead = channel.mean(ebn0_db + SURVEY_REACH_DB);
        if self.survey.mean == 0.0 {
            next.survey =
                surveyor.begin(channel.mean(ebn0_db + 2.0 * SURVEY_REACH_DB), seed, observer)?;
            surveyor.explore(&mut next.survey, 7 * sizes.explored, observer)?;
        } else if self.survey.mean < channel.mean(ebn0_db - SURVEY_REACH_DB) {
            surveyor.repeat(&mut next.survey, ahead, observer)?;
        }

        let (from, moves) = (&self.population, sizes.moves);
        let climb = Climb { from_mean, to_mean: mean, moves, strides: self.strides };
        let chains = climb.carry(channel, &from.frames, random.of(Purpose::Moves), observer)?;
        next.strides = climb.tuned(&chains);

        let is_point = ebn0_db == point_db;
        let draws =
            sizes.draws * if is_point && self.drawn >= WORTH_DRAWING { AT_A_POINT } else { 1 };
        let cap_at =
            |fer: f64| fer * draws as f64 * (CHAINS_IN_A_CAP / sizes.chains as f64).min(0.25);
        let mixture = next.lessons.mixture(setting, &next.survey, mean);
        let source =
            Source { channel, mean, mixture: Some(&mixture), random: random.of(Purpose::Draws) };
        let evidence = Evidence::gather(
            (from, chains),
            (source, sizes.scout_draws),
            cap_at(from.fer),
            observer,
        )?;
        // The cap follows the estimate, which a floor that comes to light raises in turn.
        let mut cap = cap_at(evidence.carried.iter().sum::<f64>().max(1e-6 * from.fer));
        for _ in 0..3 {
            cap = cap_at(evidence.join(cap).fer().max(1e-6 * from.fer));
        }
        let joined = evidence.join(cap);
        if joined.fer() > 0.0 {
            next.population =
                evidence.select(&joined, sizes.scout_chains, random.of(Purpose::Selection));
            // A rise counts at once, since a floor comes to light within a few rungs.
            let drawn = joined.draws.iter().sum::<f64>() / joined.fer();
            next.drawn = drawn.max((drawn + self.drawn) / 2.0);
        }
        let slope = libm::log(from.fer / next.population.fer) / (ebn0_db - self.ebn0_db).max(0.05);
        next.slope = (self.slope + slope) / 2.0;
        let examined = next.search(setting, (&evidence, &joined), (&mixture, cap), observer)?;

        let own = from.frames.len() * moves + sizes.scout_draws + examined;
        let classes = if is_point { next.survey.classes(&surveyor.shapes) } else { Vec::new() };
        let rung = Rung {
            ebn0_db,
            is_point,
            climb: Some(Climb { strides: next.strides, ..climb }),
            draws: if is_point || next.drawn >= WORTH_DRAWING { draws } else { 0 },
            cap,
            chains: (sizes.chains as f64 * (2.0 - next.drawn / AMPLE).max(1.0)) as usize,
            decodes: own as u64 + next.survey.decodes - self.survey.decodes,
            classes: classes.iter().map(|c| [c.bits as u64, c.checks as u64, c.count]).collect(),
        };
        Ok((next, rung))
    }

    /// Learns from the failures, tries the sets that they ended on, and returns how many it examined.
    fn search(
        &mut self,
        setting: &Setting,
        (evidence, joined): (&Evidence, &Joined),
        (mixture, cap): (&Mixture, f64),
        observer: &dyn Observer,
    ) -> Result<usize, Cancelled> {
        let (Setting { surveyor, sizes, .. }, shapes) = (setting, &setting.surveyor.shapes);
        let weights: Vec<f64> = joined.weights().collect();
        let mut examined: Vec<usize> = (0..weights.len()).collect();
        examined[evidence.chains.len()..].sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
        examined.truncate(evidence.chains.len() + sizes.scout_draws / 8);
        let frame = |index: usize| evidence.frame(examined[index]);
        let traps = traps((&setting.channel, shapes), examined.len(), frame, observer)?;

        // A set teaches nothing by a failure unless it explains half of that failure's rarity.
        let reach = cap.max(self.population.fer.sqrt());
        let examples = examined.par_iter().zip(&traps).filter_map(|(&index, trap)| {
            let Weighed { weight, target } = evidence.weighed[index];
            let target = target.filter(|_| trap.explains && weight < reach)?;
            let set = &self.survey.sets[mixture.targets[target].index];
            let [own, near, rest] = mixture.depths(target, &evidence.frame(index).llrs);
            Some(Example { set, depths: [own / set.depth, near, rest], weight: weights[index] })
        });
        self.lessons.learn(&examples.collect::<Vec<_>>());

        let known =
            |survey: &Survey| survey.sets.iter().map(|set| fingerprint(&set.bits)).collect();
        let before: BTreeSet<u64> = known(&self.survey);
        let small = traps.par_iter().filter(|trap| shapes.is_small(trap.bits.len(), trap.checks));
        let sets =
            small.flat_map_iter(|trap| [shapes.core(&trap.bits), trap.bits.clone()]).collect();
        surveyor.offer(&mut self.survey, sets, observer)?;
        surveyor.explore(&mut self.survey, sizes.explored, observer)?;
        for _ in 0..sizes.matched {
            surveyor.match_shape(
                &mut self.survey,
                |set| self.lessons.share_of_shape(set),
                observer,
            )?;
        }
        self.newest = &known(&self.survey) - &before;
        Ok(examined.len())
    }
}
