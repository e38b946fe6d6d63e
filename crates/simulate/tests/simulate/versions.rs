//! Each version of the counts file. The fixtures pin the format, the hash of a task and the blocks
//! of a shard.

use ldpc_splice_simulate::{Archive, Counts};

use crate::store::{File, NO_LIMIT};
use crate::support::*;

const VERSION_1: &[u8] = include_bytes!("../fixtures/version-1.counts");
const VERSION_2: &[u8] = include_bytes!("../fixtures/version-2.counts");

/// The first 2000 frames at 2 dB, as these files have them.
fn merged(files: &[&[u8]]) -> Counts {
    let mut archive = Archive::default();
    for bytes in files {
        assert_eq!(archive.add(&File::new(bytes).0).unwrap(), []);
    }
    let merged =
        archive.merge(&small().task_at(1, db(2.0)).unwrap(), &stop(NO_LIMIT, 2000)).unwrap();
    assert_eq!(merged.numerics, 1);
    merged.tally.counts
}

fn as_in_version_1(mut counts: Counts) -> Counts {
    (counts.squared_bit_errors, counts.most_iterations) = (None, None);
    counts
}

#[test]
fn counts_of_each_version_open_whole() {
    let counts = small().task_at(1, db(2.0)).unwrap().count(0..2000);
    assert_eq!((counts.frames, counts.frame_errors, counts.bit_errors), (2000, 261, 1967));
    assert_eq!(merged(&[VERSION_1]), as_in_version_1(counts));
    assert_eq!(merged(&[VERSION_2]), counts);
    assert_eq!([merged(&[VERSION_1, VERSION_2]), merged(&[VERSION_2, VERSION_1])], [counts; 2]);
}

#[test]
fn counts_of_version_1_resume_to_those_of_a_fresh_run() {
    let (simulation, file) = (small(), File::new(VERSION_1));
    let (task, rules) = (simulation.task_at(1, db(2.0)).unwrap(), stop(400, NO_LIMIT));
    let fresh = run(&task, &rules, &mut File::new(b"").open()).counts;
    assert_eq!(run(&task, &rules, &mut file.open()).counts, as_in_version_1(fresh));
    assert_eq!(file.open().recall(&task, &rules).counts, as_in_version_1(fresh));
    assert!(file.read().starts_with(b"ldpc-splice counts 2\n"));
    assert_eq!(merged(&[&file.read()]), merged(&[VERSION_1]));

    // A task that is new to the file has every count.
    let other = simulation.task_at(2, db(2.0)).unwrap();
    let counts = run(&other, &rules, &mut file.open()).counts;
    assert_eq!(file.open().recall(&other, &rules).counts, other.count(0..counts.frames));
}

#[test]
fn the_counts_of_version_2_are_those_of_the_single_frames() {
    let simulation = small();
    let task = simulation.task_at(1, db(3.0)).unwrap();
    let counts = run(&task, &stop(NO_LIMIT, 600), &mut File::new(b"").open()).counts;
    let frames: Vec<_> = (0..600).map(|frame| task.count(frame..frame + 1)).collect();
    let squares = frames.iter().map(|frame| u128::from(frame.bit_errors).pow(2)).sum();
    assert!(squares > u128::from(counts.bit_errors));
    assert_eq!(counts.squared_bit_errors, Some(squares));
    let most = frames.iter().map(|frame| frame.iterations as u32).max();
    assert_eq!(counts.most_iterations, most);
}
