//! One thread's part in a point: it claims chunks of frames, samples them, and hands them in.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::ledger::{Chunk, Ledger};
use crate::sampler::{Sampler, Stretch};
use crate::{Counts, Error, Shard};

/// Long enough to make the lock rare, and short enough for the threads to end together.
const CHUNK_TIME: Duration = Duration::from_millis(2);
/// The counts of so many frames still fit the first-level cache beside a short code.
const LARGEST_CHUNK: u64 = 1 << 8;

/// What the threads of a point share.
pub(crate) struct Shared {
    ledger: Mutex<Ledger>,
    over: AtomicBool,
    wake: Condvar,
    /// The first failure of the sampler, which ends the point.
    pub(crate) failure: OnceLock<Error>,
}

impl Shared {
    pub(crate) fn new(ledger: Ledger) -> Self {
        let (over, wake, failure) = Default::default();
        Self { ledger: Mutex::new(ledger), over, wake, failure }
    }

    pub(crate) fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn is_over(&self) -> bool {
        self.over.load(Ordering::Relaxed)
    }

    pub(crate) fn end(&self) {
        let _held = self.ledger();
        self.over.store(true, Ordering::Relaxed);
        self.wake.notify_all();
    }

    /// Sleeps until the point is over, or for this long.
    pub(crate) fn wait(&self, time: Duration) {
        drop(self.wake.wait_timeout_while(self.ledger(), time, |_| !self.is_over()));
    }
}

/// Ends the point if its thread panics, so that no other waits for ever.
pub(crate) struct Guard<'a>(pub(crate) &'a Shared);

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.end();
        }
    }
}

struct Worker<'a> {
    shared: &'a Shared,
    shard: Shard,
    /// A decoder with a frame in each lane runs on into the next chunk.
    open: VecDeque<Chunk>,
    unsent: Range<u64>,
    size: u64,
    claimed_at: Instant,
    /// Whether the last request for a frame got none.
    is_dry: bool,
}

pub(crate) fn work(task: &dyn Sampler, shard: Shard, shared: &Shared) {
    if shared.is_over() {
        return;
    }
    let _guard = Guard(shared);
    let (open, claimed_at) = (VecDeque::new(), Instant::now());
    let mut worker =
        Worker { shared, shard, open, unsent: 0..0, size: 1, claimed_at, is_dry: false };
    let sampled = task.sample(&mut worker).and_then(|()| {
        // The ledger would wait for those frames for ever.
        let is_done = shared.is_over() || worker.is_dry && worker.open.is_empty();
        let cause = "a custom decoder or sampler returned before it had finished all frames";
        is_done.then_some(()).ok_or_else(|| Error::Custom(cause.to_owned()))
    });
    if let Err(error) = sampled {
        drop(shared.failure.set(error));
        shared.end();
    }
}

impl Worker<'_> {
    fn claim(&mut self) {
        let took = std::mem::replace(&mut self.claimed_at, Instant::now()).elapsed();
        let size = if took < CHUNK_TIME { self.size * 2 } else { self.size / 2 };
        self.size = size.clamp(1, LARGEST_CHUNK);
        self.unsent = self.shared.ledger().claim(self.size);
        let Range { start, end } = self.unsent;
        if start < end {
            let outcomes = vec![Counts::default(); (end - start) as usize];
            self.open.push_back(Chunk { start, outcomes, sum: Counts::default() });
        }
    }
}

impl Stretch for Worker<'_> {
    fn next(&mut self) -> Option<u64> {
        if self.unsent.is_empty() {
            self.claim();
        }
        let position = self.unsent.next().filter(|_| !self.is_cancelled());
        self.is_dry = position.is_none();
        position.map(|position| self.shard.frame(position))
    }

    fn finished(&mut self, frame: u64, outcome: Counts) {
        let position = self.shard.position(frame);
        let index = self.open.partition_point(|chunk| chunk.start <= position) - 1;
        let chunk = &mut self.open[index];
        chunk.outcomes[(position - chunk.start) as usize] = outcome;
        chunk.sum += outcome;
        if chunk.sum.frames == chunk.outcomes.len() as u64
            && let Some(chunk) = self.open.remove(index)
        {
            let mut ledger = self.shared.ledger();
            ledger.deliver(chunk);
            if ledger.is_closed() {
                drop(ledger);
                self.shared.end();
            }
        }
    }

    fn is_cancelled(&self) -> bool {
        self.shared.is_over()
    }
}
