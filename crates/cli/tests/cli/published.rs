//! The committed results against other simulators' counts, and against the product itself.

use std::path::Path;

use crate::support::*;

/// Each of some 200 scores would pass this by chance once in 16000 times.
const MOST_DEVIATIONS: f64 = 4.0;
const LEAST_FER: f64 = 1e-4;
/// Nearer to 1, any decoder agrees with any other, and such points would outweigh the rest.
pub(crate) const MOST_FER: f64 = 0.7;

pub(crate) fn read(name: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(name))
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// The flag and the column of a row's point.
fn axis(row: &Row) -> (&'static str, &'static str) {
    match row.get("p").is_some_and(|p| !p.is_empty()) {
        true => ("--p", "p"),
        false => ("--ebn0", "ebn0_db"),
    }
}

/// The logarithm of the ratio of two frame error rates, and its variance.
pub(crate) fn log_ratio(ours: &Row, theirs: &Row) -> (f64, f64) {
    let [(a, of_a), (b, of_b)] = [ours, theirs].map(|row| {
        let (errors, frames) = (number(row, "frame_errors"), number(row, "frames"));
        (errors / frames, 1.0 / errors - 1.0 / (frames + 1.0))
    });
    ((a / b).ln(), of_a + of_b)
}

/// Holds each point and their weighted mean to sampling error, plus a factor for another draw of a
/// random code, and prints the curve's row of docs/validation.md.
pub(crate) fn assert_match(name: &str, ours: &[Row], theirs: &[Row], most_fer: f64, factor: f64) {
    let (mut sum, mut weight, mut worst, mut points) = (0.0, 0.0, 0f64, 0);
    for point in theirs.iter().filter(|row| (LEAST_FER..=most_fer).contains(&number(row, "fer"))) {
        let (_, x) = axis(point);
        let same = |row: &&Row| number(row, x) == number(point, x);
        let (ratio, variance) = log_ratio(ours.iter().find(same).unwrap(), point);
        points += 1;
        if number(point, "fer") <= MOST_FER {
            (sum, weight) = (sum + ratio / variance, weight + 1.0 / variance);
        }
        worst = worst.max((ratio.abs() - factor.ln()) / variance.sqrt());
    }
    let (mean, deviation) = (sum / weight, weight.sqrt().recip());
    let [ratio, low, high] = [0.0, -1.96, 1.96].map(|z| (mean + z * deviation).exp());
    println!("| {name} | {points} | {ratio:.2} ({low:.2} to {high:.2}) | {worst:.1} |");
    assert!(points >= theirs.len().clamp(1, 3) && worst < MOST_DEVIATIONS, "{name}");
    assert!(mean.abs() - factor.ln() < MOST_DEVIATIONS * deviation, "{name}");
}

pub(crate) fn curve(rows: &[Row], code: &str) -> Vec<Row> {
    rows.iter().filter(|row| row["code"] == code).cloned().collect()
}

#[test]
#[ignore = "reads ../shared"]
fn the_published_curves_are_matched_down_to_fer_1e_4() {
    let ours = rows(&read("results/validation/published.csv"));
    let index = read("../shared/reference-curves/INDEX.tsv");
    assert_eq!(index.lines().count(), 1 + 19);
    for name in index.lines().skip(1).map(|line| line.split_once(".csv").unwrap().0) {
        let theirs = rows(&read(&format!("../shared/reference-curves/{name}.csv")));
        assert_match(name, &curve(&ours, name.trim_end_matches("_run2")), &theirs, MOST_FER, 1.0);
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_papers_codes_match_an_independent_simulator() {
    let all = rows(&read("../shared/paper/curves.csv"));
    for theirs in all.chunk_by(|a, b| (&a["figure"], &a["code"]) == (&b["figure"], &b["code"])) {
        let (figure, code) = (&theirs[0]["figure"], &theirs[0]["code"]);
        let ours = curve(&rows(&read(&format!("results/validation/{figure}-clip-20.csv"))), code);
        let factor = if code == "Quad. cong." { 1.2 } else { 1.0 };
        assert_match(&format!("{figure} {code}"), &ours, theirs, 1.0, factor);
    }
}

#[test]
fn the_light_codewords_of_the_paper_turn_up() {
    let fig1 = [("GCD", Some(14)), ("PS-D", Some(16)), ("PS-T", Some(16)), ("PS-H", None)];
    let fig2 = [("GCD", Some(14)), ("PS-T", Some(12)), ("PS-H", None)];
    for (figure, codes) in [("fig1", &fig1[..]), ("fig2", &fig2[..])] {
        let folder = Folder::with(&read(&format!("configs/{figure}.toml")));
        let all = rows(&read(&format!("results/paper/{figure}.csv")));
        for &(code, weight) in codes {
            let committed = curve(&all, code);
            let lightest = |row: &Row| row["lightest_codeword"].parse::<usize>().ok();
            assert_eq!(committed.iter().filter_map(lightest).min(), weight, "{figure} {code}");
            // The first point at which that weight turned up is simulated again.
            let row = committed.iter().find(|row| lightest(row) == weight).unwrap();
            folder.succeed(&["run", "a.toml", "--code", code, "--ebn0", &row["ebn0_db"]]);
            assert_eq!(
                lightest(&rows(&folder.read("results/a.csv"))[0]),
                weight,
                "{figure} {code}"
            );
        }
    }
}

/// This ties the tests above to today's program: each curve's last cheap point is simulated again.
pub(crate) fn assert_repeats(experiment: String, results: &str) {
    let folder = Folder::new();
    folder.write("a.toml", experiment);
    let all = rows(&read(&format!("results/{results}.csv")));
    for curve in all.chunk_by(|a, b| a["code"] == b["code"]) {
        let is_cheap = |row: &&Row| number(row, "frames") * number(row, "n") < 5e6;
        let row = curve.iter().rfind(is_cheap).unwrap_or(&curve[0]);
        let flags = [("--code", "code"), axis(row), ("--frame-errors", "frame_errors")];
        let flags = flags.into_iter().flat_map(|(flag, column)| [flag, &*row[column]]);
        folder.succeed(&["run", "a.toml"].into_iter().chain(flags).collect::<Vec<_>>());
        // A committed file may be of an earlier version, which has fewer columns.
        let mut today = rows(&folder.read("results/a.csv")).remove(0);
        today.retain(|column, _| row.contains_key(column));
        assert_eq!(&today, row, "{results}");
    }
}

#[test]
fn the_committed_counts_are_those_that_the_product_gives() {
    for figure in ["fig1", "fig2"] {
        let experiment = read(&format!("configs/{figure}.toml"));
        let clipped = experiment.replace("[decoder]", "[decoder]\nclip = 20");
        let clipped = clipped.replace("[channel]", "[channel]\nerrors_on = 'codeword'");
        assert_repeats(clipped, &format!("validation/{figure}-clip-20"));
        assert_repeats(experiment, &format!("paper/{figure}"));
    }
    assert_repeats(read("configs/decoders.toml"), "decoders/decoders");
}

#[test]
#[ignore = "reads ../shared"]
fn the_committed_counts_of_the_published_setups_are_those_that_the_product_gives() {
    let experiment = read("configs/validation/published.toml");
    let experiment = experiment.replace("\"matrices/", &format!("\"{ROOT}/../shared/matrices/"));
    assert_repeats(experiment, "validation/published");
}
