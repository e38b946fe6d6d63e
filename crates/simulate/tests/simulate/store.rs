//! Stored counts: whatever happens to the file, a count that comes out of it is a true one.

use std::ops::ControlFlow;
use std::path::PathBuf;

use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{Measurement, Runner, Shard, Simulation, Store, StoreError};

use crate::support::*;

pub(crate) const NO_LIMIT: u64 = u64::MAX;

pub(crate) struct File(pub(crate) PathBuf, #[allow(dead_code)] tempfile::TempDir);

impl File {
    pub(crate) fn new(bytes: &[u8]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let file = Self(folder.path().join("a.counts"), folder);
        file.write(bytes);
        file
    }

    fn write(&self, bytes: &[u8]) {
        std::fs::write(&self.0, bytes).unwrap();
    }

    pub(crate) fn read(&self) -> Vec<u8> {
        std::fs::read(&self.0).unwrap()
    }

    pub(crate) fn open(&self) -> Store {
        Store::open(&self.0, Shard::WHOLE).unwrap()
    }
}

/// A file with records at 10, 20, 30 and 40 errors.
fn four_records() -> File {
    let file = File::new(b"");
    run(&small().task_at(1, db(2.0)).unwrap(), &stop(40, NO_LIMIT), &mut file.open());
    assert_eq!(String::from_utf8(file.read()).unwrap().lines().count(), 6);
    file
}

#[test]
fn a_file_cut_at_any_byte_gives_its_whole_records() {
    let (simulation, file) = (small(), four_records());
    let (task, bytes) = (simulation.task_at(1, db(2.0)).unwrap(), file.read());
    for length in 0..=bytes.len() {
        file.write(&bytes[..length]);
        let mut store = file.open();
        let counts = store.recall(&task, &stop(40, NO_LIMIT)).counts;
        // A record that lacks only its line end is whole.
        let lines = bytes.iter().take(length + 1).filter(|&&byte| byte == b'\n').count() as u64;
        assert_eq!(counts.frame_errors, 10 * lines.saturating_sub(2), "cut at {length}");
        assert_eq!(counts, task.count(0..counts.frames));
        if length % 25 == 0 {
            let resumed = run(&task, &stop(40, NO_LIMIT), &mut store).counts;
            drop(store);
            assert_eq!(resumed, task.count(0..resumed.frames));
            assert_eq!(file.open().recall(&task, &stop(40, NO_LIMIT)).counts, resumed);
        }
    }
}

#[test]
fn a_changed_byte_costs_its_record_and_gives_no_wrong_count() {
    let (simulation, file) = (small(), four_records());
    let (task, bytes) = (simulation.task_at(1, db(2.0)).unwrap(), file.read());
    let truth =
        [10, 20, 30, 40].map(|errors| file.open().recall(&task, &stop(errors, NO_LIMIT)).counts);
    let first_line = bytes.iter().position(|&byte| byte == b'\n').unwrap();
    for (at, flip) in (0..bytes.len()).flat_map(|at| [(at, 1), (at, 0x80)]) {
        let mut damaged = bytes.clone();
        damaged[at] ^= flip;
        file.write(&damaged);
        let Ok(store) = Store::open(&file.0, Shard::WHOLE) else {
            assert!(at <= first_line && file.read() == damaged, "byte {at}");
            continue;
        };
        let found =
            [10, 20, 30, 40].map(|errors| store.recall(&task, &stop(errors, NO_LIMIT)).counts);
        assert!(found.iter().all(|counts| counts.frames == 0 || truth.contains(counts)));
        // A damaged line end joins two records.
        let lost = found.iter().zip(&truth).filter(|(found, truth)| found != truth).count();
        assert!(lost <= if bytes[at] == b'\n' { 2 } else { 1 }, "byte {at}");
    }
}

#[test]
fn a_lowered_target_ends_where_a_fresh_run_would_and_loses_nothing() {
    let (simulation, file) = (small(), four_records());
    let task = simulation.task_at(1, db(2.0)).unwrap();
    let far = file.open().recall(&task, &stop(40, NO_LIMIT));
    for lower in [stop(20, NO_LIMIT), stop(7, NO_LIMIT), stop(33, NO_LIMIT), stop(40, 100)] {
        let fresh = run(&task, &lower, &mut Store::in_memory(Shard::WHOLE));
        let stored = run(&task, &lower, &mut file.open());
        assert_eq!((stored.counts, stored.ended), (fresh.counts, fresh.ended));
        assert_eq!(file.open().recall(&task, &stop(40, NO_LIMIT)), far);
    }
}

#[test]
fn counts_serve_only_their_own_task() {
    let (code, channel, decoder) = (tanner_code(), Measurement::default(), Settings::default());
    let file = four_records();
    let frames = |code: &Code, channel: &Measurement, decoder: &Settings, seed, ebn0| {
        let simulation = Simulation::new(code, channel, decoder).unwrap();
        file.open()
            .recall(&simulation.task_at(seed, db(ebn0)).unwrap(), &stop(40, NO_LIMIT))
            .counts
            .frames
    };
    assert_ne!(frames(&code, &channel, &decoder, 1, 2.0), 0);
    assert_eq!(frames(&code, &channel, &decoder, 2, 2.0), 0);
    assert_eq!(frames(&code, &channel, &decoder, 1, 2.1), 0);
    for other in decoders(50).iter().skip(1).chain(&decoders(49)) {
        assert_eq!(frames(&code, &channel, other, 1, 2.0), 0, "{other}");
    }
    use ldpc_splice_simulate::{Codewords, ErrorsOn, Noise, RateBasis};
    let mut channels = [channel; 4];
    (channels[0].rate, channels[1].codewords) = (RateBasis::Design, Codewords::Random);
    (channels[2].errors_on, channels[3].noise) = (ErrorsOn::Codeword, Noise::Ziggurat);
    assert!(channels.iter().all(|other| frames(&code, other, &decoder, 1, 2.0) == 0));

    let matrix = code.matrix();
    let ones = || (0..matrix.m()).flat_map(|row| matrix.row(row).map(move |column| (row, column)));
    let sparse = |skip| ldpc_splice_matrix::Matrix::from_ones(93, 155, ones().skip(skip)).unwrap();
    let of = |matrix, punctured: &[usize], shortened: &[usize]| {
        frames(&Code::new(matrix, punctured, shortened).unwrap(), &channel, &decoder, 1, 2.0)
    };
    assert_ne!(of(sparse(0), &[], &[]), 0, "the same H, written another way");
    assert_eq!(
        [of(sparse(1), &[], &[]), of(sparse(0), &[1], &[]), of(sparse(0), &[], &[1])],
        [0; 3]
    );
}

#[test]
fn a_second_run_is_refused_while_the_first_lives() {
    let file = four_records();
    let (first, bytes) = (file.open(), file.read());
    assert!(matches!(Store::open(&file.0, Shard::WHOLE), Err(StoreError::Busy { .. })));
    assert!(matches!(Store::open_fresh(&file.0, Shard::WHOLE), Err(StoreError::Busy { .. })));
    drop(first);
    let (_, old) = Store::open_fresh(&file.0, Shard::WHOLE).unwrap();
    assert_eq!(std::fs::read(old.unwrap()).unwrap(), bytes);
}

#[test]
fn a_file_of_another_version_or_kind_is_refused_and_left_alone() {
    for (text, cause) in [("ldpc-splice counts 3\n", "version 3"), ("notes\n", "no counts file")] {
        let file = File::new(text.as_bytes());
        let error = Store::open(&file.0, Shard::WHOLE).unwrap_err().to_string();
        assert!(error.contains("a.counts:1") && error.contains(cause), "{error}");
        assert_eq!(file.read(), text.as_bytes());
    }
}

/// A week of records, one for each second, as if no run had ever tidied the file.
#[test]
fn the_records_of_a_week_shrink_to_the_milestones() {
    let file = four_records();
    let mut text = String::from_utf8(file.read()).unwrap();
    for second in 1..=7 * 24 * 3600u64 {
        let fields = format!("{:032x} 1 1/1 {second} 0 0 0 {second} 0 0 {second}000 passing", 1);
        text += &format!("{fields} {:08x}\n", crc32fast::hash(fields.as_bytes()));
    }
    file.write(text.as_bytes());
    let simulation = small();
    run(&simulation.task_at(1, db(2.0)).unwrap(), &stop(50, NO_LIMIT), &mut file.open());
    let text = String::from_utf8(file.read()).unwrap();
    assert_eq!(text.lines().count(), 2 + 5 + 1);
    assert!(text.contains(" 1/1 604800 0 0 0 "));
}

#[test]
#[allow(deprecated)]
fn an_interrupted_point_keeps_its_frames() {
    let (simulation, file) = (small(), File::new(b""));
    let (task, endless) = (simulation.task_at(1, db(6.0)).unwrap(), stop(NO_LIMIT, NO_LIMIT));
    let watch = |tally: &ldpc_splice_simulate::Tally| match tally.counts.frames {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    };
    let tally = Runner::new(None).unwrap().run(&task, &endless, &mut file.open(), watch).unwrap();
    assert!(tally.counts.frames > 0 && tally.ended.is_none());
    assert_eq!(file.open().recall(&task, &endless).counts, task.count(0..tally.counts.frames));
}
