//! Searches in which the edges vary, the floor steers, and any code is the start.

use std::ops::ControlFlow;

use ldpc_splice_analyze::{Budget, low_weight_codewords};
use ldpc_splice_base::Silent;
use ldpc_splice_construct::standards::Nr;
use ldpc_splice_deep::Effort;
use ldpc_splice_matrix::Code;
use ldpc_splice_search::{Design, Event, FloorDemand, Search, Stage};
use ldpc_splice_simulate::{EbN0, Simulation, clopper_pearson};

use crate::support::{by_rate, run, small};

fn nr(k: usize, sent: usize) -> Code {
    Code::from_blueprint(Nr::new(k, sent, None, 0).unwrap().blueprint().unwrap(), &Silent).unwrap()
}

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

#[test]
fn steering_lowers_the_floor_and_keeps_k_the_girth_and_the_edges() {
    let steered = |moves| {
        let mut search = by_rate(200, 400);
        search.start = Design::of_code(&nr(200, 400)).unwrap();
        (search.vary.edges, search.candidates, search.entrants, search.moves) =
            (false, 1, 1, moves);
        let mut floor = FloorDemand::new(EbN0::from_db(5.0).unwrap(), 1e-9);
        floor.effort = Effort::times(0.01).unwrap();
        search.floor = Some(floor);
        let mut last = None;
        // The estimates of `deep` have their own tests, and take long.
        let outcome = search.run(|event| match event {
            Event::Working { stage: Stage::Floor, .. } => ControlFlow::Break(()),
            Event::Steered { lowest, .. } => {
                last = Some(lowest);
                ControlFlow::Continue(())
            }
            _ => ControlFlow::Continue(()),
        });
        (outcome.unwrap().winner.code().unwrap(), last.unwrap())
    };
    let ((before, rough_before), (after, rough_after)) = (steered(0), steered(24));
    assert!(rough_after < rough_before);
    // Another search for codewords, with another seed, must see the gain too.
    let floor = |code| {
        low_weight_codewords(code, 9, Budget::times(0.05).unwrap(), &Silent)
            .unwrap()
            .floor(0.5623)
            .fer
    };
    assert!(floor(&after) < floor(&before), "{} {}", floor(&after), floor(&before));
    assert!(after.k() == 200 && after.matrix().girth() >= Some(6));
    assert_eq!(after.matrix().column_weights(), before.matrix().column_weights());
}
