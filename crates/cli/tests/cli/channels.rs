//! Runs over other channels and modulations, on each axis.

use crate::support::*;

const TANNER: &str = "[[code]]\nname = 'T'\nfamily = 'tanner'\nrows = 3\ncolumns = 5\nlift = 31\n";

/// Tanner's (155, 64) code, under these lines of `[channel]`.
pub(crate) fn tanner_on(channel: &str) -> String {
    format!("[channel]\n{channel}\n{TANNER}")
}

fn column(csv: &str, name: &str) -> Vec<String> {
    rows(csv).into_iter().map(|row| row[name].clone()).collect()
}

const CHANNELS: [&str; 7] = [
    "modulation = '64qam'\ninterleaver = 'random'\nesn0_db = [10, 11]",
    "modulation = '16apsk'\nring_ratio = 2.6\ncodewords = 'random'\nebn0_db = [4, 5]",
    "model = 'rayleigh'\nmodulation = '8psk'\ndemapper = 'max-log'\nebn0_db = [4, 5]",
    "modulation = { points = [[0, 0], [3, 0.5], [-1, 1.5], [-1, -2.5]] }\nebn0_db = [3, 4]",
    "model = 'bsc'\np = [0.08, 0.1]",
    "model = 'bec'\ncodewords = 'random'\np = { from = 0.5, to = 0.45, step = 0.05 }",
    "model = 'bec'\ndemapper = 'guess'\np = [0.5, 0.45]",
];

#[test]
fn each_channel_gives_one_csv_on_any_threads_path_and_shards_and_after_a_resume() {
    const RULES: &str = "a.toml --iterations 10 --frame-errors 1e9 --max-frames";
    for channel in CHANNELS {
        let folder = Folder::with(&tanner_on(channel));
        let whole = folder.fresh_csv(&format!("run {RULES} 300 --threads 1"));
        assert!(
            rows(&whole).iter().all(|row| (0.01..0.9).contains(&number(row, "fer"))),
            "{whole}"
        );
        for (index, path) in
            (1..=3).zip(ldpc_splice_decode::SimdPath::available().into_iter().cycle())
        {
            let line = format!("run {RULES} 300 --shard {index}/3 --threads {index} --out shards");
            let mut command = folder.command(&line);
            assert!(
                command
                    .env("LDPC_SPLICE_SIMD", path.to_string())
                    .output()
                    .unwrap()
                    .status
                    .success()
            );
        }
        folder.succeed(&words(&format!("merge {RULES} 300 shards --out merged")));
        assert_eq!(folder.read("merged/a.csv"), whole);
        folder.succeed(&words(&format!("run {RULES} 100")));
        let notes = folder.notes(&words(&format!("run {RULES} 300 --add")));
        assert!(notes.contains("200 frames") && !notes.contains("warning"), "{notes}");
        assert_eq!(folder.read("results/a.csv"), whole);
    }
}

#[test]
fn a_row_tells_its_channel_and_leaves_empty_what_does_not_apply() {
    let names =
        "channel modulation demapper interleaver ring_ratio codewords axis ebn0_db esn0_db p";
    // 10 log10(64 / 155) is -3.841517 dB.
    for (channel, due) in [
        ("ebn0_db = 2", "awgn,bpsk,,,,zero,ebn0,2,-1.841517,"),
        (CHANNELS[0], "awgn,64qam,exact,random,,zero,esn0,6.060005,10,"),
        (CHANNELS[1], "awgn,16apsk,exact,none,2.6,random,ebn0,4,6.179083,"),
        (CHANNELS[5], "bec,,,,,random,p,,,0.5"),
    ] {
        let csv = Folder::with(&tanner_on(channel)).fresh_csv("run a.toml --max-frames 1");
        let cells: Vec<_> = words(names).iter().map(|name| column(&csv, name).remove(0)).collect();
        assert_eq!(cells.join(","), due);
    }
}

