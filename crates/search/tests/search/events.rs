//! The released events.
#![allow(deprecated)]

use std::ops::ControlFlow;

use ldpc_splice_search::{Event, Stage};

use crate::support::{ALL, run, small};

#[test]
fn the_closure_sees_each_stage_gets_the_outcome_of_an_observer_and_can_break_off() {
    let (search, mut stages, mut last_leader) = (small(ALL), Vec::new(), None);
    let outcome = search.run(|event| {
        if let Event::Working { stage, done, total, .. } = event {
            assert!(done <= total, "{event:?}");
            stages.extend((stages.last() != Some(&stage)).then_some(stage));
        } else if let Event::Raced { leader, .. } = event {
            last_leader = Some(leader.clone());
        }
        ControlFlow::Continue(())
    });
    assert_eq!(
        stages,
        [Stage::Zeros, Stage::Drafts, Stage::Codewords, Stage::Race, Stage::Measure]
    );
    assert_eq!(outcome, run(&search));
    assert_eq!(Some(outcome.unwrap().winner), last_leader);

    let mut search = search;
    search.min_girth = 4;
    assert!(search.run(|_| ControlFlow::Break(())).unwrap().is_stopped);
}
