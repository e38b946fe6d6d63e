//! `search`: its file, its winner's experiment, its refusals and Ctrl-C.

use serde_json::{Value, json};

use crate::support::{Folder, rows};

const SMALL: &str = r#"length = 384
min_k = 192
min_girth = 6
vary = ["labels", "shifts"]

[channel]
ebn0_db = 2.5

[budget]
candidates = 6
entrants = 4
frames = 4000

[stop]
frame_errors = 20

[start]
family = "splice"
base = { family = "gcd", rows = 4, columns = 8, lift = 24 }
order = 2
partition = "triangle"
"#;

fn facts(folder: &Folder, source: &str) -> Vec<Value> {
    serde_json::from_str(&folder.succeed(&["inspect", source, "--json"])).unwrap()
}

#[test]
fn a_run_of_the_winners_experiment_repeats_the_reported_counts() {
    let folder = Folder::new();
    let decoder =
        "[decoder]\nrule = \"min-sum\"\nscale = 0.75\nearly_stop = true\niterations = 2e1\n";
    let channel = "ebn0_db = 2.5\nrate = \"design\"\ncodewords = \"random\"";
    let with_start_admitted = SMALL.replace("min_girth = 6", "min_girth = 4");
    folder.write("s.toml", with_start_admitted.replace("ebn0_db = 2.5", channel) + decoder);
    let report = folder.succeed(&["search", "s.toml"]);
    folder.succeed(&["run", "results/s-best.toml"]);

    let row = &rows(&folder.read("results/s-best.csv"))[0];
    let counts = format!("at 2.5 dB: 20 of {} frames", row["frames"]);
    assert!(report.lines().nth(1).unwrap().ends_with(&counts), "{report}{row:?}");
    assert!(report.contains(&format!("fresh seed {},", row["seed"])), "{report}");
    assert!(report.contains("\nstart: (384, ") && row["decoder"].contains("0.75"));
    let code = &facts(&folder, "results/s-best.toml")[0];
    assert!(report.starts_with(&format!("winner: (384, {}), girth {}", code["k"], code["girth"])));
    assert_eq!(code["column_weights"], json!({ "4": 384 }));
}

#[test]
fn the_winners_file_is_the_same_on_any_number_of_threads_and_keeps_any_title() {
    let folder = Folder::new();
    let title = "a \"b\" ''' \\ \n[[code]]\n# \u{e9}";
    folder.write("s.toml", format!("title = {}\n{SMALL}", toml::Value::from(title)));
    let notes = folder.notes(&["search", "s.toml", "--threads", "1", "--out", "one"]);
    assert!(notes.contains("round 2 of 2: 2 codes at 2.5 dB") && notes.contains("best so far"));
    folder.succeed(&["search", "s.toml", "--threads", "3", "--out", "three"]);
    let text = folder.read("one/s-best.toml");
    assert_eq!(text, folder.read("three/s-best.toml"));
    assert_eq!(text.parse::<toml::Table>().unwrap()["title"].as_str(), Some(title));
}

#[test]
fn a_demand_that_no_candidate_meets_is_told_at_its_line_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.write("s-best.toml", "kept");
    folder.write("s.toml", SMALL.replacen("192", "250", 1));
    let message = folder.refuse(&["search", "s.toml", "--out", "."]);
    assert!(message.contains("error: s.toml:2: "), "{message}");
    assert_eq!(folder.read("s-best.toml"), "kept");
}

#[test]
fn a_place_that_cannot_take_the_winner_is_refused_before_the_search() {
    let folder = Folder::new();
    let base = "{ family = \"gcd\", rows = 4, columns = 8, lift = 24 }";
    folder.write("s.toml", SMALL.replace(base, "{ family = \"file\", path = \"s-best.toml\" }"));
    folder.write("s-best.toml", "8 2 24\n\n0 0 0 0 0 0 0 0\n0 1 2 3 4 5 6 7\n");
    for (out, cause) in [(".", "an input of the search"), ("s.toml", "cannot write")] {
        let message = folder.refuse(&["search", "s.toml", "--out", out]);
        assert!(message.contains(cause) && !message.contains("generating"), "{message}");
    }
}

const BY_RATE: &str = "k = 100
sent = 210
channel.ebn0_db = 2.5
budget = { steps = 300, candidates = 4, entrants = 2, frames = 1000 }
stop.frame_errors = 20
";

