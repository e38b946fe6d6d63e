//! Sums over shards, against the frames counted one by one.

use std::path::PathBuf;

use ldpc_splice_simulate::{Archive, Counts, Ended, Merged, Shard, Stop, Store};

use crate::support::*;

/// Runs these shards, each into a file of its own, and merges them under `rules`.
fn merge(runs: &[(u32, u32, Stop)], rules: &Stop) -> Merged {
    let (folder, simulation) = (tempfile::tempdir().unwrap(), small());
    let (task, mut archive) = (simulation.task_at(1, db(2.0)).unwrap(), Archive::default());
    for (number, (index, count, stop)) in runs.iter().enumerate() {
        let path: PathBuf = folder.path().join(number.to_string());
        run(&task, stop, &mut Store::open(&path, Shard::new(*index, *count).unwrap()).unwrap());
        archive.add(&path).unwrap();
    }
    archive.merge(&task, rules).unwrap()
}

fn all(count: u32, stop: Stop) -> Vec<(u32, u32, Stop)> {
    (1..=count).map(|index| (index, count, stop)).collect()
}

fn frames(limit: u64) -> Stop {
    stop(u64::MAX, limit)
}

fn count_blocks(blocks: impl Iterator<Item = u64>) -> Counts {
    let simulation = small();
    blocks
        .map(|block| simulation.task_at(1, db(2.0)).unwrap().count(64 * block..64 * block + 64))
        .sum()
}

#[test]
fn shards_under_a_frame_limit_sum_to_the_single_run() {
    for (shards, limit) in [(4, 1000), (3, 64), (7, 1), (5, 641)] {
        let merged = merge(&all(shards, frames(limit)), &frames(limit));
        assert_eq!(merged.tally.counts, small().task_at(1, db(2.0)).unwrap().count(0..limit));
        assert_eq!((merged.tally.ended, merged.dropped_frames), (Some(Ended::MaxFrames), 0));
    }
}

#[test]
fn no_frame_is_counted_twice() {
    let limit = frames(1024);
    let runs = [all(4, frames(512)), all(8, limit), all(8, limit), all(1, frames(100))].concat();
    let merged = merge(&runs, &limit);
    assert_eq!(merged.tally.counts, count_blocks(0..16));
    assert_eq!(merged.dropped_frames, 512 + 1024 + 100);
}

#[test]
fn a_gap_is_named_and_filled_from_another_division_where_that_fits() {
    let limit = frames(1024);
    let merged = merge(&[(1, 4, limit), (3, 4, limit), (4, 4, frames(256))], &limit);
    assert_eq!(merged.missing, [Shard::new(2, 4).unwrap()]);
    assert_eq!(merged.unfinished, [Shard::new(4, 4).unwrap()]);
    assert_eq!(merged.tally.counts, count_blocks((0..16).step_by(2).chain([3])));
    assert_eq!(merged.tally.ended, None);

    let merged = merge(&[(1, 2, limit), (2, 4, limit), (4, 4, limit), (3, 4, limit)], &limit);
    assert_eq!(merged.tally.counts, count_blocks(0..16));
    assert_eq!((merged.tally.ended, merged.dropped_frames), (Some(Ended::MaxFrames), 256));
}

#[test]
fn a_target_of_errors_is_divided_among_the_shards() {
    let target = stop(100, u64::MAX);
    let merged = merge(&all(3, target), &target);
    assert_eq!((merged.tally.counts.frame_errors, merged.tally.ended), (102, Some(Ended::Shards)));
}
