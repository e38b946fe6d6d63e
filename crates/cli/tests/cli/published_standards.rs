//! The committed curves of the standards' codes, against the points that others have published.

use crate::published::{MOST_FER, assert_match, assert_repeats, curve, log_ratio, read};
use crate::support::*;

const LEAST_FER: f64 = 1e-3;

fn cited_points() -> Vec<Row> {
    let text = read("configs/validation/published-points.csv");
    rows(&text[text.find("code,").unwrap()..])
}

/// The whole curve that these points are quoted from.
fn source_of(points: &[Row]) -> Vec<Row> {
    let folders = ["channel-curves", "reference-curves"].map(|name| format!("../shared/{name}"));
    let names = folders.iter().flat_map(|folder| {
        let index = read(&format!("{folder}/INDEX.tsv"));
        let name = |line: &str| format!("{folder}/{}", line.split('\t').next().unwrap());
        Vec::from_iter(index.lines().skip(1).map(name))
    });
    let counts = |row: &Row| ["ebn0_db", "frames", "frame_errors"].map(|key| number(row, key));
    let has_points = |curve: &Vec<Row>| {
        curve[0].contains_key("ebn0_db")
            && points.iter().all(|point| curve.iter().any(|row| counts(row) == counts(point)))
    };
    names.map(|name| rows(&read(&name))).find(has_points).expect("a point is misquoted")
}

#[test]
#[ignore = "reads ../shared"]
fn the_points_are_rightly_quoted_and_the_whole_curves_are_matched_down_to_fer_1e_3() {
    let (all, mut matched) = (rows(&read("results/validation/standards.csv")), 0);
    for points in cited_points().chunk_by(|a, b| a["code"] == b["code"]) {
        let name = points[0]["code"].trim_end_matches(" published");
        let (ours, mut theirs) = (curve(&all, name), source_of(points));
        theirs.retain(|row| (LEAST_FER..=MOST_FER).contains(&number(row, "fer")));
        if !ours.is_empty() {
            assert_match(name, &ours, &theirs, MOST_FER, 1.0);
            matched += 1;
        }
    }
    assert_eq!(matched, 25);
}

#[test]
#[ignore = "reads ../shared"]
fn all_points_of_5g_together_have_sionnas_error_rate_within_3_percent() {
    let (all, mut sum, mut weight) = (rows(&read("results/validation/standards.csv")), 0.0, 0.0);
    let cited = Vec::from_iter(cited_points().into_iter().filter(|row| row["source"] == "Sionna"));
    for points in cited.chunk_by(|a, b| a["code"] == b["code"]) {
        let ours = curve(&all, points[0]["code"].trim_end_matches(" published"));
        for theirs in source_of(points) {
            let same = |row: &&Row| number(row, "ebn0_db") == number(&theirs, "ebn0_db");
            if let Some((ratio, variance)) = ours.iter().find(same).map(|o| log_ratio(o, &theirs)) {
                (sum, weight) = (sum + ratio / variance, weight + 1.0 / variance);
            }
        }
    }
    let (mean, deviation) = (sum / weight, weight.sqrt().recip());
    println!("ours to Sionna's: {:.3} +- {deviation:.3}", mean.exp());
    assert!(4.0 * deviation < 0.03 && mean.abs() < 4.0 * deviation, "{mean} +- {deviation}");
}

#[cfg(unix)]
#[test]
fn the_script_passes_the_committed_curves_and_fails_wrong_ones() {
    let folder = Folder::new();
    let passes = |csv: String| {
        folder.write("a.csv", csv);
        let mut script = std::process::Command::new(format!("{ROOT}/scripts/check-points.sh"));
        script.arg(folder.path().join("a.csv")).output().unwrap().status.success()
    };
    assert!(passes(read("results/validation/standards.csv")));
    assert!(passes(read("results/validation/published.csv")));
    assert!(!passes(read("results/paper/fig1.csv")), "it has no published point");

    let thrice_the_frames = |row: &Row| {
        let frames = 3.0 * number(row, "frames");
        format!("{},{},{frames},{}\n", row["code"], row["ebn0_db"], row["frame_errors"])
    };
    let all = rows(&read("results/validation/standards.csv"));
    let lines: String = all.iter().map(thrice_the_frames).collect();
    assert!(!passes(format!("code,ebn0_db,frames,frame_errors\n{lines}")));
}

#[test]
fn the_committed_counts_of_the_standards_are_those_that_the_product_gives() {
    assert_repeats(read("configs/validation/standards.toml"), "validation/standards");
    assert_repeats(read("configs/standards.toml"), "standards/standards");
}
