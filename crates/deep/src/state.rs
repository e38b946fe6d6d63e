//! How far an estimate has come, and the steps that take it further. A step that is cancelled
//! changes nothing.

use ldpc_splice_base::{Cancelled, Observer};
use rayon::prelude::*;

use crate::ladder::{Rung, Setting};
use crate::mixture::Mixture;
use crate::random::Purpose;
use crate::replica::Replica;
use crate::scout::Scout;

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// The points, in dB, that the rungs so far were placed for.
    pub(crate) points: Vec<f64>,
    /// Where failures are common, once that is found.
    pub(crate) start_db: Option<f64>,
    pub(crate) rungs: Vec<Rung>,
    /// It stands on the last rung.
    pub(crate) scout: Scout,
    /// Each stands on the last rung or the one before.
    pub(crate) replicas: Vec<Replica>,
}

impl State {
    /// Whether a run for these points would have made the same choices, as far as both go.
    pub(crate) fn serves(&self, points: &[f64]) -> bool {
        self.points.iter().zip(points).all(|(own, wanted)| own == wanted)
    }

    /// The rungs that all replicas have reached.
    pub(crate) fn reached(&self) -> usize {
        self.replicas.iter().map(|replica| replica.tallies.len()).min().unwrap_or(0)
    }

    /// Lets the scout fix the next rung on the way to a point.
    pub(crate) fn add_rung(
        &mut self,
        setting: &Setting,
        (point_db, seed): (f64, u64),
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let (start_db, decodes) = match self.start_db {
            Some(db) => (db, 0),
            None => setting.find_start(observer)?,
        };
        let random = setting.random.of(Purpose::Scout).branch(self.rungs.len());
        let (scout, rung) = if point_db <= start_db {
            Scout::stand(setting, (point_db, true, point_db == start_db), random, observer)?
        } else if self.rungs.last().is_none_or(|rung| rung.ebn0_db < start_db) {
            Scout::stand(setting, (start_db, false, true), random, observer)?
        } else {
            self.scout.climb(setting, (point_db, seed), random, observer)?
        };
        (self.start_db, self.scout) = (Some(start_db), scout);
        self.rungs.push(Rung { decodes: rung.decodes + decodes, ..rung });
        if self.points.last() != Some(&point_db) {
            self.points.push(point_db);
        }
        Ok(())
    }

    /// What the replicas draw from on the last rung, unless that is the channel or nothing.
    pub(crate) fn mixture<'a>(&self, setting: &'a Setting) -> Option<Mixture<'a>> {
        let climb = self.rungs.last().filter(|rung| rung.draws > 0)?.climb?;
        Some(self.scout.lessons.mixture(setting, &self.scout.survey, climb.to_mean))
    }

    /// Brings some replicas, as many as there are threads, to the last rung.
    pub(crate) fn follow(
        &mut self,
        setting: &Setting,
        mixture: Option<&Mixture>,
        observer: &dyn Observer,
    ) -> Result<(), Cancelled> {
        let Self { rungs, scout, replicas, .. } = self;
        let Some(rung) = rungs.last() else { return Ok(()) };
        let behind = replicas.iter_mut().filter(|replica| replica.tallies.len() < rungs.len());
        let behind: Vec<&mut Replica> = behind.take(rayon::current_num_threads()).collect();
        behind.into_par_iter().try_for_each(|replica| {
            let (population, tally) = replica.climb(setting, rung, (scout, mixture), observer)?;
            replica.population = population;
            replica.tallies.push(tally);
            Ok(())
        })
    }
}
