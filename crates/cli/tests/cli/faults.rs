//! Runs that are killed, interrupted, doubled, or out of disk.

use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::*;

const ENDLESS: &str = "run a.toml --ebn0 1,20 --max-frames 1e15";

fn start(folder: &Folder, line: &str) -> Child {
    folder.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

/// Starts a run that finishes two points and never a third, and waits until it stores that one.
fn start_endless(folder: &Folder) -> Child {
    let mut child = start(folder, ENDLESS);
    let counts = folder.path().join("results/a.counts");
    while !std::fs::read_to_string(&counts).is_ok_and(|text| text.contains("passing")) {
        assert_eq!(child.try_wait().unwrap(), None);
        sleep(Duration::from_millis(20));
    }
    child
}

/// The last point never ends, so each kill meets a living run, on a machine of any speed.
#[test]
fn a_run_killed_twenty_times_ends_in_the_csv_of_an_unbroken_one() {
    let folder = Folder::with(TWO_CODES);
    let points: Vec<String> =
        (10..36).map(|tenths| format!("{}", f64::from(tenths) / 10.0)).collect();
    let line =
        format!("run a.toml --frame-errors 600 --max-frames 1e15 --ebn0 {}", points.join(","));
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..20 {
        let mut child = start(&folder, &format!("{line},20 --threads 1"));
        sleep(Duration::from_millis(random.random_range(0..300)));
        assert_eq!(child.try_wait().unwrap(), None);
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert!(folder.notes(&words(&line)).contains("resuming"));
    assert_eq!(folder.read("results/a.csv"), folder.fresh_csv(&line));
}

#[test]
fn a_point_that_was_killed_goes_on_from_its_last_record() {
    let folder = Folder::with(TWO_CODES);
    let mut child = start_endless(&folder);
    child.kill().unwrap();
    child.wait().unwrap();
    let counts = folder.read("results/a.counts");
    let stored: u64 =
        words(counts.lines().rfind(|l| l.contains("passing")).unwrap())[3].parse().unwrap();
    let line = format!("run a.toml --code Tanner --ebn0 20 --max-frames {}", stored + 100);
    assert!(folder.notes(&words(&line)).contains(&format!(": {stored} frames")));
    assert_eq!(folder.read("results/a.csv"), folder.fresh_csv(&line));
}

#[test]
fn a_signal_ends_the_run_with_its_files_written_and_the_open_points_marked() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::with(TWO_CODES);
        let mut child = start_endless(&folder);
        assert!(folder.read("results/a.csv").contains("frame_errors,1,"), "refreshed on the way");
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().code(), Some(130));
        let rows = rows(&folder.read("results/a.csv"));
        let ends: Vec<&str> = rows.iter().map(|row| &*row["stopped_by"]).collect();
        assert_eq!(ends, ["frame_errors", "unfinished", "frame_errors", "unfinished"]);
        assert!(folder.read("results/a.counts").contains(&format!(" {} 0 0 ", rows[1]["frames"])));
        assert!(folder.path().join("results/a.png").exists());
    }
}

#[test]
fn a_second_run_is_refused_while_the_first_lives() {
    let folder = Folder::with(TWO_CODES);
    let mut child = start_endless(&folder);
    let lines = ["run a.toml", "run a.toml --fresh", "merge a.toml results --ebn0 1"];
    let outputs = lines.map(|line| folder.command(line).output().unwrap());
    child.kill().unwrap();
    child.wait().unwrap();
    for output in outputs {
        assert!(!output.status.success());
        assert!(String::from_utf8_lossy(&output.stderr).contains("another run"));
    }
    folder.succeed(&words("run a.toml"));
}

/// A limit on the size of files fails a write part of the way, as a full disk does.
#[test]
fn a_full_disk_is_reported_and_damages_nothing() {
    for blocks in [0, 9, 12, 100] {
        let folder = Folder::with(TWO_CODES);
        folder.succeed(&words("run a.toml"));
        let picture = || std::fs::read(folder.path().join("results/a.png")).unwrap();
        let (counts, before) = (folder.read("results/a.counts"), picture());
        let line = "run a.toml --frame-errors 900";
        let limited = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {line}");
        let mut shell = Command::new("sh");
        let output =
            shell.current_dir(folder.path()).args(["-c", &limited, BINARY]).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && message.contains("cannot write"), "{message}");
        let after = folder.read("results/a.counts");
        assert!(after.starts_with(&counts) && after.ends_with('\n') && picture() == before);
        assert_eq!(rows(&folder.read("results/a.csv")).len(), 4);
        assert!(!folder.notes(&words(line)).contains("damaged"));
        assert_eq!(folder.read("results/a.csv"), folder.fresh_csv(line));
    }
}

#[test]
fn a_damaged_record_is_named_and_simulated_again() {
    let folder = Folder::with(TWO_CODES);
    folder.succeed(&words("run a.toml"));
    let (csv, counts) = (folder.read("results/a.csv"), folder.read("results/a.counts"));
    let (index, line) =
        counts.lines().enumerate().find(|(_, l)| words(l).get(5) == Some(&"100")).unwrap();
    folder.write("results/a.counts", counts.replace(line, &line.replace(" 100 ", " 101 ")));
    assert!(folder.notes(&words("run a.toml")).contains(&format!("a.counts:{}", index + 1)));
    assert_eq!(folder.read("results/a.csv"), csv);
}
