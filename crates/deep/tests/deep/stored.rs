//! The state file: its versions, its damage, and when it is written.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use ldpc_splice_base::{Level, Observer, Silent};
use ldpc_splice_deep::{Error, Store};
use ldpc_splice_simulate::Shard;

use crate::support::*;

const VERSION_1: &[u8] = include_bytes!("../fixtures/version-1.deep");
const VERSION_2: &[u8] = include_bytes!("../fixtures/version-2.deep");
const START: &str = "finding the waterfall";
const FIRST_SEARCH: &str = "growing sets";

/// Notes the stages and the warnings, and the file as it is on disk at each report of progress.
#[derive(Default)]
struct Witness {
    path: PathBuf,
    stages: Mutex<Vec<String>>,
    warnings: Mutex<Vec<String>>,
    files: Mutex<Vec<Vec<u8>>>,
}

impl Observer for Witness {
    fn stage_began(&self, name: &str) {
        self.stages.lock().unwrap().push(name.to_owned());
    }

    fn progress(&self, _: Option<f64>, _: &dyn std::fmt::Display) {
        let mut files = self.files.lock().unwrap();
        files.push(std::fs::read(&self.path).unwrap());
        files.dedup();
    }

    fn note(&self, level: Level, text: &str) {
        self.warnings.lock().unwrap().extend((level == Level::Warning).then(|| text.to_owned()));
    }
}

impl Witness {
    /// Opens a file of these bytes.
    fn open(path: &Path, bytes: &[u8]) -> (Self, Store) {
        std::fs::write(path, bytes).unwrap();
        let witness = Self { path: path.to_owned(), ..Self::default() };
        let mut store = Store::open(path, Shard::WHOLE).unwrap();
        store.tell(&witness);
        (witness, store)
    }

    fn saw(&self, stage: &str) -> bool {
        self.stages.lock().unwrap().iter().any(|name| name == stage)
    }
}

fn changed(bytes: &[u8], at: usize) -> Vec<u8> {
    [&bytes[..at], &[bytes[at] ^ 1], &bytes[at + 1..]].concat()
}

/// If the curves differ, the method has changed: raise `METHOD`.
#[test]
fn a_state_of_any_version_holds_the_curve_of_a_fresh_run_and_goes_on_like_one() {
    let (simulation, folder) = (on_all_bits(&tanner_code()), tempfile::tempdir().unwrap());
    let (short, long) = (deep(&simulation, &[4.0], 0.01), deep(&simulation, &[4.0, 4.5], 0.01));
    let (path, fresh) = (folder.path().join("a.deep"), [whole(&short), whole(&long)]);
    for sample in [VERSION_1, VERSION_2] {
        let (witness, mut store) = Witness::open(&path, sample);
        assert!(fresh[0].is_finished && short.curve(&[&store]) == fresh[0]);
        assert_eq!(short.curve(&[&Store::read(&path).unwrap()]), fresh[0]);
        assert_eq!(long.estimate(&mut store, &witness).unwrap(), fresh[1]);
        assert!(witness.saw("4.5 dB") && !witness.saw("4 dB"));
    }
}

#[test]
fn a_later_version_is_refused_and_a_damaged_version_1_is_set_aside() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.deep");
    let later = changed(VERSION_2, "ldpc-splice deep state ".len());
    std::fs::write(&path, &later).unwrap();
    let error = Store::open(&path, Shard::WHOLE).unwrap_err();
    assert!(matches!(error, Error::Unreadable { cause, .. } if cause.contains("later")));
    assert_eq!(std::fs::read(&path).unwrap(), later);

    let simulation = on_all_bits(&tanner_code());
    let cut = VERSION_1[..VERSION_1.len() / 2].to_vec();
    for (number, damaged) in (1..).zip([changed(VERSION_1, 999), cut]) {
        let (witness, store) = Witness::open(&path, &damaged);
        assert!(witness.warnings.lock().unwrap().concat().contains("damaged"));
        assert!(deep(&simulation, &[4.0], 0.01).curve(&[&store]).estimates.is_empty());
        let old = folder.path().join(format!("a.deep.old-{number}"));
        assert_eq!(std::fs::read(old).unwrap(), damaged);
    }
}

#[test]
fn one_bad_byte_loses_one_record_and_not_the_file() {
    let (simulation, folder) = (on_all_bits(&tanner_code()), tempfile::tempdir().unwrap());
    let (first, second) = (deep(&simulation, &[4.0], 0.01), deep(&simulation, &[1.0], 0.02));
    let path = folder.path().join("a.deep");
    let (_, mut store) = Witness::open(&path, VERSION_2);
    let curves = [first.curve(&[&store]), second.estimate(&mut store, &Silent).unwrap()];
    let bytes = std::fs::read(&path).unwrap();
    assert!(bytes.starts_with(VERSION_2));
    drop(store);

    // This is in the last record of the first estimate, which falls back to the one before.
    let (witness, mut store) = Witness::open(&path, &changed(&bytes, VERSION_2.len() - 100));
    assert!(witness.warnings.lock().unwrap().concat().contains("(1 in all)"));
    assert!(first.curve(&[&store]).estimates.is_empty());
    assert_eq!(second.curve(&[&store]), curves[1]);
    assert_eq!(first.estimate(&mut store, &witness).unwrap(), curves[0]);
    assert!(!witness.saw(START) && !witness.saw(FIRST_SEARCH));
}

#[test]
fn a_kill_loses_no_finished_part_of_the_first_stage() {
    let (simulation, folder) = (on_all_bits(&tanner_code()), tempfile::tempdir().unwrap());
    let (deep, path) = (deep(&simulation, &[4.0], 0.01), folder.path().join("a.deep"));
    let resume = |file: &[u8]| {
        let (witness, mut store) = Witness::open(&path, file);
        (deep.estimate(&mut store, &witness).unwrap(), witness)
    };
    let (curve, witness) = resume(b"");
    let mut repeated = Vec::new();
    for file in witness.files.into_inner().unwrap() {
        let (again, witness) = resume(&file);
        assert_eq!(again, curve);
        repeated.push([START, FIRST_SEARCH].map(|stage| witness.saw(stage)));
    }
    repeated.dedup();
    assert_eq!(repeated, [[true, true], [false, true], [false, false]]);
}

#[test]
#[allow(deprecated)]
fn the_released_closure_sees_each_point() {
    let (simulation, mut seen) = (on_all_bits(&tanner_code()), Vec::new());
    let (deep, mut store) = (deep(&simulation, &[1.0, 2.0], 0.01), Store::in_memory(Shard::WHOLE));
    let curve = deep.run(&mut store, &Silent, |curve| seen.push(curve.estimates.len())).unwrap();
    assert_eq!((seen, curve), (vec![1, 2], whole(&deep)));
}
