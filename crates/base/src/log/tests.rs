//! A log under damage, and on file systems that fail. The numbers of the errors are Linux's.

use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::io;

use super::*;

/// The latest value of each key. Version 1 was one value, followed by a full stop.
#[derive(Debug, Default, PartialEq)]
struct Notes(BTreeMap<u128, String>);

impl Contents for Notes {
    const FORMAT: Format = Format { name: "notes", version: 2, legend: || "key note".into() };

    fn insert(&mut self, key: u128, value: &str) -> bool {
        self.0.insert(key, value.to_owned());
        true
    }

    fn records(&self) -> impl Iterator<Item = Record> {
        self.0.iter().map(|(&key, value)| Record { key, value: value.clone() })
    }

    fn read_old(&mut self, version: u32, file: &[u8]) -> Option<bool> {
        let value = str::from_utf8(file).ok()?.lines().nth(1)?.strip_suffix('.');
        (version == 1).then(|| value.is_some_and(|value| self.insert(0, value)))
    }
}

fn place() -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.notes");
    (folder, path)
}

fn put(log: &mut Log<Notes>, key: u128, value: &str) {
    log.contents.insert(key, value);
    log.append([Record { key, value: value.to_owned() }]).unwrap();
}

fn read(path: &Path) -> Notes {
    Log::read(path).unwrap().contents
}

fn without_lock<const CODE: i32>() -> Disk {
    let lock = |_: &File| Err(TryLockError::Error(io::Error::from_raw_os_error(CODE)));
    Disk { lock, ..Disk::REAL }
}

fn without_sync<const CODE: i32>() -> Disk {
    Disk { sync: |_| Err(io::Error::from_raw_os_error(CODE)), ..Disk::REAL }
}

#[test]
fn a_changed_byte_costs_one_record_and_gives_no_wrong_one() {
    let (_folder, path) = place();
    let mut log = Log::open(&path, false).unwrap();
    (0..4).for_each(|key| put(&mut log, key, &format!("note {key}")));
    let bytes = std::fs::read(&path).unwrap();
    for at in Notes::FORMAT.header().len()..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1;
        let found = parse::<Notes>(&path, &damaged).unwrap().contents.0;
        assert!(found.iter().all(|(key, value)| log.contents.0[key] == *value));
        // A damaged line end joins two records.
        assert!(found.len() == 3 || bytes[at] == b'\n' && found.len() == 2, "byte {at}");
    }
}

#[test]
fn replaced_records_do_not_pile_up() {
    let (_folder, path) = place();
    let mut log = Log::open(&path, false).unwrap();
    for round in 0..300 {
        put(&mut log, round % 2, &round.to_string().repeat(1000));
        assert!(path.metadata().unwrap().len() < SLACK + 20_000);
    }
    assert_eq!(read(&path), log.contents);
}

#[test]
fn a_version_without_records_is_converted_or_set_aside() {
    let (_folder, path) = place();
    std::fs::write(&path, "ldpc-splice notes 1\nold.").unwrap();
    assert_eq!(Log::<Notes>::open(&path, false).unwrap().set_aside(), None);
    assert!(std::fs::read_to_string(&path).unwrap().starts_with("ldpc-splice notes 2"));
    assert_eq!(read(&path).0[&0], "old");

    std::fs::write(&path, "ldpc-splice notes 1\nol").unwrap();
    let log = Log::<Notes>::open(&path, false).unwrap();
    assert_eq!((log.contents.0.len(), log.damaged_lines()), (0, &[2][..]));
    assert_eq!(std::fs::read(log.set_aside().unwrap()).unwrap(), b"ldpc-splice notes 1\nol");
}

#[test]
fn a_log_without_locks_or_flushes_warns_once_and_keeps_its_records() {
    let locks = [without_lock::<37>(), without_lock::<524>(), without_lock::<38>()];
    let syncs =
        [without_sync::<22>(), without_sync::<95>(), without_sync::<38>(), without_sync::<524>()];
    for (disk, has_locks) in locks.map(|d| (d, false)).into_iter().chain(syncs.map(|d| (d, true))) {
        let (folder, path) = place();
        let foreseen = LockedFile::rehearse(&path, false, disk).unwrap();
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
        assert_eq!(foreseen.len(), 1);
        assert_eq!(matches!(foreseen[0], StoreWarning::NoSync { .. }), has_locks);

        let mut log = Log::open_on(&path, false, disk).unwrap();
        assert_eq!(log.take_warnings(), foreseen);
        (0..100).for_each(|_| put(&mut log, 7, &"long".repeat(500)));
        assert_eq!(log.take_warnings(), []);
        assert_eq!(read(&path), log.contents);
    }
}

#[test]
fn a_flush_that_reports_a_failed_write_is_an_error() {
    let (_folder, path) = place();
    // EIO, ENOSPC and EDQUOT.
    for disk in [without_sync::<5>(), without_sync::<28>(), without_sync::<122>()] {
        assert!(matches!(Log::<Notes>::open_on(&path, false, disk), Err(LogError::Write { .. })));
        assert!(matches!(LockedFile::rehearse(&path, false, disk), Err(LogError::Write { .. })));
    }
}

#[test]
fn a_check_leaves_a_running_log_alone_and_sees_a_foreign_or_later_file() {
    let (folder, path) = place();
    let _running = Log::<Notes>::open(&path, false).unwrap();
    assert_eq!(Log::<Notes>::check(&path, false).unwrap(), []);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), Notes::FORMAT.header());
    assert!(matches!(Log::<Notes>::open(&path, false), Err(LogError::Busy { .. })));

    std::fs::write(&path, "ldpc-splice notes 3\n").unwrap();
    assert!(matches!(Log::<Notes>::check(&path, false), Err(LogError::Version { .. })));
    std::fs::write(&path, "words").unwrap();
    assert!(matches!(Log::<Notes>::check(&path, false), Err(LogError::Foreign { .. })));
    assert_eq!(Log::<Notes>::check(&path, true).unwrap(), []);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "words");
    let absent = folder.path().join("absent/a.notes");
    assert!(matches!(Log::<Notes>::check(&absent, false), Err(LogError::Write { .. })));
}
