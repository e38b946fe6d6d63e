//! The released events, which are also the one view of a search's rounds as values.
#![allow(deprecated)]

use std::ops::ControlFlow;

use ldpc_splice_analyze::{Budget, low_weight_codewords};
use ldpc_splice_base::Silent;
use ldpc_splice_deep::Effort;
use ldpc_splice_search::{Design, Event, FloorDemand, Stage};
use ldpc_splice_simulate::EbN0;

use crate::support::{ALL, by_rate, nr, run, small};

#[test]
fn the_closure_sees_each_stage_and_gets_the_outcome_of_an_observer() {
    let (search, mut stages) = (small(ALL), Vec::new());
    let outcome = search.run(|event| {
        if let Event::Working { stage, done, total, .. } = event {
            assert!(done <= total, "{event:?}");
            stages.extend((stages.last() != Some(&stage)).then_some(stage));
        }
        ControlFlow::Continue(())
    });
    assert_eq!(
        stages,
        [Stage::Zeros, Stage::Drafts, Stage::Codewords, Stage::Race, Stage::Measure]
    );
    assert_eq!(outcome, run(&search));
}

#[test]
fn a_stop_in_successive_halving_keeps_the_leader_of_the_last_whole_round() {
    let mut first_leader = None;
    let outcome = small("shifts").run(|event| match event {
        Event::Raced { leader, .. } => {
            assert_eq!(first_leader.replace(leader.clone()), None);
            ControlFlow::Continue(())
        }
        Event::Working { .. } if first_leader.is_some() => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    assert_eq!(Some(outcome.unwrap().winner), first_leader);
}

#[test]
fn each_round_halves_the_field_within_the_budget_and_the_last_is_at_the_point_that_matters() {
    let mut search = small("shifts labels");
    (search.entrants, search.ebn0) = (7, EbN0::from_db(3.5).unwrap());
    let (mut rounds, mut last_leader) = (Vec::new(), None);
    let outcome = search.run(|event| {
        if let Event::Raced { entrants, ebn0, leader, counts, .. } = event {
            rounds.push((entrants, ebn0, counts.frames));
            last_leader = Some(leader.clone());
        }
        ControlFlow::Continue(())
    });
    assert_eq!(Some(outcome.unwrap().winner), last_leader);
    assert_eq!(rounds.iter().map(|round| round.0).collect::<Vec<_>>(), [7, 4, 2]);
    assert!(rounds.is_sorted_by(|a, b| a.2 < b.2), "{rounds:?}");
    assert!(rounds[0].1 < search.ebn0 && rounds[2].1 == search.ebn0, "{rounds:?}");
    let frames: u64 = rounds.iter().map(|&(entrants, _, frames)| entrants as u64 * frames).sum();
    assert!((7000..=8000).contains(&frames), "{frames}");
}

#[test]
fn elimination_lowers_the_floor_and_keeps_k_the_girth_and_the_edges() {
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
