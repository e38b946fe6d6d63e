//! `--shard` and `merge`.

use crate::support::*;

const RULES: &str = "a.toml --max-frames 3000 --frame-errors 1e9";

fn run_shards(folder: &Folder, indices: impl IntoIterator<Item = u32>, count: u32, out: &str) {
    for index in indices {
        folder.succeed(&words(&format!("run {RULES} --shard {index}/{count} --out {out}")));
    }
}

#[test]
fn merge_takes_several_folders() {
    let folder = Folder::with(TWO_CODES);
    run_shards(&folder, [1], 2, "here");
    run_shards(&folder, [2], 2, "there");
    let notes = folder.notes(&words(&format!("merge {RULES} here there --out merged")));
    assert!(!notes.contains("warning"), "{notes}");
    assert_eq!(folder.read("merged/a.csv"), folder.fresh_csv(&format!("run {RULES}")));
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