#[test]
fn a_sweep_over_p_goes_downward_and_ends_below_min_fer() {
    let folder =
        Folder::with(&tanner_on("model = 'bsc'\n[stop]\nmin_fer = 0.05\nmax_frames = 500"));
    let table = folder.succeed(&words("run a.toml --p 0.01,0.5,0.05,0.12,0"));
    assert!(table.contains("; the BSC\n        p ") && table.contains("    0.120 "), "{table}");
    assert_eq!(column(&folder.read("results/a.csv"), "p"), ["0.5", "0.12", "0.05"]);
    folder.succeed(&words("run a.toml --p 0.1,0 --add"));
    let csv = folder.read("results/a.csv");
    assert_eq!(column(&csv, "p"), ["0.5", "0.12", "0.1", "0.05", "0"]);
    assert_eq!(column(&csv, "frame_errors")[4], "0");

    let replayed = folder.succeed(&words("replay a.toml --p 0.1 --frame-errors 100 --json"));
    let replayed: serde_json::Value = serde_json::from_str(&replayed).unwrap();
    let last = replayed.as_array().unwrap().last().unwrap()["frame"].as_f64().unwrap();
    assert_eq!(last + 1.0, number(&rows(&csv)[2], "frames"));
}

#[test]
fn an_esn0_shares_its_counts_and_its_row_with_the_same_ebn0() {
    let folder = Folder::with(&tanner_on("modulation = '16qam'\n[stop]\nmax_frames = 200"));
    assert!(folder.succeed(&words("run a.toml --esn0 6.179083,8")).contains("Es/N0 dB"));
    let notes = folder.notes(&words("run a.toml --ebn0 4,5 --add"));
    assert!(notes.contains("1 of 2 points finished") && !notes.contains("warning"), "{notes}");
    assert_eq!(column(&folder.read("results/a.csv"), "ebn0_db"), ["4", "5", "5.820917"]);
    folder.succeed(&words("run a.toml --ebn0 4 --modulation qpsk --add"));
    assert_eq!(column(&folder.read("results/a.csv"), "modulation")[2..], ["16qam", "qpsk"]);
}

#[test]
fn what_a_channel_does_not_have_is_refused_by_name() {
    let bsc = "model = 'bsc'\np = 0.1";
    for (channel, line, message) in [
        (bsc, "run --ebn0 2", "give them with `--p`"),
        (bsc, "replay --esn0 2", "give them with `--p`"),
        ("", "run --p 0.1", "choose one with `--channel`"),
        ("", "run --ebn0 1 --esn0 1", "cannot be used with"),
        ("model = 'bsc'\np = 0.1\n[plot]\nfloors = true", "run", "but the code `T` is on the BSC"),
    ] {
        let folder = Folder::with(&tanner_on(channel));
        let refusal = folder.refuse(&words(&format!("{line} a.toml")));
        assert!(refusal.contains(message), "{refusal}");
        assert!(!folder.path().join("results").exists());
    }
    let folder =
        Folder::with("length = 96\nmin_k = 40\n[channel]\nebn0_db = 3\nmodulation = '16qam'");
    let refusal = folder.refuse(&["search", "a.toml"]);
    assert!(
        refusal.contains("a.toml:5: a search takes only BPSK over AWGN, not 16QAM"),
        "{refusal}"
    );
}

#[test]
fn decibels_and_probabilities_never_meet() {
    let other = TANNER.replace("'T'", "'U'") + "channel = { model = 'bec', p = 0.4 }";
    let folder = Folder::with(&(tanner_on("ebn0_db = 1\n[stop]\nmax_frames = 20") + &other));
    folder.succeed(&words("run a.toml --code T"));
    folder.succeed(&words("run a.toml --code U --name b"));
    let before = folder.read("results/a.csv");
    folder.write("joined.csv", before.clone() + &folder.read("results/b.csv"));
    for line in [
        "run a.toml",
        "run a.toml --code U --add",
        "plot results/a.csv results/b.csv -o a.svg",
        "plot results/b.csv --x esn0 -o a.svg",
        "plot joined.csv -o a.svg",
        "compare results/b.csv results/a.csv --fer 0.1",
    ] {
        assert!(folder.refuse(&words(line)).contains("cannot share an axis"), "{line}");
    }
    assert_eq!(folder.read("results/a.csv"), before);
    let refusal = folder.refuse(&words("plot results/b.csv --floors a.toml -o a.svg"));
    assert!(refusal.contains("only BPSK over AWGN, but U (155, 64) is on the BEC"), "{refusal}");
}
