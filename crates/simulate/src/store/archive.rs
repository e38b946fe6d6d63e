//! The counts of many files, and the sums over shards in which no frame is counted twice.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;

use ldpc_splice_base::log::Log;

use super::error::StoreError;
use super::history::{Histories, History, streams_of};
use super::record::Stream;
use crate::checkpoint::{Checkpoint, Kind};
use crate::sampler::Sampler;
use crate::stop::Quota;
use crate::{Ended, Shard, Stop, Tally, TaskId};

/// Counts files, read without locking, so that their runs may go on.
#[derive(Debug, Default)]
pub struct Archive(BTreeMap<Stream, Vec<History>>);

/// One point of a merge.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// The sum. It has ended if all the shards of one division have.
    pub tally: Tally,
    /// The numerics version of these counts: the task's own if it has any.
    pub numerics: u32,
    /// The shards of that division which have no counts.
    pub missing: Vec<Shard>,
    /// Those which have not reached their stop rule.
    pub unfinished: Vec<Shard>,
    /// The frames that were left out because their shards overlap those in the sum.
    pub dropped_frames: u64,
    /// Whether a shard ran past the stop rules, and has no record of the frame at which they cut.
    pub past_the_rules: bool,
    /// Whether counts of other numerics versions were left out.
    pub other_numerics: bool,
    pub(super) as_whole: Option<(TaskId, Checkpoint)>,
}

/// What one shard can give to a sum.
#[derive(Clone, Copy)]
struct Part {
    shard: Shard,
    checkpoint: Checkpoint,
    ended: Option<Ended>,
    past_the_rules: bool,
}

impl Part {
    fn new(shard: Shard, history: &History, stop: &Stop) -> Self {
        let quota = Quota::new(stop, shard);
        let within = history.start(&quota);
        let beyond = history.0.iter().find(|checkpoint| !quota.admits(checkpoint)).copied();
        let beyond = beyond.filter(|_| quota.tally(&within).ended.is_none());
        let checkpoint = beyond.unwrap_or(within);
        let ended = quota.tally(&checkpoint).ended;
        Self { shard, checkpoint, ended, past_the_rules: beyond.is_some() }
    }

    fn frames(&self) -> u64 {
        self.checkpoint.counts.frames
    }

    /// A stored sum repeats its shards, and leaving it out is nothing to report.
    fn own_frames(&self) -> u64 {
        if self.checkpoint.kind == Kind::Merged { 0 } else { self.frames() }
    }
}

fn total(parts: &[Part], frames: fn(&Part) -> u64) -> u64 {
    parts.iter().map(frames).fold(0, u64::saturating_add)
}

impl Archive {
    /// Reads one more file, and returns its damaged lines, from 1.
    pub fn add(&mut self, path: &Path) -> Result<Vec<usize>, StoreError> {
        let mut log = Log::<Histories>::read(path)?;
        for (stream, history) in std::mem::take(&mut log.contents.0) {
            self.0.entry(stream).or_default().push(history);
        }
        Ok(log.damaged_lines().to_vec())
    }

    /// Sums a task's counts, if it has any. Of several divisions into shards, it takes a finished
    /// one before the one with the most frames, and fills its gaps from the others where they fit.
    pub fn merge(&self, task: &dyn Sampler, stop: &Stop) -> Option<Merged> {
        let (key, streams) = (task.id(), streams_of(&self.0, task));
        let versions = || streams.iter().map(|(stream, _)| stream.task.numerics);
        let numerics = versions().max_by_key(|&version| (version == key.numerics, version))?;
        let (mut parts, mut stored) = (Vec::new(), 0u64);
        for (stream, copies) in streams.iter().filter(|s| s.0.task.numerics == numerics) {
            let copies: Vec<Part> =
                copies.iter().map(|h| Part::new(stream.shard, h, stop)).collect();
            stored = stored.saturating_add(total(&copies, Part::own_frames));
            let worth = |part: &Part| {
                let known = part.checkpoint.counts.known();
                (part.ended.is_some(), !part.past_the_rules, part.frames(), known)
            };
            parts.extend(copies.into_iter().max_by_key(worth));
        }
        let divisions = parts.chunk_by(|a, b| a.shard.count() == b.shard.count());
        let sums = divisions.map(|division| {
            let chosen = fill_gaps(division, &parts);
            let mut merged = sum(key, numerics, division, &chosen, stop);
            merged.dropped_frames = stored - total(&chosen, Part::own_frames);
            merged.other_numerics = versions().any(|version| version != numerics);
            merged
        });
        sums.max_by_key(|merged| {
            let Tally { ended, counts, .. } = merged.tally;
            (ended.is_some(), !merged.past_the_rules, counts.frames, counts.squared_bit_errors)
        })
    }
}

fn fill_gaps(division: &[Part], all: &[Part]) -> Vec<Part> {
    let mut chosen = division.to_vec();
    let count = division[0].shard.count();
    let mut others: Vec<&Part> = all.iter().filter(|part| part.shard.count() != count).collect();
    others.sort_by_key(|part| Reverse(part.frames()));
    for other in others {
        if !chosen.iter().any(|part| part.shard.meets(other.shard)) {
            chosen.push(*other);
        }
    }
    chosen
}

fn sum(key: TaskId, numerics: u32, division: &[Part], chosen: &[Part], stop: &Stop) -> Merged {
    let count = division[0].shard.count();
    let absent = |shard: &Shard| division.binary_search_by_key(shard, |part| part.shard).is_err();
    let shards = (1..=count).filter_map(|index| Shard::new(index, count).ok());
    let has_work = |shard: &Shard| shard.share_of_frames(stop.max_frames) > 0;
    let missing: Vec<Shard> = shards.filter(has_work).filter(absent).collect();
    let unfinished: Vec<Shard> =
        division.iter().filter(|part| part.ended.is_none()).map(|part| part.shard).collect();

    let last_frame = |part: &&Part| part.shard.frame(part.frames().saturating_sub(1));
    let last = chosen.iter().filter(|part| part.frames() > 0).max_by_key(last_frame);
    let whole = Checkpoint {
        counts: chosen.iter().map(|part| part.checkpoint.counts).sum(),
        ends_in_error: last.is_some_and(|part| part.checkpoint.ends_in_error),
        elapsed: chosen.iter().map(|part| part.checkpoint.elapsed).max().unwrap_or_default(),
        kind: Kind::Merged,
    };
    // Distinct frames that end on the one before their count are all the frames up to there.
    let is_prefix = last.is_some_and(|part| last_frame(&part) == whole.counts.frames - 1);
    let quota = Quota::new(stop, Shard::WHOLE);
    let mut tally = quota.tally(&whole);
    let as_one_run = tally.ended.filter(|_| is_prefix && quota.admits(&whole));
    let finished = missing.is_empty() && unfinished.is_empty();
    tally.ended = as_one_run.or(finished.then_some(Ended::Shards));
    Merged {
        tally,
        numerics,
        missing,
        unfinished,
        dropped_frames: 0,
        past_the_rules: chosen.iter().any(|part| part.past_the_rules),
        other_numerics: false,
        as_whole: (is_prefix && numerics == key.numerics).then_some((key, whole)),
    }
}
