//! A search's settings, and its course from the drafts to the measured winner.

use std::ops::ControlFlow;

use ldpc_splice_decode::Settings;
use ldpc_splice_deep::Estimate;
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{
    Counts, EbN0, Measurement, Runner, Shard, Simulation, Stop, Store, StoreError,
};

use crate::error::Result;
use crate::floor::Floor;
use crate::monitor::Monitor;
use crate::protograph::{DEFAULT_ORDER, Shape};
use crate::random::{Purpose, Random};
use crate::{Design, Event, FloorDemand, Stage, Stores, demands, draft, floor, race, sift, steer};

/// Raised when a step gives another result than before, so that no journal's old result is taken.
const METHOD: u32 = 1;

/// What a search may change. The shape of the base, its lift and the order stay unless edges vary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vary {
    /// The partition.
    pub labels: bool,
    /// The Latin square.
    pub latin: bool,
    /// The base's shifts.
    pub shifts: bool,
    /// Which blocks of the base are zero, and so the weights. A zero block of the start is filled
    /// only if the shifts vary too. The base may have up to 12 rows.
    pub zeros: bool,
    /// The whole protograph, in place of the zeros: its size, its punctured columns, its columns of
    /// weight 1 and its parallel edges. Only k and the number of bits sent stay.
    pub edges: bool,
}

