//! Shards, and what `merge` makes of them.

use ldpc_splice_base::Level::{Note, Status, Warning};
use ldpc_splice_experiment::Experiment;
use ldpc_splice_report::Row;

use crate::folder::*;

fn experiment(max_frames: u64) -> Experiment {
    let mut experiment = Folder::new().load(&format!("{TANNER}{}", tiny(2)), "1.5,2.5");
    (experiment.stop.max_frames, experiment.stop.frame_errors) = (max_frames, u64::MAX);
    experiment
}

fn shards(mut folder: Folder, indices: impl IntoIterator<Item = u32>, count: u32) -> Folder {
    for index in indices {
        folder.options.shard = format!("{index}/{count}").parse().unwrap();
        folder.rows_of(&experiment(3000));
    }
    folder
}

fn merge(into: &Folder, from: &[&Folder]) -> Vec<Row> {
    let folders: Vec<_> = from.iter().map(|folder| folder.path("")).collect();
    experiment(3000).merge(&folders, &into.options, into.listening()).unwrap().rows
}

#[test]
fn four_shards_merge_into_the_single_run_which_can_go_on_from_them() {
    let [here, there] = [[1, 2], [3, 4]].map(|indices| shards(Folder::new(), indices, 4));
    let (mut merged, single) = (Folder::new(), Folder::new());
    merged.options.no_plot = false;
    assert_eq!(merge(&merged, &[&here, &there]), single.rows_of(&experiment(3000)));
    assert_eq!((merged.said(Warning), merged.read("a.csv")), (String::new(), single.read("a.csv")));
    assert!(merged.path("a.png").exists());

    assert_eq!(merged.rows_of(&experiment(3100)), Folder::new().rows_of(&experiment(3100)));
    assert!(merged.said(Status).contains("12000 frames"));
}

#[test]
fn overlaps_are_dropped_and_reported() {
    let [four, eight] = [4, 8].map(|count| shards(Folder::new(), 1..=count, count));
    let (merged, single) = (Folder::new(), Folder::new().rows_of(&experiment(3000)));
    assert_eq!(merge(&merged, &[&four, &four]), single);
    assert!(merged.said(Note).contains("overlap"));
    assert_eq!(merge(&merged, &[&four, &eight]), single);
    assert!(merged.said(Warning).contains("dropped 12000 frames"));
}

#[test]
fn missing_shards_are_named_and_their_points_marked() {
    let merged = Folder::new();
    let rows = merge(&merged, &[&shards(Folder::new(), [2, 6], 6)]);
    assert!(rows.len() == 4 && rows.iter().all(|row| row.stopped_by.is_none()));
    assert!(merged.said(Warning).contains("missing: shards 1,3-5 of 6"));
}

#[test]
fn a_curve_ends_after_its_first_point_below_the_least_rate_in_a_run_and_in_a_merge() {
    let (folder, merged) = (Folder::new(), Folder::new());
    let experiment = folder.load(&format!("stop.min_fer = 0.1\n{TANNER}"), "0:9:1");
    let rows = folder.rows_of(&experiment);
    let (last, before) = rows.split_last().unwrap();
    assert!(last.fer().unwrap() < 0.1 && before.iter().all(|row| row.fer().unwrap() >= 0.1));
    assert_eq!(folder.rows_of(&experiment), rows);
    assert_eq!(experiment.merge(&[folder.path("")], &merged.options, &merged).unwrap().rows, rows);
    assert_eq!(merged.said(Warning), "");
}
