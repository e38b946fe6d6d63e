//! What the records of a counts file add up to.

use std::collections::BTreeMap;

use ldpc_splice_base::log::{Contents, Format, Record};

use super::record::{self, Stream};
use crate::checkpoint::{Checkpoint, Kind};
use crate::sampler::Sampler;
use crate::stop::Quota;
use crate::{Shard, TaskId};

/// The checkpoints of one stream, by rising frames. A passing one gives way to the next.
#[derive(Debug, Default)]
pub(super) struct History(pub(super) Vec<Checkpoint>);

impl History {
    /// Returns whether the checkpoint told anything new.
    pub(super) fn insert(&mut self, new: Checkpoint) -> bool {
        let frames = new.counts.frames;
        let at = self.0.partition_point(|old| old.counts.frames < frames);
        if let Some(old) = self.0.get_mut(at).filter(|old| old.counts.frames == frames) {
            let before = *old;
            if before.kind == Kind::Passing {
                *old = new;
            }
            // The frames are the same, so the counts differ at most in what is known of them.
            old.counts = if before.counts.known() >= new.counts.known() {
                before.counts
            } else {
                new.counts
            };
            return *old != before;
        }
        match at.checked_sub(1).map(|before| &mut self.0[before]) {
            Some(before) if before.kind == Kind::Passing => *before = new,
            _ if frames == 0 => return false,
            _ => self.0.insert(at, new),
        }
        true
    }

    /// The furthest checkpoint that a run under this quota would come to.
    pub(super) fn start(&self, quota: &Quota) -> Checkpoint {
        self.0.iter().rfind(|checkpoint| quota.admits(checkpoint)).copied().unwrap_or_default()
    }
}

#[derive(Debug, Default)]
pub(super) struct Histories(pub(super) BTreeMap<Stream, History>);

impl Contents for Histories {
    const FORMAT: Format = Format { name: "counts", version: 2, legend: record::legend };

    fn insert(&mut self, key: u128, value: &str) -> bool {
        let read = record::read(key, value);
        read.map(|(stream, checkpoint)| self.0.entry(stream).or_default().insert(checkpoint))
            .is_some()
    }

    fn records(&self) -> impl Iterator<Item = Record> {
        self.0.iter().flat_map(|(&stream, history)| {
            history.0.iter().map(move |checkpoint| record::write(stream, checkpoint))
        })
    }
}

/// A task's streams, of all shards and numerics versions, and then those under its former hash.
pub(super) fn streams_of<'a, T>(
    map: &'a BTreeMap<Stream, T>,
    task: &dyn Sampler,
) -> Vec<(&'a Stream, &'a T)> {
    let under = |hash| {
        let first = Stream { task: TaskId { hash, numerics: 0 }, shard: Shard::WHOLE };
        map.range(first..).take_while(move |(stream, _)| stream.task.hash == hash)
    };
    [task.id().hash].into_iter().chain(task.former_hash()).flat_map(under).collect()
}
