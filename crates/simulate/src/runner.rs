//! Runs a point on a pool of threads, while the calling thread stores and reports the counts.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::ledger::Ledger;
use crate::stop::Quota;
use crate::worker::{Guard, Shared, work};
use crate::{Error, Stop, Store, StoreError, Tally, Task};

const REPORT_EVERY: Duration = Duration::from_millis(50);
const STORE_EVERY: Duration = Duration::from_secs(1);

/// The threads that simulate.
#[derive(Debug)]
pub struct Runner(ThreadPool);

impl Runner {
    /// Starts this many threads, or one for each core.
    pub fn new(threads: Option<NonZeroUsize>) -> Result<Self, Error> {
        let builder = ThreadPoolBuilder::new().num_threads(threads.map_or(0, NonZeroUsize::get));
        builder.build().map(Self).map_err(|error| Error::Threads(error.to_string()))
    }

    /// The number of threads.
    pub fn threads(&self) -> usize {
        self.0.current_num_threads()
    }

    /// Simulates the frames of the store's shard that it lacks, until a rule ends the point.
    ///
    /// `watch` sees the counts twenty times a second. If it breaks, the point is left unfinished,
    /// and what was counted is stored.
    pub fn run(
        &self,
        task: &Task,
        stop: &Stop,
        store: &mut Store,
        mut watch: impl FnMut(&Tally) -> ControlFlow<()>,
    ) -> Result<Tally, StoreError> {
        let (name, shard) = (task.name(), store.shard());
        let quota = Quota::new(stop, shard);
        let start = store.start(name, &quota);
        if quota.tally(&start).ended.is_some() {
            return Ok(quota.tally(&start));
        }
        let shared = Shared::new(Ledger::new(start, shard, quota));
        self.0.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| work(task, shard, &shared));
            let (_guard, mut stored_at, mut stored) = (Guard(&shared), Instant::now(), Ok(()));
            while stored.is_ok() {
                shared.wait(REPORT_EVERY);
                let tally = quota.tally(&shared.ledger().latest());
                if shared.is_over() || tally.ended.is_some() || watch(&tally).is_break() {
                    break;
                }
                if stored_at.elapsed() >= STORE_EVERY {
                    let checkpoints = shared.ledger().take_checkpoints();
                    (stored, stored_at) = (store.record(name, &checkpoints), Instant::now());
                }
            }
            shared.end();
            stored
        })?;
        store.record(name, &shared.ledger().take_checkpoints())?;
        Ok(quota.tally(&store.start(name, &quota)))
    }
}
