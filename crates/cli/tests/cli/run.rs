//! `run`, and the small commands around it.

use ldpc_splice_decode::SimdPath;

use crate::support::*;

#[test]
fn a_run_writes_its_csv_and_picture_and_prints_a_table() {
    let folder = Folder::with(TWO_CODES);
    let table = folder.succeed(&words("run a.toml --ebn0 1:6:2.5 --max-frames 1e3 --seed 9"));
    assert!(table.starts_with("Tanner (155, 64)"), "{table}");
    assert!(std::fs::read(folder.path().join("results/a.png")).unwrap().starts_with(b"\x89PNG"));
    let rows = rows(&folder.read("results/a.csv"));
    let shown = |row: &Row| ["code", "ebn0_db", "stopped_by", "seed"].map(|c| &*row[c]).join(" ");
    let expected = ["Tanner 1 frame_errors 9", "Tanner 3.5 max_frames 9", "Tanner 6 max_frames 9"];
    assert_eq!(rows.iter().take(3).map(shown).collect::<Vec<_>>(), expected);
    for row in rows {
        let fer = number(&row, "frame_errors") / number(&row, "frames");
        let ber = number(&row, "bit_errors") / number(&row, "frames") / number(&row, "k");
        assert!((number(&row, "fer") - fer).abs() <= 1e-6 * fer);
        assert!((number(&row, "ber") - ber).abs() <= 1e-6 * ber);
        assert!(number(&row, "fer_low") <= fer && fer < number(&row, "fer_high"));
    }
}

#[test]
fn one_seed_gives_one_csv_on_any_threads_and_any_path() {
    let mut experiment = format!("{TWO_CODES}\n");
    for schedule in ["flooding", "layered"] {
        for arithmetic in ["", "f32", "i16", "i8"] {
            let min_sum = format!(", rule = 'min-sum', scale = 0.75, arithmetic = '{arithmetic}'");
            let more = if arithmetic.is_empty() { "" } else { &min_sum };
            experiment += &format!(
                "[[code]]\nname = '{schedule}{arithmetic}'\nfamily = 'gcd'\nrows = 3\ncolumns = 6\n\
                 lift = 131\nebn0_db = 2\ndecoder = {{ schedule = '{schedule}'{more} }}\n"
            );
        }
    }
    let folder = Folder::with(&experiment);
    let line = "run a.toml --frame-errors 15 --threads";
    let first = folder.fresh_csv(&format!("{line} 1"));
    assert_eq!(folder.fresh_csv(&format!("{line} 2")), first);
    assert_eq!(folder.fresh_csv(&format!("{line} 5")), first);
    for path in SimdPath::available() {
        let mut command = folder.command(&format!("{line} 2 --fresh"));
        assert!(
            command.env("LDPC_SPLICE_SIMD", path.to_string()).output().unwrap().status.success()
        );
        assert_eq!(folder.read("results/a.csv"), first, "{path}");
    }
    let refused = folder.command("run a.toml").env("LDPC_SPLICE_SIMD", "mmx").output().unwrap();
    assert_eq!(refused.status.code(), Some(2));
}

#[test]
fn a_changed_experiment_simulates_only_what_is_new() {
    let folder = Folder::with(TWO_CODES);
    // Each point that is simulated gets a line that starts with its number.
    let simulated = |line: &str| {
        let notes = folder.notes(&words(line));
        assert_eq!(folder.read("results/a.csv"), folder.fresh_csv(line), "{line}");
        notes.lines().filter(|note| note.starts_with('[')).count()
    };
    assert_eq!(simulated("run a.toml"), 4);
    let counts = folder.read("results/a.counts");
    assert_eq!(simulated("run a.toml"), 0);
    assert_eq!(simulated("run a.toml --frame-errors 30"), 0);
    folder.write("a.toml", TWO_CODES.replace("Short", "Renamed"));
    assert_eq!(simulated("run a.toml"), 0);
    assert_eq!(folder.read("results/a.counts"), counts);
    assert_eq!(simulated("run a.toml --ebn0 1.5:2.5:0.5"), 2);
    assert_eq!(simulated("run a.toml --frame-errors 133"), 4);
    folder.write("a.toml", TWO_CODES.replace("13", "17"));
    assert_eq!(simulated("run a.toml"), 2);

    let counts = folder.read("results/a.counts");
    assert_eq!(simulated("run a.toml --fresh"), 4);
    assert_eq!(folder.read("results/a.counts.old-1"), counts);
}

