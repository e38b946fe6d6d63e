//! The records of a counts file.
//!
//! A record holds all the counts of one shard of one task from its first frame on. No record needs
//! another, so a damaged one costs at most the frames since the one before.

use std::time::Duration;

use ldpc_splice_base::log::Record;

use crate::checkpoint::{Checkpoint, Kind};
use crate::{Counts, Shard, TaskId};

/// The counters that a record of version 1 has. Later ones follow its last field.
const FIRST_COUNTERS: usize = 6;
/// The field of a value that is not known.
const UNKNOWN: &str = "-";
const KINDS: [(Kind, &str); 3] =
    [(Kind::Passing, "passing"), (Kind::Kept, "kept"), (Kind::Merged, "merged")];

/// The frames that a record is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stream {
    pub(super) task: TaskId,
    pub(super) shard: Shard,
}

pub(super) fn legend() -> String {
    let (first, later) = Counts::NAMES.split_at(FIRST_COUNTERS);
    let (first, later) = (first.join(" "), later.join(" "));
    format!("task numerics shard {first} ends_in_error milliseconds kind {later}")
}

pub(super) fn write(Stream { task, shard }: Stream, checkpoint: &Checkpoint) -> Record {
    let field = |number: Option<u128>| number.map_or(UNKNOWN.to_owned(), |known| known.to_string());
    let counters: Vec<String> = checkpoint.counts.to_numbers().into_iter().map(field).collect();
    let value = format!(
        "{} {shard} {} {} {} {} {}",
        task.numerics,
        counters[..FIRST_COUNTERS].join(" "),
        u8::from(checkpoint.ends_in_error),
        checkpoint.elapsed.as_nanos().div_ceil(1_000_000),
        KINDS[checkpoint.kind as usize].1,
        counters[FIRST_COUNTERS..].join(" "),
    );
    Record { key: task.hash, value }
}

pub(super) fn read(hash: u128, value: &str) -> Option<(Stream, Checkpoint)> {
    let fields: Vec<&str> = value.split(' ').collect();
    let ([numerics, shard], rest) = fields.split_first_chunk()?;
    let (first, rest) = rest.split_first_chunk::<FIRST_COUNTERS>()?;
    let ([ends_in_error, milliseconds, kind], later) = rest.split_first_chunk()?;
    let number = |&field: &&str| (field != UNKNOWN).then(|| field.parse()).transpose().ok();
    let numbers: Vec<Option<u128>> =
        first.iter().chain(later).map(number).collect::<Option<_>>()?;
    let counts = Counts::from_numbers(&numbers)?;
    let checkpoint = Checkpoint {
        counts,
        ends_in_error: *ends_in_error == "1",
        elapsed: Duration::from_millis(milliseconds.parse().ok()?),
        kind: KINDS.into_iter().find(|(_, name)| name == kind)?.0,
    };
    let task = TaskId { hash, numerics: numerics.parse().ok()? };
    let is_possible = counts.undetected <= counts.frame_errors
        && counts.frame_errors <= counts.frames.min(counts.bit_errors);
    is_possible.then_some((Stream { task, shard: shard.parse().ok()? }, checkpoint))
}
