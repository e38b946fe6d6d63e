//! A search that goes on from its stores.

use std::path::Path;

use ldpc_splice_decode::{Arithmetic, Rule, Schedule};
use ldpc_splice_deep::Effort;
use ldpc_splice_search::{Design, Error, FloorDemand, Outcome, Search, Stores};
use ldpc_splice_simulate::{EbN0, ErrorsOn};

use crate::support::{ALL, Heard, by_rate, cancel_if, run, small};

const VERSION_1: &str = include_str!("../fixtures/version-1.search");
const VERSION_2: &str = include_str!("../fixtures/version-2.search");

/// Stops after so many reports of progress.
fn go_on(search: &Search, stem: &Path, most: usize) -> (Result<Outcome, Error>, Heard) {
    let listener = cancel_if(|heard| heard.reports > most);
    let outcome = search.find(&mut Stores::open(stem, false).unwrap().0, &listener);
    (outcome, listener.0.into_inner().unwrap())
}

#[test]
fn a_search_that_is_stopped_again_and_again_ends_as_if_it_never_was() {
    for search in [small(ALL), by_rate(128, 256)] {
        let folder = tempfile::tempdir().unwrap();
        let (whole, Heard { reports, .. }) =
            go_on(&search, &folder.path().join("whole"), usize::MAX);
        // No try gets far enough to end without the work of those before.
        let stem = folder.path().join("parts");
        let mut tries = (0..20).map(|_| go_on(&search, &stem, reports / 3).0);
        assert!(!tries.next().unwrap().is_ok_and(|outcome| !outcome.is_stopped));
        assert_eq!(tries.flatten().find(|outcome| !outcome.is_stopped), Some(whole.unwrap()));
    }
}

#[test]
fn a_damaged_journal_or_that_of_another_search_changes_no_winner() {
    let folder = tempfile::tempdir().unwrap();
    let (stem, path) = (folder.path().join("s"), folder.path().join("s.search"));
    let mut search = small("shifts labels");
    let first = go_on(&search, &stem, usize::MAX).0;
    let text = std::fs::read_to_string(&path).unwrap();
    std::fs::write(&path, &text.replace("[1", "[2")[..text.len() * 9 / 10]).unwrap();
    let (again, heard) = go_on(&search, &stem, usize::MAX);
    assert_eq!(again, first);
    assert!(heard.warnings.len() == 1 && heard.warnings[0].contains("s.search:"));

    search.decoder.iterations = 7;
    assert_eq!(go_on(&search, &stem, usize::MAX).0, run(&search));
}

/// The searches in the fixtures. Together they take every kind of step.
fn stored_searches() -> [Search; 2] {
    let ebn0 = EbN0::from_db(2.5).unwrap();
    let mut by_length = Search::new(Design::of_size(256, 128).unwrap(), ebn0);
    (by_length.min_k, by_length.channel.errors_on) = (128, ErrorsOn::Codeword);
    let decoder = &mut by_length.decoder;
    decoder.change_kind(Rule::MinSum, Arithmetic::I8);
    (decoder.schedule, decoder.iterations) = (Schedule::Layered, 10);
    decoder.scale_by_iteration = vec![0.7, 0.8];

    let mut by_rate = Search::for_rate(64, 128, ebn0).unwrap();
    let mut floor = FloorDemand::new(EbN0::from_db(4.5).unwrap(), 1e-5);
    floor.effort = Effort::times(0.01).unwrap();
    (by_rate.floor, by_rate.steps, by_rate.moves) = (Some(floor), 100, 4);
    [by_length, by_rate].map(|mut search| {
        (search.candidates, search.entrants, search.frames) = (3, 2, 1000);
        search.stop.frame_errors = 5;
        search
    })
}

/// A step that is worked out is stored, so a journal that does not grow has supplied every step.
#[test]
fn a_search_resumed_from_a_journal_of_any_version_skips_all_steps_and_finds_the_same_winner() {
    let folder = tempfile::tempdir().unwrap();
    let (stem, path) = (folder.path().join("s"), folder.path().join("s.search"));
    let steps = || Stores::open(&stem, false).unwrap().0.steps();
    let outcomes = || stored_searches().map(|search| go_on(&search, &stem, usize::MAX).0.unwrap());
    let (fresh, needed) = (outcomes(), steps());
    assert_eq!(needed, 51);
    // That of version 1 also holds the 16 steps of a third search.
    for (journal, held) in [(VERSION_1, needed + 16), (VERSION_2, needed)] {
        std::fs::write(&path, journal).unwrap();
        assert_eq!(steps(), held);
        assert_eq!(outcomes(), fresh);
        assert_eq!(steps(), held);
    }

    std::fs::write(&path, VERSION_1).unwrap();
    let [mut other, _] = stored_searches();
    other.decoder.iterations += 1;
    assert_eq!(go_on(&other, &stem, usize::MAX).0, run(&other));
    assert!(steps() > needed + 16);
}

#[test]
fn a_journal_of_a_later_version_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (stem, path) = (folder.path().join("s"), folder.path().join("s.search"));
    let later = VERSION_2.replacen("journal 2", "journal 3", 1);
    std::fs::write(&path, &later).unwrap();
    assert!(Stores::open(&stem, false).unwrap_err().to_string().contains("s.search:1: a later"));
    let (stores, old) = Stores::open(&stem, true).unwrap();
    assert_eq!(stores.steps(), 0);
    assert_eq!(std::fs::read_to_string(old.last().unwrap()).unwrap(), later);
}
