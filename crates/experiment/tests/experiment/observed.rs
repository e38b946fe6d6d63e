//! Cancelling each stage, and output files that cannot be refreshed.

use std::sync::atomic::{AtomicUsize, Ordering};

use ldpc_splice_base::Silent;
use ldpc_splice_experiment::{Analyses, Error, ReplayOptions, RunOptions};
use ldpc_splice_simulate::EbN0;

use crate::support::*;

#[test]
fn every_stage_can_be_cancelled() {
    let folder = tempfile::tempdir().unwrap();
    let peg = "[[code]]\nfamily = 'qc-peg'\nrows = 3\ncolumns = 6\nlift = 16\ncolumn_weight = 3\n";
    let mut analyses = Analyses::default();
    (analyses.cycles, analyses.distance, analyses.threshold) = (Some(10), true, true);
    analyses.budget = ldpc_splice_analyze::Budget::times(0.01).unwrap();
    for stage in ["growth", "rank", "girth", "cycles", "codewords", "threshold", "plan", "replay"] {
        let listener = Listener::new(|open| open.contains(stage));
        let result = load(folder.path(), peg, &listener).and_then(|experiment| {
            experiment.codes[0].inspect(&analyses, &listener)?;
            experiment.replay(EbN0::from_db(1.0)?, &ReplayOptions::default(), &listener)
        });
        assert!(matches!(result, Err(Error::Cancelled)), "{stage}");
        assert!(listener.open.lock().unwrap().is_empty());
    }
}

#[test]
fn a_run_cancelled_in_its_floors_still_gives_its_rows() {
    let folder = tempfile::tempdir().unwrap();
    let experiment = load(folder.path(), &format!("{TANNER}[plot]\nfloors = true"), &Silent);
    let listener = Listener::new(|open| open.contains("floor of T"));
    let results = experiment.unwrap().run(&RunOptions::default(), &listener).unwrap();
    assert!(results.is_cancelled && results.rows.len() == 3 && results.figure.floors.is_empty());
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

/// A folder in the file's place makes the rename fail, as a spreadsheet does on Windows.
#[test]
fn a_failed_refresh_warns_once_and_only_the_last_write_is_an_error() {
    for (name, is_freed) in [("a.csv", true), ("a.png", true), ("a.csv", false), ("a.png", false)] {
        let folder = tempfile::tempdir().unwrap();
        let text = TANNER.replace("[1, 2, 3]", "[1, 20]") + "[stop]\nmax_frames = 1e15";
        let experiment = load(folder.path(), &text, &Silent).unwrap();
        let (held, asked) = (folder.path().join(name), AtomicUsize::new(0));
        let listener = Listener::new(|open| {
            if !open.contains("20 dB") {
                return false;
            }
            // The endless point is asked twenty times a second, and refreshes after each.
            let is_over = asked.fetch_add(1, Ordering::Relaxed) >= 3;
            match is_over && is_freed {
                true => drop(std::fs::remove_dir(&held)),
                false => std::fs::create_dir_all(&held).unwrap(),
            }
            is_over
        });
        let mut options = RunOptions::default();
        options.out = Some(folder.path().to_owned());
        let result = experiment.run(&options, &listener);

        let warnings = listener.warnings.lock().unwrap();
        assert!(warnings.len() == 1 && warnings[0].contains(name), "{warnings:?}");
        match result {
            Ok(results) => assert!(is_freed && held.is_file() && results.rows[1].frames > 0),
            Err(error) => assert!(!is_freed && matches!(error, Error::Write { .. })),
        }
    }
}