#[test]
fn a_winner_by_rate_is_written_with_the_bits_that_it_sends_and_any_code_may_be_the_start() {
    let folder = Folder::new();
    let no_circulants = "family = 'qc-peg', rows = 110, columns = 210, lift = 1, column_weight = 3";
    for start in ["family = 'nr', k = 100, sent = 210", no_circulants] {
        let decoder = "decoder = { rule = 'min-sum', scale = [0.7, 0.8] }";
        folder.write("s.toml", format!("{BY_RATE}{decoder}\nstart = {{ {start} }}\n"));
        let report = folder.succeed(&["search", "s.toml"]);
        assert!(report.contains("\nstart: (") || report.contains("itself won"), "{report}");
        // Without the stored counts, the experiment must give them again.
        folder.succeed(&["run", "results/s-best.toml", "--out", "again"]);
        let row = &rows(&folder.read("again/s-best.csv"))[0];
        assert_eq!((&*row["k"], &*row["sent"]), ("100", "210"));
        assert!(report.contains(&format!("dB: 20 of {} frames", row["frames"])), "{report}");
    }
}

#[test]
fn a_floor_that_is_missed_is_told_and_the_nearest_code_is_still_written() {
    let folder = Folder::new();
    let floor = "floor = { ebn0_db = 3.5, fer = 1e-12, effort = 0.01 }";
    folder.write("s.toml", BY_RATE.replace("entrants = 2", "entrants = 1, moves = 0") + floor);
    let output = folder.command("search s.toml").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(
        String::from_utf8(output.stderr).unwrap().contains("not shown to keep the FER of 1e-12")
    );
    assert!(folder.read("results/s-best.toml").contains("at 3.5 dB, by `deep`"));
}

#[test]
fn a_killed_search_goes_on_to_the_same_winner() {
    let folder = Folder::new();
    folder.write("s.toml", SMALL.replace("4000", "4e4"));
    folder.succeed(&["search", "s.toml", "--out", "whole"]);
    folder.write("s.toml", SMALL.replace("4000", "1e15"));
    let mut child =
        folder.command("search s.toml").stderr(std::process::Stdio::null()).spawn().unwrap();
    // The journal has two lines before its first step.
    let has_a_step = |journal: String| journal.matches('\n').count() > 2;
    while !std::fs::read_to_string(folder.path().join("results/s.search")).is_ok_and(has_a_step) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    folder.write("s.toml", SMALL.replace("4000", "4e4"));
    assert!(folder.notes(&["search", "s.toml"]).contains("finished step"));
    assert_eq!(folder.read("results/s-best.toml"), folder.read("whole/s-best.toml"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_writes_the_best_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    folder.write("s.toml", SMALL.replace("4000", "1e15"));
    let mut command = folder.command("search s.toml");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(notes.any(|line| line.unwrap().starts_with("successive halving")));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();

    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(output.stdout.starts_with(b"best so far, not measured: (384, "));
    assert!(folder.read("results/s-best.toml").contains("interrupted"));
    assert!(facts(&folder, "results/s-best.toml")[0]["girth"].as_u64() >= Some(6));
}

#[test]
fn every_bundled_search_file_is_sound() {
    let folder = Folder::new();
    let list = folder.succeed(&["example"]);
    let searches: Vec<&str> = list.lines().filter(|line| line.starts_with("search-")).collect();
    assert_eq!(searches.len(), 8);
    for line in searches {
        let (name, description) = line.split_once(' ').unwrap();
        assert!(description.contains("For `search`"), "{line}");
        folder.write("s.toml", folder.succeed(&["example", name]));
        // The folder is the last thing to be checked before the work starts.
        let message = folder.refuse(&["search", "s.toml", "--out", "s.toml"]);
        assert!(message.contains("cannot write"), "{name}: {message}");
        folder.write("mistaken.toml", folder.succeed(&["example", name]));
        assert!(folder.refuse(&["run", "mistaken.toml"]).contains("`ldpc-splice search`"));
    }
}

#[test]
fn the_codes_beyond_the_paper_have_the_lengths_dimensions_girths_and_weights_asked_for() {
    let folder = Folder::new();
    for (figure, n, least_k) in [("fig1", 2048, 1024), ("fig2", 5184, 3456)] {
        folder.write("paper.toml", folder.succeed(&["example", figure]));
        folder.write("beyond.toml", folder.succeed(&["example", &format!("beyond-{figure}")]));
        let ps_h = |source| crate::export::exported(&folder, &[source, "--code", "PS-H"]);
        assert_eq!(ps_h("beyond.toml"), ps_h("paper.toml"));

        let [paper, searched, regular] = &facts(&folder, "beyond.toml")[..] else { panic!() };
        assert!(searched["name"] == "Searched" && regular["name"] == "Searched regular");
        for (code, least_k) in [(searched, Some(least_k)), (regular, paper["k"].as_u64())] {
            assert!(code["n"] == n && code["k"].as_u64() >= least_k, "{code}");
            assert!(code["girth"].as_u64() >= Some(8), "{code}");
        }
        assert!(["column_weights", "row_weights"].iter().all(|&key| regular[key] == paper[key]));
    }
}
