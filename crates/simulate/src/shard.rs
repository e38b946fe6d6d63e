//! The division of a task's frames among runs that have no contact with each other.

use std::fmt;
use std::str::FromStr;

use num_integer::Integer;

use crate::Error;

/// The frames of a block. Stored counts depend on it, so it can never change.
pub(crate) const BLOCK: u64 = 64;
pub(crate) const MOST_SHARDS: u32 = 1_000_000;

/// Shard I of N takes blocks I - 1, I - 1 + N, I - 1 + 2N and so on, each of 64 frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shard {
    count: u32,
    index: u32,
}

impl Shard {
    /// The one shard of a run that is not divided.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Shard `index` of `count`, from 1.
    pub fn new(index: u32, count: u32) -> Result<Self, Error> {
        let valid = (1..=count).contains(&index) && count <= MOST_SHARDS;
        if valid { Ok(Self { count, index }) } else { Err(Error::Shard) }
    }

    /// I, from 1.
    pub fn index(self) -> u32 {
        self.index
    }

    /// N.
    pub fn count(self) -> u32 {
        self.count
    }

    /// How many of the task's first `frames` frames are this shard's.
    pub fn share_of_frames(self, frames: u64) -> u64 {
        let (rounds, rest) = frames.div_rem(&(BLOCK * u64::from(self.count)));
        rounds * BLOCK + rest.saturating_sub(BLOCK * u64::from(self.index - 1)).min(BLOCK)
    }

    /// This shard's part of a target of frame errors, rounded up.
    pub fn share_of_errors(self, errors: u64) -> u64 {
        errors.div_ceil(self.count.into())
    }

    /// The task's number for this shard's frame at a position; both count from 0.
    pub(crate) fn frame(self, position: u64) -> u64 {
        let round = (position / BLOCK).wrapping_mul(self.count.into());
        round.wrapping_add(u64::from(self.index - 1)).wrapping_mul(BLOCK) + position % BLOCK
    }

    /// The inverse of [`Self::frame`].
    pub(crate) fn position(self, frame: u64) -> u64 {
        frame / BLOCK / u64::from(self.count) * BLOCK + frame % BLOCK
    }

    /// Whether the two have blocks in common, by the Chinese remainder theorem.
    pub(crate) fn meets(self, other: Self) -> bool {
        self.index.abs_diff(other.index).is_multiple_of(self.count.gcd(&other.count))
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (index, count) = text.split_once('/').ok_or(Error::Shard)?;
        let number = |part: &str| part.parse().map_err(|_| Error::Shard);
        Self::new(number(index)?, number(count)?)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames(shard: Shard, limit: u64) -> Vec<u64> {
        (0..shard.share_of_frames(limit)).map(|position| shard.frame(position)).collect()
    }

    fn family(count: u32) -> impl Iterator<Item = Shard> + Clone {
        (1..=count).map(move |index| Shard::new(index, count).unwrap())
    }

    #[test]
    fn the_shards_of_a_run_take_each_frame_once() {
        for (count, limit) in [(1, 100), (3, 1), (4, 255), (4, 256), (4, 257), (7, 1000)] {
            let mut all: Vec<u64> = family(count).flat_map(|shard| frames(shard, limit)).collect();
            all.sort_unstable();
            assert_eq!(all, (0..limit).collect::<Vec<_>>());
        }
    }

    #[test]
    fn two_shards_meet_exactly_when_they_share_a_frame() {
        let shards = (1..=6).flat_map(family);
        for (a, b) in shards.clone().flat_map(|a| shards.clone().map(move |b| (a, b))) {
            let (first, second) = (frames(a, 30 * BLOCK), frames(b, 30 * BLOCK));
            assert_eq!(a.meets(b), first.iter().any(|f| second.binary_search(f).is_ok()));
        }
    }
}
