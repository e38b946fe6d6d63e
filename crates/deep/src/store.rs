//! Keeps estimates between runs.
//!
//! The file is a log. A record's key is the name of an estimate. Its value is a number that tells
//! that estimate's states apart, and a whole state in Base64. The last undamaged record of a state
//! counts.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use base64::prelude::*;
use ldpc_splice_base::Observer;
use ldpc_splice_base::log::{Contents, Format, Log, Record, StoreWarning};
use ldpc_splice_simulate::Shard;

use crate::codec::Stored;
use crate::state::State;
use crate::{Error, version_1};

/// Saving takes no more than a fiftieth of the time, and comes no more often than this.
const SAVE_EVERY: Duration = Duration::from_secs(5);

/// The name of an estimate, and which of its states is meant.
pub(crate) type Slot = (u128, usize);

#[derive(Debug, Default)]
pub(crate) struct States(BTreeMap<Slot, State>);

impl States {
    fn record(&self, slot: Slot) -> Record {
        let mut bytes = Vec::new();
        self.0[&slot].write(&mut bytes);
        Record { key: slot.0, value: format!("{} {}", slot.1, BASE64_STANDARD.encode(bytes)) }
    }
}

impl Contents for States {
    const FORMAT: Format =
        Format { name: "deep state", version: 2, legend: || "estimate number state".into() };

    fn insert(&mut self, key: u128, value: &str) -> bool {
        let read = || {
            let (number, text) = value.split_once(' ')?;
            let bytes = BASE64_STANDARD.decode(text).ok()?;
            let rest = &mut &bytes[..];
            number.parse().ok().zip(State::read(rest).filter(|_| rest.is_empty()))
        };
        read().map(|(number, state)| self.0.insert((key, number), state)).is_some()
    }

    fn records(&self) -> impl Iterator<Item = Record> {
        self.0.keys().map(|&slot| self.record(slot))
    }

    fn read_old(&mut self, version: u32, file: &[u8]) -> Option<bool> {
        let states = (version == 1).then(|| version_1::states(file))?;
        let is_undamaged = states.is_some();
        let slots = states.into_iter().flatten().enumerate();
        self.0.extend(slots.map(|(number, (name, state))| ((name, number), state)));
        Some(is_undamaged)
    }
}

/// The states of one shard's estimates, for any number of codes.
#[derive(Debug)]
pub struct Store {
    pub(crate) log: Log<States>,
    shard: Shard,
    /// The state that has changed since it was saved.
    unsaved: Option<Slot>,
    due: Instant,
}

impl Store {
    /// A store that ends with the program.
    pub fn in_memory(shard: Shard) -> Self {
        Self::of(Log::default(), shard)
    }

    fn of(log: Log<States>, shard: Shard) -> Self {
        Self { log, shard, unsaved: None, due: Instant::now() + SAVE_EVERY }
    }

    /// Locks a file, and reads it if it exists.
    pub fn open(path: &Path, shard: Shard) -> Result<Self, Error> {
        Ok(Self::of(Log::open(path, false)?, shard))
    }

    /// Locks a file and starts anew. If it exists, it is renamed, and its new path returned.
    pub fn fresh(path: &Path, shard: Shard) -> Result<(Self, Option<PathBuf>), Error> {
        let log = Log::open(path, true)?;
        let old = log.set_aside().map(Path::to_owned);
        Ok((Self::of(log, shard), old))
    }

    /// A copy in memory of a file that a run may still be writing, for [`Deep::curve`](crate::Deep::curve).
    pub fn read(path: &Path) -> Result<Self, Error> {
        Ok(Self::of(Log::read(path)?, Shard::WHOLE))
    }

    /// Tries all that a run would do with this file, in a folder that exists, and returns the
    /// warnings that it would get. With `fresh`, an existing file need not be readable.
    pub fn check(path: &Path, fresh: bool) -> Result<Vec<StoreWarning>, Error> {
        Ok(Log::<States>::check(path, fresh)?)
    }

    /// Tells what the observer has not yet heard: of a file set aside, of damaged records, and of
    /// what the file system lacks.
    pub fn tell(&mut self, observer: &dyn Observer) {
        self.log.tell(observer);
    }

    /// The shard whose replicas a run adds to it.
    pub fn shard(&self) -> Shard {
        self.shard
    }

    fn states_of(&self, name: u128) -> impl Iterator<Item = (&Slot, &State)> {
        self.log.contents.0.range((name, 0)..=(name, usize::MAX))
    }

    fn position(&self, name: u128, points: &[f64], fits: impl Fn(&State) -> bool) -> Option<Slot> {
        let serving = self.states_of(name).filter(|(_, state)| state.serves(points) && fits(state));
        serving.max_by_key(|(_, state)| state.levels.len()).map(|(&slot, _)| slot)
    }

    /// The state that has come furthest towards these points.
    pub(crate) fn find(&self, name: u128, points: &[f64]) -> Option<&State> {
        self.position(name, points, |_| true).map(|slot| self.state(slot))
    }

    /// The place of a state that can go on as `new` would, or else of `new` itself.
    pub(crate) fn slot(&mut self, name: u128, points: &[f64], new: State) -> Slot {
        let numbers =
            |state: &State| state.replicas.iter().map(|own| own.number).collect::<Vec<_>>();
        let fits = |state: &State| numbers(state) == numbers(&new);
        self.position(name, points, fits).unwrap_or_else(|| {
            let slot = (name, self.states_of(name).last().map_or(0, |(slot, _)| slot.1 + 1));
            self.log.contents.0.insert(slot, new);
            slot
        })
    }

    pub(crate) fn state(&self, slot: Slot) -> &State {
        &self.log.contents.0[&slot]
    }

    pub(crate) fn state_mut(&mut self, slot: Slot) -> &mut State {
        self.unsaved = Some(slot);
        self.log.contents.0.entry(slot).or_default()
    }

    pub(crate) fn save_if_due(&mut self) -> Result<(), Error> {
        if Instant::now() < self.due { Ok(()) } else { self.save() }
    }

    pub(crate) fn save(&mut self) -> Result<(), Error> {
        let began = Instant::now();
        if let Some(slot) = self.unsaved.take().filter(|_| self.log.is_stored()) {
            self.log.append([self.log.contents.record(slot)])?;
        }
        self.due = Instant::now() + SAVE_EVERY.max(50 * began.elapsed());
        Ok(())
    }
}
