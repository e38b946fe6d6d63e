//! The course of a search, from the candidates to the measured winner.

use ldpc_splice_base::Observer;
use ldpc_splice_deep::Estimate;
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{Counts, Runner, Shard, Simulation, Store, StoreError};

use crate::context::{Context, Meter};
use crate::error::Result;
use crate::progress::{Phase, Reporter};
use crate::{Design, Search, Stores, elimination, floor, generate, halving, screen};

/// What a search found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The winner, or the best so far if the search was stopped. It has the demanded k and girth.
    pub winner: Design,
    /// The winner's counts on [`Search::fresh_seed`]; none if the search was stopped before them.
    pub measured: Option<Counts>,
    /// The start's counts on the same noise, if it has the demanded k and girth.
    pub start_measured: Option<Counts>,
    /// Whether the caller stopped the search.
    pub is_stopped: bool,
    /// The winner's floor on the fresh seed, if one was demanded. It may miss the demand.
    pub floor: Option<Estimate>,
    /// Whether that floor lies below [`LOWEST_FER`](ldpc_splice_deep::LOWEST_FER). It then has no
    /// estimate, and meets the demand.
    pub is_floor_below_range: bool,
}

/// No estimate holds a NaN.
impl Eq for Outcome {}

impl Search {
    /// Searches on rayon's current pool, which [`Runner::install`] can choose. It skips the work
    /// that the stores hold, and adds its own to them. If the observer cancels, the search ends with
    /// its best so far.
    pub fn find(&self, stores: &mut Stores, observer: &dyn Observer) -> Result<Outcome> {
        self.find_with(stores, &observer)
    }

    pub(crate) fn find_with(
        &self,
        stores: &mut Stores,
        reporter: &dyn Reporter,
    ) -> Result<Outcome> {
        self.check()?;
        stores.tell(reporter.observer());
        let Stores { journal, counts, floors } = stores;
        let context = &Context::new(self, journal, reporter)?;

        let admitted = generate::candidates(self, context)?;
        let start = admitted.iter().find(|found| found.is_start).map(|found| found.design.clone());
        let entrants = screen::entrants(self, admitted, context)?;
        let entrants = elimination::entrants(self, entrants, context)?;
        let ranking = halving::rank(self, entrants, context)?;
        let ranking = elimination::finalists(self, ranking, floors, context)?;
        let winner = screen::winner(self, ranking, context)?;

        let meter = context.begin(Phase::Measure, self.stop.max_frames);
        let measured = self.measure(&winner.code()?, counts, &meter)?;
        let start_measured = match (&self.rival, start) {
            (Some(rival), _) => self.measure(rival, counts, &meter)?,
            (None, Some(start)) if start == winner => measured,
            (None, Some(start)) => self.measure(&start.code()?, counts, &meter)?,
            (None, None) => None,
        };
        drop(meter);
        let mut curve = floor::estimate(self, &winner, self.fresh_seed(), floors, context)?;
        let floor = curve.estimates.pop();
        let is_floor_below_range = curve.is_finished && floor.is_none();
        let is_stopped = context.is_stopped();
        stores.tell(reporter.observer());
        Ok(Outcome { winner, measured, start_measured, is_stopped, floor, is_floor_below_range })
    }

    /// A code's counts on the fresh seed, unless the search is stopped.
    fn measure(&self, code: &Code, store: &mut Store, meter: &Meter) -> Result<Option<Counts>> {
        if meter.is_cancelled() {
            return Ok(None);
        }
        let simulation = Simulation::new(code, &self.channel, &self.decoder)?;
        let task = simulation.task_at(self.fresh_seed(), self.ebn0.into())?;
        match Runner::on_current_pool().count(&task, &self.stop, store, meter) {
            Ok(tally) => Ok(tally.ended.map(|_| tally.counts)),
            Err(StoreError::Simulation(error)) => Err(error.into()),
            // All other faults are those of a store on a disk.
            Err(error) => {
                meter.context.warn_of_storing(&error);
                *store = Store::in_memory(Shard::WHOLE);
                self.measure(code, store, meter)
            }
        }
    }
}
