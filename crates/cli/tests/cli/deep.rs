//! `deep`, and the commands that take its results.

use crate::published::{curve, read};
use crate::support::*;

const DEEP: &str = "deep a.toml --code Tanner --ebn0 4,5,6 --effort 0.05";
const FILES: [&str; 2] = ["a-deep.csv", "a-causes.csv"];

fn json(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn the_files_are_the_same_on_any_path_and_from_shards() {
    let folder = Folder::with(TWO_CODES);
    folder.succeed(&words(DEEP));
    let mut scalar = folder.command(&format!("{DEEP} --threads 3 --out scalar"));
    assert!(scalar.env("LDPC_SPLICE_SIMD", "scalar").output().unwrap().status.success());
    let merge = DEEP.replace("deep a.toml", "merge a.toml shards") + " --out merged";
    folder.succeed(&words(&format!("{DEEP} --shard 1/2 --out shards")));
    let notes = folder.notes(&words(&merge));
    assert!(notes.contains("shards are missing") && !notes.contains("--effort"), "{notes}");
    assert!(rows(&folder.read("merged/a-deep.csv")).iter().all(|row| row["settled"] == "false"));
    folder.succeed(&words(&format!("{DEEP} --shard 2/2 --out shards")));
    folder.succeed(&words(&merge));
    for name in FILES {
        let [own, others @ ..] =
            ["results", "scalar", "merged"].map(|out| folder.read(&format!("{out}/{name}")));
        assert!(own.lines().count() > 3 && others.iter().all(|other| *other == own), "{name}");
    }
    assert!(folder.notes(&words(DEEP)).contains("3 points done"));
}

#[test]
fn plot_and_compare_take_estimates_beside_counts_and_tell_them_apart() {
    let folder = Folder::with(TWO_CODES);
    folder.succeed(&words(DEEP));
    folder.succeed(&words("run a.toml --code Tanner"));
    let both = "results/a.csv results/a-deep.csv";
    let answers = json(&folder.succeed(&words(&format!("compare {both} --fer 1e-5 --json"))));
    assert_eq!([&answers[0]["deep"], &answers[1]["deep"]], [false, true]);
    assert!((4.8..5.5).contains(&answers[1]["ebn0_db"].as_f64().unwrap()), "{answers}");
    folder.succeed(&words(&format!("plot {both} -o both.svg")));
    folder.succeed(&words("plot results/a.csv -o plain.svg"));
    assert!(folder.read("both.svg").contains("deep") && !folder.read("plain.svg").contains("deep"));

    let causes = rows(&folder.read("results/a-causes.csv"));
    let points: Vec<_> = causes.chunk_by(|a, b| a["ebn0_db"] == b["ebn0_db"]).collect();
    assert_eq!(Vec::from_iter(points.iter().map(|point| &point[0]["ebn0_db"])), ["4", "5", "6"]);
    for point in points {
        let sum: f64 = point.iter().map(|row| number(row, "share")).sum();
        assert!((sum - 1.0).abs() < 1e-3, "{point:?}");
    }
}

#[test]
fn bad_input_is_refused_and_a_foreign_state_is_left_alone() {
    let folder = Folder::with(TWO_CODES);
    assert!(folder.refuse(&words("deep a.toml --effort 0")).contains("from 0.01"));
    assert!(folder.refuse(&words("deep a.toml --modulation 16qam")).contains("only BPSK"));
    folder.write("a.deep", "notes");
    assert!(folder.refuse(&words("deep a.toml --out .")).contains("a.deep: it is no state"));
    assert_eq!(folder.read("a.deep"), "notes");
}

#[test]
fn inspect_lists_trapping_sets_and_replay_counts_failures_by_them() {
    let folder = Folder::with(TWO_CODES);
    let facts =
        json(&folder.succeed(&words("inspect a.toml --code Tanner --trapping-sets --json")));
    let sets = facts[0]["trapping_sets"].as_array().unwrap();
    let class = sets.iter().find(|class| class["bits"] == 8 && class["checks"] == 2).unwrap();
    assert_eq!(
        (class["count"].as_u64(), class["support"].as_array().unwrap().len()),
        (Some(465), 8)
    );

    let failures = json(&folder.succeed(&words("replay a.toml --code Tanner --ebn0 4 --json")));
    for failure in failures.as_array().unwrap() {
        let count = |key: &str| failure[key].as_array().unwrap().len();
        assert!(count("best_unsatisfied_checks") <= count("unsatisfied_checks"));
        let class = serde_json::json!([count("best_wrong_bits"), count("best_unsatisfied_checks")]);
        assert!(failure["class"].is_null() || failure["class"] == class, "{failure}");
    }
}

#[test]
fn the_committed_estimates_meet_plain_simulation_and_are_those_that_the_product_gives() {
    let (estimates, plain) =
        (rows(&read("results/deep/checks-deep.csv")), rows(&read("results/deep/checks.csv")));
    // The first four are from runs of up to half a billion frames.
    let long = [("Tanner", 3.06e-7), ("WiMAX", 1.64e-6), ("Wi-Fi i8", 3.23e-7), ("GCD", 5.78e-6)];
    let own = plain.iter().map(|row| (row["code"].as_str(), number(row, "fer")));
    assert_eq!((estimates.len(), plain.len()), (7, 3));
    for (code, fer) in long.into_iter().chain(own) {
        let row = &curve(&estimates, code)[0];
        assert!(
            (number(row, "fer") / fer).ln().abs() < 1.5f64.ln() && row["settled"] == "true",
            "{row:?}"
        );
        assert!(number(row, "fer_high") <= 2.5 * number(row, "fer_low"), "{row:?}");
    }
    let folder = Folder::with(&read("configs/validation/deep.toml"));
    folder.succeed(&words("deep a.toml --code Tanner"));
    // The committed file may be of an earlier version, which has fewer columns.
    let mut today = rows(&folder.read("results/a-deep.csv")).remove(0);
    today.retain(|column, _| estimates[0].contains_key(column));
    assert_eq!(today, estimates[0]);
}