/// What to look for, and with how much work. Each field is a key of a search file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Search {
    /// The shape of every candidate, and whatever does not vary. It is a candidate itself.
    pub start: Design,
    /// Where the frame error rate matters.
    pub ebn0: EbN0,
    /// All but the edges by default.
    pub vary: Vary,
    /// The least k; 1 by default.
    pub min_k: usize,
    /// The least girth; 6 by default.
    pub min_girth: usize,
    /// A candidate is dropped if a lighter codeword is found in it; 0 by default.
    pub min_distance: usize,
    /// Where zeros vary, the most ones in a column; 8 by default.
    pub max_column_weight: usize,
    /// Where zeros vary, the most columns of weight 2 in the base; by default one less than its rows.
    pub max_weight_2: usize,
    /// The seed of every draw; 1 by default.
    pub seed: u64,
    /// The designs to draft; 96 by default.
    pub candidates: usize,
    /// The most candidates that enter the race; 16 by default.
    pub entrants: usize,
    /// The most frames in the whole race; a million by default.
    pub frames: u64,
    /// The channel.
    pub channel: Measurement,
    /// The decoder.
    pub decoder: Settings,
    /// What ends the winner's run on the fresh seed; by default 100 errors or a million frames.
    pub stop: Stop,
    /// The greatest k; no limit by default.
    pub max_k: usize,
    /// Where edges vary, the order of every draft's splice; 2 by default.
    pub order: usize,
    /// Where edges vary, the steps of each run of annealing; 20,000 by default.
    pub steps: usize,
    /// A second demand, which the winner's trapping sets must meet; none by default.
    pub floor: Option<FloorDemand>,
    /// Under that demand, the circulants to move: half of them among all entrants, and half for each
    /// finalist. 400 by default.
    pub moves: usize,
    /// A code that is measured in the start's place, such as one too large to be a [`Design`].
    pub rival: Option<Code>,
}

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
    /// A search with every default.
    pub fn new(start: Design, ebn0: EbN0) -> Self {
        let mut stop = Stop::default();
        stop.max_frames = 1_000_000;
        Self {
            ebn0,
            vary: Vary { labels: true, latin: true, shifts: true, zeros: true, edges: false },
            min_k: 1,
            min_girth: 6,
            min_distance: 0,
            max_column_weight: 8,
            max_weight_2: start.rows() - 1,
            seed: 1,
            candidates: 96,
            entrants: 16,
            frames: 1_000_000,
            channel: Measurement::default(),
            decoder: Settings::default(),
            stop,
            start,
            max_k: usize::MAX,
            order: DEFAULT_ORDER,
            steps: 20_000,
            floor: None,
            moves: 400,
            rival: None,
        }
    }

    /// A search for a code of exactly this k and these bits sent, in which the edges vary, with
    /// columns of up to 12 ones. Its start only stands in, and any of that size may replace it.
    pub fn for_rate(k: usize, sent: usize, ebn0: EbN0) -> Result<Self> {
        let shape = Shape::all(k, sent, 1)?.into_iter().next();
        let Some(shape) = shape else { return crate::error::refuse("k", "no base has this rate") };
        let mut search = Self::new(shape.design()?, ebn0);
        (search.vary.zeros, search.vary.edges) = (false, true);
        (search.min_k, search.max_k, search.max_column_weight) = (k, k, 12);
        Ok(search)
    }

    /// Refuses at once a setting out of range, and demands that a bound rules out.
    pub fn check(&self) -> Result<()> {
        demands::check(self)
    }

    /// The seed on which the winner is measured. No race runs on it.
    pub fn fresh_seed(&self) -> u64 {
        1_000_000 + Random::new(self.seed, Purpose::Noise, 0).below(9_000_000) as u64
    }

    /// Its top bit parts it from every fresh seed, and from the seeds that people type.
    pub(crate) fn race_seed(&self) -> u64 {
        Random::new(self.seed, Purpose::Noise, 1).word() | 1 << 63
    }

    /// Searches on rayon's current pool, which [`Runner::install`] can choose. If `watch` breaks,
    /// the search ends with its best so far.
    pub fn run(&self, watch: impl FnMut(Event<'_>) -> ControlFlow<()> + Send) -> Result<Outcome> {
        self.run_stored(&mut Stores::in_memory(), watch)
    }

    /// Like [`Self::run`], but skips the work that the stores hold, and adds its own to them.
    pub fn run_stored(
        &self,
        stores: &mut Stores,
        mut watch: impl FnMut(Event<'_>) -> ControlFlow<()> + Send,
    ) -> Result<Outcome> {
        self.check()?;
        let Stores { journal, counts, floors } = stores;
        let monitor = Monitor::new(&mut watch, journal, &self.settings());
        self.find(counts, floors, &monitor)
    }

    fn find(
        &self,
        counts: &mut Store,
        floors: &mut ldpc_splice_deep::Store,
        monitor: &Monitor,
    ) -> Result<Outcome> {
        let admitted = draft::candidates(self, monitor)?;
        let start = admitted.iter().find(|found| found.is_start).map(|found| found.design.clone());
        let entrants = steer::entrants(self, sift::entrants(self, admitted, monitor)?, monitor)?;
        let ranking =
            steer::finalists(self, race::rank(self, entrants, monitor)?, floors, monitor)?;
        let winner = sift::winner(self, ranking, monitor)?;

        let measured = self.measure(&winner.code()?, counts, monitor)?;
        let start_measured = match (&self.rival, start) {
            (Some(rival), _) => self.measure(rival, counts, monitor)?,
            (None, Some(start)) if start == winner => measured,
            (None, Some(start)) => self.measure(&start.code()?, counts, monitor)?,
            (None, None) => None,
        };
        let meter = monitor.begin(Stage::Floor, 0);
        let (floor, is_floor_below_range) =
            match floor::estimate(self, (&winner, self.fresh_seed()), floors, &meter)? {
                Some(Floor::Estimated(estimate)) => (Some(estimate), false),
                Some(Floor::BelowRange) => (None, true),
                None => (None, false),
            };
        let is_stopped = monitor.is_stopped();
        Ok(Outcome { winner, measured, start_measured, is_stopped, floor, is_floor_below_range })
    }

    /// All that a step may depend on beside its inputs. A larger budget keeps the steps done.
    fn settings(&self) -> String {
        let (stop, rival) = (Stop::default(), None);
        let rest = Self {
            candidates: 0,
            entrants: 0,
            frames: 0,
            moves: 0,
            steps: 0,
            stop,
            rival,
            ..self.clone()
        };
        format!("{METHOD} {} {rest:?}", ldpc_splice_deep::METHOD)
    }

    /// The Eb/N0 in dB at which light codewords and trapping sets are weighed.
    pub(crate) fn floor_db(&self) -> f64 {
        self.floor.map_or(self.ebn0, |floor| floor.ebn0).db()
    }

    /// No candidate has a lower true rate.
    pub(crate) fn least_rate(&self) -> f64 {
        self.min_k.max(self.start.design_k()) as f64 / self.start.sent() as f64
    }

    pub(crate) fn simulation(&self, design: &Design) -> Result<Simulation> {
        Ok(Simulation::new(&design.code()?, &self.channel, &self.decoder)?)
    }

    fn measure(&self, code: &Code, store: &mut Store, monitor: &Monitor) -> Result<Option<Counts>> {
        let meter = monitor.begin(Stage::Measure, self.stop.max_frames);
        if !meter.goes_on() {
            return Ok(None);
        }
        let (simulation, mut seen) = (Simulation::new(code, &self.channel, &self.decoder)?, 0);
        let task = simulation.task(self.fresh_seed(), self.ebn0);
        let runner = Runner::on_current_pool();
        let tally = runner.run(&task, &self.stop, store, |tally| {
            let before = std::mem::replace(&mut seen, tally.counts.frames);
            meter.advance(seen.saturating_sub(before));
            if meter.goes_on() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        match tally {
            Ok(tally) => Ok(tally.ended.map(|_| tally.counts)),
            Err(StoreError::Simulation(error)) => Err(error.into()),
            // All other faults are those of a store on a disk.
            Err(error) => {
                monitor.warn_of_storing(&error);
                *store = Store::in_memory(Shard::WHOLE);
                self.measure(code, store, monitor)
            }
        }
    }
}
