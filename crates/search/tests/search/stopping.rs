//! A search that its caller stops.

use std::ops::ControlFlow;

use ldpc_splice_search::{Error, Event, Outcome, Search, Stage};

use crate::support::{ALL, run, small};

fn stop_in(search: &Search, wanted: Stage) -> Result<Outcome, Error> {
    search.run(|event| match event {
        Event::Working { stage, .. } if stage == wanted => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    })
}

#[test]
fn a_stop_in_any_stage_leaves_an_unmeasured_code_with_the_demanded_k_and_girth() {
    for stage in [Stage::Zeros, Stage::Drafts, Stage::Codewords, Stage::Race, Stage::Measure] {
        let mut search = small(if stage == Stage::Zeros { ALL } else { "shifts" });
        search.min_girth = 4;
        let outcome = stop_in(&search, stage).unwrap();
        assert!(outcome.is_stopped && outcome.measured.is_none(), "{stage:?}");
        assert!(outcome.winner.code().unwrap().k() >= 192, "{stage:?}");
        match stage {
            Stage::Zeros | Stage::Drafts => assert_eq!(outcome.winner, search.start),
            Stage::Measure => assert_eq!(outcome.winner, run(&search).unwrap().winner),
            _ => {}
        }
    }
}

#[test]
fn a_stop_before_any_candidate_meets_the_demands_has_no_winner() {
    let mut search = small("shifts");
    search.min_girth = 8;
    assert_eq!(stop_in(&search, Stage::Drafts), Err(Error::Stopped));
}

#[test]
fn a_stop_in_the_race_keeps_the_leader_of_the_last_whole_round() {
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
