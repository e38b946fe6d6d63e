//! Cancelling each stage, and output files that cannot be refreshed.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use ldpc_splice_base::{Level, Observer, Silent};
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
#[derive(Default)]
struct Holder {
    held: PathBuf,
    is_freed: bool,
    is_at_the_endless_point: AtomicBool,
    /// How often that point has told of frames. Each time but the last, a refresh follows.
    reports: AtomicUsize,
    warnings: Mutex<Vec<String>>,
}

impl Observer for Holder {
    /// When the first point begins, the names have been checked and nothing has been written.
    fn stage_began(&self, name: &str) {
        if name.contains("at 1 dB") {
            std::fs::create_dir(&self.held).unwrap();
        }
        self.is_at_the_endless_point.store(name.contains("at 20 dB"), SeqCst);
    }

    fn progress(&self, share: Option<f64>, _: &dyn Display) {
        let has_frames = self.is_at_the_endless_point.load(SeqCst) && share > Some(0.0);
        if has_frames && self.reports.fetch_add(1, SeqCst) + 1 == REPORTS && self.is_freed {
            std::fs::remove_dir(&self.held).unwrap();
        }
    }

    fn note(&self, level: Level, text: &str) {
        self.warnings.lock().unwrap().extend((level == Level::Warning).then(|| text.to_owned()));
    }

    fn is_cancelled(&self) -> bool {
        self.reports.load(SeqCst) >= REPORTS
    }
}

const REPORTS: usize = 3;

#[test]
fn a_failed_refresh_warns_once_and_only_the_last_write_is_an_error() {
    for (name, is_freed) in [("a.csv", true), ("a.png", true), ("a.csv", false), ("a.png", false)] {
        let folder = tempfile::tempdir().unwrap();
        let text = TANNER.replace("[1, 2, 3]", "[1, 20]") + "[stop]\nmax_frames = 1e15";
        let experiment = load(folder.path(), &text, &Silent).unwrap();
        let holder = Holder { held: folder.path().join(name), is_freed, ..Holder::default() };
        let mut options = RunOptions::default();
        options.out = Some(folder.path().to_owned());
        let result = experiment.run(&options, &holder);

        let warnings = holder.warnings.lock().unwrap();
        assert!(warnings.len() == 1 && warnings[0].contains(name), "{warnings:?}");
        match result {
            Ok(results) => assert!(is_freed && holder.held.is_file() && results.rows[1].frames > 0),
            Err(error) => assert!(!is_freed && matches!(error, Error::Write { .. })),
        }
    }
}
