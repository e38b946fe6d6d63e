//! Released items that have moved or been replaced. Nothing else in the project uses them.

use std::ops::ControlFlow;

pub use ldpc_splice_base::log::StoreWarning;

use crate::point::STEPS_TO_CERTAINTY;
use crate::{Axis, EbN0, Model, Point, Runner, Simulation, Stop, Store, StoreError, Tally, Task};

/// The released name of [`Measurement`](crate::Measurement).
#[deprecated(note = "it is now `Measurement`; `traits::Channel` is what any channel does")]
pub type Channel = crate::Measurement;

impl Simulation {
    /// One point of a curve, by its Eb/N0.
    ///
    /// The BSC is then that of hard decisions on BPSK, p = Q(sqrt(2 Es/N0)), and the BEC that with
    /// BPSK's Bhattacharyya parameter, p = exp(-Es/N0). [`Self::task_at`] takes p itself.
    #[deprecated(note = "use `task_at`, which takes a point on any axis")]
    pub fn task(&self, seed: u64, ebn0: EbN0) -> Task<'_> {
        let esn0 = 0.5 / ebn0.variance(self.rate());
        let at = |p: f64| Point { axis: Axis::P, steps: (p * STEPS_TO_CERTAINTY as f64) as i64 };
        let point = match self.link.model {
            Model::Awgn | Model::Rayleigh => ebn0.into(),
            Model::Bsc => at(libm::erfc(esn0.sqrt()) / 2.0),
            Model::Bec => at(libm::exp(-esn0)),
        };
        Task { simulation: self, seed, point }
    }
}

impl Runner {
    /// Like [`Self::count`], with a closure that sees the counts and can break off.
    #[deprecated(note = "use `count`, which reports to an observer")]
    pub fn run(
        &self,
        task: &Task,
        stop: &Stop,
        store: &mut Store,
        watch: impl FnMut(&Tally) -> ControlFlow<()>,
    ) -> Result<Tally, StoreError> {
        self.supervise(task, stop, store, watch)
    }
}
