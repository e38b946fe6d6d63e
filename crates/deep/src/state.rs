//! How far an estimate has come, and the steps that take it further. A step that is cancelled
//! changes nothing.

use ldpc_splice_base::{Cancelled, Observer};
use rayon::prelude::*;

use crate::pilot::Pilot;
use crate::proposal::Proposal;
use crate::random::Purpose;
use crate::replica::Replica;
use crate::schedule::{Level, Setup};

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// The points, in dB, on which the choices so far depend.
    pub(crate) points: Vec<f64>,
    /// The Eb/N0 at which annealing starts, once that is found.
    pub(crate) start_db: Option<f64>,
    pub(crate) levels: Vec<Level>,
    /// The pilot run, which is at the last level.
    pub(crate) pilot: Pilot,
    /// Each is at the last level or at the one before.
    pub(crate) replicas: Vec<Replica>,
    /// The decodes of the first stage, until the next level counts them.
    pub(crate) uncounted_decodes: u64,
}

impl State {
    /// Whether a run for these points would have made the same choices, as far as both go.
    pub(crate) fn serves(&self, points: &[f64]) -> bool {
        self.points.iter().zip(points).all(|(own, wanted)| own == wanted)
    }

    /// Whether all replicas are at the last level.
    pub(crate) fn is_caught_up(&self) -> bool {
        self.replicas.iter().all(|replica| replica.results.len() == self.levels.len())
    }

    /// Takes the pilot run one step towards a point, and returns whether that added a level. The
    /// two steps of the first stage add none: finding the start, and the first trapping-set search.
    pub(crate) fn extend(
        &mut self,
        setup: &Setup,
        point_db: f64,
        observer: &dyn Observer,
    ) -> Result<bool, Cancelled> {
        let Some(start_db) = self.start_db else {
            let (db, decodes) = setup.find_start(observer)?;
            (self.start_db, self.uncounted_decodes) = (Some(db), decodes);
            return Ok(false);
        };
        let random = setup.random(Purpose::Pilot).branch(self.levels.len());
        let has_started = self.levels.last().is_some_and(|level| level.ebn0_db >= start_db);
        let next = if point_db <= start_db || !has_started {
            Some(Pilot::simulate_plainly(setup, point_db, start_db, random, observer)?)
        } else if self.pilot.catalogue.mean == 0.0 {
            self.pilot.catalogue = self.pilot.first_catalogue(setup, point_db, observer)?;
            self.uncounted_decodes = self.pilot.catalogue.decodes;
            None
        } else {
            Some(self.pilot.anneal(setup, point_db, random, observer)?)
        };
        if self.points.last() != Some(&point_db) {
            self.points.push(point_db);
        }
        let Some((pilot, mut level)) = next else { return Ok(false) };
        level.decodes += std::mem::take(&mut self.uncounted_decodes);
        self.pilot = pilot;
        self.levels.push(level);
        Ok(true)
    }

    /// The density that the replicas sample at the last level, unless it is the channel's own.
    pub(crate) fn proposal<'a>(&self, setup: &'a Setup) -> Option<Proposal<'a>> {
        let transition = self.levels.last().filter(|level| level.draws > 0)?.transition?;
        Some(self.pilot.adaptation.proposal(setup, &self.pilot.catalogue, transition.to_mean))
    }

    /// Brings some replicas, as many as there are threads, to the last level.
    pub(crate) fn advance_replicas(
        &mut self,
        setup: &Setup,
        proposal: Option<&Proposal>,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let Self { levels, pilot, replicas, .. } = self;
        let Some(level) = levels.last() else { return Ok(()) };
        let behind = replicas.iter_mut().filter(|replica| replica.results.len() < levels.len());
        let behind: Vec<&mut Replica> = behind.take(rayon::current_num_threads()).collect();
        let advance =
            |replica: &mut Replica| replica.advance(setup, level, pilot, proposal, observer);
        behind.into_par_iter().try_for_each(advance)
    }
}
