//! The counts of a shard's first frames, from which a run can go on.

use std::time::Duration;

use crate::Counts;

/// Why a checkpoint was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A second had passed. Any later checkpoint replaces it.
    #[default]
    Passing,
    /// At a stop rule, or where a lowered one may fall.
    Kept,
    /// The sum of shards that together cover a task's first frames.
    Merged,
}

/// The counts of a shard's first frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Checkpoint {
    pub(crate) counts: Counts,
    /// Whether the last frame failed. Only then can a target of errors end here.
    pub(crate) ends_in_error: bool,
    pub(crate) elapsed: Duration,
    pub(crate) kind: Kind,
}
