//! `--shard` and `merge`.

use crate::support::*;

const RULES: &str = "a.toml --max-frames 3000 --frame-errors 1e9";

fn run_shards(folder: &Folder, indices: impl IntoIterator<Item = u32>, count: u32, out: &str) {
    for index in indices {
        folder.succeed(&words(&format!("run {RULES} --shard {index}/{count} --out {out}")));
    }
}

fn merge(folder: &Folder, folders: &str) -> String {
    folder.notes(&words(&format!("merge {RULES} {folders} --out merged")))
}

#[test]
fn four_shards_merge_into_the_single_run_which_can_go_on_from_them() {
    let folder = Folder::with(TWO_CODES);
    run_shards(&folder, [1, 2], 4, "here");
    run_shards(&folder, [3, 4], 4, "there");
    assert!(!merge(&folder, "here there").contains("warning"));
    assert_eq!(folder.read("merged/a.csv"), folder.fresh_csv(&format!("run {RULES}")));
    assert!(folder.path().join("merged/a.png").exists());

    let further = format!("run {}", RULES.replace("3000", "3100"));
    assert!(folder.notes(&words(&format!("{further} --out merged"))).contains("12000 frames"));
    assert_eq!(folder.read("merged/a.csv"), folder.fresh_csv(&further));
}

#[test]
fn overlaps_are_dropped_and_reported() {
    let folder = Folder::with(TWO_CODES);
    let single = folder.fresh_csv(&format!("run {RULES}"));
    run_shards(&folder, 1..=4, 4, "four");
    assert!(merge(&folder, "four ./four").contains("overlap"));
    assert_eq!(folder.read("merged/a.csv"), single);
    run_shards(&folder, 1..=8, 8, "eight");
    assert!(merge(&folder, "four eight").contains("dropped 12000 frames"));
    assert_eq!(folder.read("merged/a.csv"), single);
}

#[test]
fn missing_shards_are_named_and_their_points_marked() {
    let folder = Folder::with(TWO_CODES);
    run_shards(&folder, [2, 6], 6, "some");
    assert!(merge(&folder, "some").contains("missing: shards 1,3-5 of 6"));
    assert!(rows(&folder.read("merged/a.csv")).iter().all(|row| row["stopped_by"] == "unfinished"));
}

#[test]
fn counts_that_cannot_be_used_are_refused_and_nothing_is_written() {
    let folder = Folder::with(TWO_CODES);
    run_shards(&folder, [1], 2, "some");
    let refusal = |more: &str| folder.refuse(&words(&format!("merge {RULES} --out merged {more}")));
    assert!(refusal("some --seed 2").contains("no stored counts"));
    assert!(refusal("some nowhere").contains("nowhere"));
    folder.write("some/b.counts", "ldpc-splice counts 7\n");
    assert!(refusal("some").contains("b.counts:1: these counts are of version 7"));
    assert!(!folder.path().join("merged").exists());
    for shard in ["0/4", "5/4", "1/0", "1"] {
        assert!(folder.refuse(&["run", "a.toml", "--shard", shard]).contains("I/N"));
    }
}