#[test]
fn a_time_limit_ends_a_point() {
    let folder =
        Folder::with(&format!("{TWO_CODES}[stop]\nmax_seconds = 0.1\nmax_frames = 1e15\n"));
    let rows = rows(&folder.fresh_csv("run a.toml --code Tanner --ebn0 20"));
    assert_eq!(rows[0]["stopped_by"], "max_seconds");
}

#[test]
fn a_matrix_file_gives_the_counts_of_the_code_that_it_holds() {
    let folder = Folder::with(TWO_CODES);
    folder.succeed(&words("export a.toml --code Tanner -o a.alist"));
    let from_file = folder.fresh_csv("run a.alist --ebn0 1.5,2.5");
    assert_eq!(
        from_file.replace("\na,", "\nTanner,"),
        folder.fresh_csv("run a.toml --code Tanner")
    );
    assert!(folder.refuse(&words("run a.alist")).contains("--ebn0"));
}

#[test]
fn names_stay_text() {
    for (name, in_csv) in [("=1+1", "'=1+1"), ("../x", "../x"), ("<b>", "<b>")] {
        let folder = Folder::with(&TWO_CODES.replace("Tanner", name));
        folder.succeed(&words("run a.toml --out out/deep"));
        assert_eq!(rows(&folder.read("out/deep/a.csv"))[0]["code"], in_csv);
        assert_eq!(folder.path().join("out").read_dir().unwrap().count(), 1);
        folder.succeed(&words("plot out/deep/a.csv -o a.svg"));
        let svg = folder.read("a.svg");
        assert!(
            svg.contains(&name.replace('<', "&lt;").replace('>', "&gt;")) && !svg.contains("<b>")
        );
    }
}

#[test]
fn a_folder_that_cannot_be_written_is_refused_before_any_simulation() {
    let folder = Folder::with(TWO_CODES);
    std::fs::create_dir_all(folder.path().join("taken/a.png")).unwrap();
    for (out, named) in [("a.toml/x", "a.toml/x"), ("taken", "a.png")] {
        let message = folder.refuse(&["run", "a.toml", "--out", out]);
        assert!(message.contains(named) && !message.contains("frames"), "{message}");
    }
}

#[test]
fn a_matrix_is_never_replaced_by_its_own_results() {
    let folder = Folder::new();
    folder.write("h.csv", "1,1,0\n0,1,1\n");
    assert!(folder.refuse(&words("run h.csv --ebn0 1 --out .")).contains("h.csv"));
    assert_eq!(folder.read("h.csv"), "1,1,0\n0,1,1\n");
}

#[test]
fn replay_shows_the_frames_that_the_run_counted() {
    let folder = Folder::with(TWO_CODES);
    let point = "a.toml --code Short --ebn0 2.5";
    let row = rows(&folder.fresh_csv(&format!("run {point} --frame-errors 60"))).remove(0);
    let replay = |more: &str| -> Vec<serde_json::Value> {
        serde_json::from_str(&folder.succeed(&words(&format!("replay {point} --json {more}"))))
            .unwrap()
    };
    let failed = replay("--frame-errors 60");
    assert_eq!(failed[59]["frame"].as_f64().unwrap() + 1.0, number(&row, "frames"));
    let codewords =
        failed.iter().filter(|frame| frame["unsatisfied_checks"] == serde_json::json!([]));
    assert_eq!(codewords.count() as f64, number(&row, "undetected"));
    let alone = replay(&format!("--frame {}", failed[7]["frame"])).remove(0);
    assert_eq!(alone["wrong_bits"], failed[7]["wrong_bits"]);
    assert_eq!(alone["llrs"].as_array().unwrap().len(), 52);
}

#[test]
fn the_binary_holds_the_examples_the_slurm_script_and_its_completions() {
    let folder = Folder::new();
    let file = |name: &str| std::fs::read_to_string(format!("{ROOT}/{name}")).unwrap();
    let list = folder.succeed(&["example"]);
    assert!(list.contains("fig1") && list.contains("fig2"));
    for name in list.lines().map(|line| words(line)[0]) {
        assert_eq!(folder.succeed(&["example", name]), file(&format!("configs/{name}.toml")));
    }
    assert!(folder.refuse(&["example", "fgi1"]).contains("fig1"));
    assert_eq!(folder.succeed(&["slurm"]), file("scripts/slurm.sh"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.succeed(&["completions", shell]).contains("frame-errors"));
    }
}
