//! Searches in which the edges vary, and any code is the start.

use ldpc_splice_matrix::Code;
use ldpc_splice_search::{Design, Search};
use ldpc_splice_simulate::{EbN0, Simulation, clopper_pearson};

use crate::support::{by_rate, nr, run, small};

/// The 95% limits of a code's FER on noise that no search saw.
fn limits(search: &Search, code: &Code) -> (f64, f64) {
    let simulation = Simulation::new(code, &search.channel, &search.decoder).unwrap();
    clopper_pearson(
        simulation.task_at(7, search.ebn0.into()).unwrap().count(0..4000).frame_errors,
        4000,
    )
}

#[test]
fn the_winner_has_exactly_the_size_asked_for_with_punctured_columns_and_beats_a_regular_code() {
    let search = by_rate(190, 384);
    let winner = run(&search).unwrap().winner;
    let code = winner.code().unwrap();
    assert_eq!((code.k(), code.sent(), winner.square().len()), (190, 384, 2));
    assert!(code.matrix().girth() >= Some(6) && !code.punctured().is_empty());
    assert!(code.matrix().column_weights().contains_key(&1));
    let regular = run(&small("shifts labels")).unwrap().winner.code().unwrap();
    assert!(limits(&search, &code).1 < limits(&search, &regular).0);
}

#[test]
fn a_standard_s_code_keeps_its_error_rate_as_a_design_without_its_unsent_parity() {
    // The second has repeated bits.
    for (k, sent, rows) in [(200, 400, 10), (40, 500, 42)] {
        let (code, mut search) = (nr(k, sent), by_rate(k, sent));
        search.ebn0 = EbN0::from_db(1.5).unwrap();
        let design = Design::of_code(&code).unwrap();
        let trimmed = design.code().unwrap();
        assert_eq!((trimmed.k(), trimmed.sent(), design.shifts().len()), (k, sent, rows));
        let (own, other) = (limits(&search, &code), limits(&search, &trimmed));
        assert!(own.0 < other.1 && other.0 < own.1, "{own:?} {other:?}");
    }
}
