//! Runs a point on a pool of threads, while the calling thread stores and reports the counts.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use ldpc_splice_base::Observer;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::ledger::Ledger;
use crate::progress::Progress;
use crate::sampler::Sampler;
use crate::stop::Quota;
use crate::worker::{Guard, Shared, work};
use crate::{Error, Stop, Store, StoreError, Tally};

const REPORT_EVERY: Duration = Duration::from_millis(50);
const STORE_EVERY: Duration = Duration::from_secs(1);

/// The threads that simulate.
#[derive(Debug)]
pub struct Runner(Option<ThreadPool>);

impl Runner {
    /// Starts this many threads, or one for each core.
    pub fn new(threads: Option<NonZeroUsize>) -> Result<Self, Error> {
        let builder = ThreadPoolBuilder::new().num_threads(threads.map_or(0, NonZeroUsize::get));
        builder.build().map(Some).map(Self).map_err(|error| Error::Threads(error.to_string()))
    }

    /// Starts no threads, and uses rayon's current pool: the one lent by [`Self::install`], or else
    /// the global one.
    pub fn on_current_pool() -> Self {
        Self(None)
    }

    /// Lends the threads: whatever `work` does with rayon runs on them. It may call [`Self::count`].
    pub fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// The number of threads.
    pub fn threads(&self) -> usize {
        self.0.as_ref().map_or_else(rayon::current_num_threads, ThreadPool::current_num_threads)
    }

    /// Simulates the frames of the store's shard that it lacks, until a rule ends the point.
    ///
    /// The observer hears of the progress twenty times a second, in the stage that the caller has
    /// begun. If it cancels, the point is left unfinished, and what was counted is stored. Threads
    /// whose decoders would not fit into memory stay idle.
    pub fn count(
        &self,
        task: &dyn Sampler,
        stop: &Stop,
        store: &mut Store,
        observer: &dyn Observer,
    ) -> Result<Tally, StoreError> {
        let (quota, before) = (Quota::new(stop, store.shard()), store.recall(task, stop));
        let began = Instant::now();
        self.supervise(task, stop, store, |&now| {
            let progress = Progress { quota, before, now, took: began.elapsed() };
            observer.progress(Some(progress.share()), &progress);
            if observer.is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }

    pub(crate) fn supervise(
        &self,
        task: &dyn Sampler,
        stop: &Stop,
        store: &mut Store,
        mut watch: impl FnMut(&Tally) -> ControlFlow<()>,
    ) -> Result<Tally, StoreError> {
        let (key, shard) = (task.id(), store.shard());
        let quota = Quota::new(stop, shard);
        let start = store.start(key, &quota);
        if quota.tally(&start).ended.is_some() {
            return Ok(quota.tally(&start));
        }
        let shared = Shared::new(Ledger::new(start, shard, quota));
        let workers = task.threads_that_fit(self.threads())?;
        self.alongside(workers, &|| work(task, shard, &shared), || {
            let (_guard, mut stored_at, mut stored) = (Guard(&shared), Instant::now(), Ok(()));
            while stored.is_ok() {
                shared.wait(REPORT_EVERY);
                let tally = quota.tally(&shared.ledger().latest());
                if shared.is_over() || tally.ended.is_some() || watch(&tally).is_break() {
                    break;
                }
                if stored_at.elapsed() >= STORE_EVERY {
                    let checkpoints = shared.ledger().take_checkpoints();
                    (stored, stored_at) = (store.record(key, &checkpoints), Instant::now());
                }
            }
            shared.end();
            stored
        })?;
        store.record(key, &shared.ledger().take_checkpoints())?;
        let tally = quota.tally(&store.start(key, &quota));
        shared.failure.into_inner().map_or(Ok(tally), |failure| Err(failure.into()))
    }

    /// Runs `work` on so many threads while the calling thread runs `supervise`. If that thread is
    /// one of the pool, a new one works in its place, or a pool of one would never get to work.
    fn alongside<T>(
        &self,
        workers: usize,
        work: &(dyn Fn() + Sync),
        supervise: impl FnOnce() -> T,
    ) -> T {
        let index = self
            .0
            .as_ref()
            .map_or_else(rayon::current_thread_index, ThreadPool::current_thread_index);
        let stand_ins = usize::from(index.is_some());
        std::thread::scope(|threads| {
            if stand_ins > 0 {
                threads.spawn(work);
            }
            match &self.0 {
                Some(pool) => pool.in_place_scope(|scope| {
                    (stand_ins..workers).for_each(|_| scope.spawn(|_| work()));
                    supervise()
                }),
                None => rayon::in_place_scope(|scope| {
                    (stand_ins..workers).for_each(|_| scope.spawn(|_| work()));
                    supervise()
                }),
            }
        })
    }
}
