//! A search that its caller stops.

use ldpc_splice_search::{Error, Outcome, Search, Stores};

use crate::support::{ALL, cancel_if, run, small};

const ZEROS: &str = "choosing zero blocks";
const GENERATION: &str = "generating candidates";
const MEASURE: &str = "measuring on the fresh seed";

/// The observer cancels only during that stage, which must be enough to end the search.
fn stop_in(search: &Search, stage: &str) -> Result<Outcome, Error> {
    let listener = cancel_if(|heard| heard.open == [stage]);
    let outcome = search.find(&mut Stores::in_memory(), &listener);
    assert!(listener.0.lock().unwrap().open.is_empty());
    outcome
}

#[test]
fn a_stop_in_any_stage_leaves_an_unmeasured_code_with_the_demanded_k_and_girth() {
    for stage in [ZEROS, GENERATION, "seeking low-weight codewords", "successive halving", MEASURE]
    {
        let mut search = small(if stage == ZEROS { ALL } else { "shifts" });
        search.min_girth = 4;
        let outcome = stop_in(&search, stage).unwrap();
        assert!(outcome.is_stopped && outcome.measured.is_none(), "{stage:?}");
        assert!(outcome.winner.code().unwrap().k() >= 192, "{stage:?}");
        match stage {
            ZEROS | GENERATION => assert_eq!(outcome.winner, search.start),
            MEASURE => assert_eq!(outcome.winner, run(&search).unwrap().winner),
            _ => {}
        }
    }
}

#[test]
fn a_stop_before_any_candidate_meets_the_demands_has_no_winner() {
    let mut search = small("shifts");
    search.min_girth = 8;
    assert_eq!(stop_in(&search, GENERATION), Err(Error::Stopped));
}
