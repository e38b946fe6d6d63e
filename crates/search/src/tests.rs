//! The results of the phases, as the values that an observer hears only in words.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use ldpc_splice_analyze::{Budget, low_weight_codewords};
use ldpc_splice_base::{Observer, Silent};
use ldpc_splice_construct::standards::Nr;
use ldpc_splice_construct::{LatinSquare, Partition, gcd};
use ldpc_splice_deep::Effort;
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::EbN0;

use crate::progress::{Phase, Reporter, Round};
use crate::{Design, FloorDemand, Search, Stores};

/// It stops a search at the first estimate of `deep`, which takes long and has its own tests.
#[derive(Default)]
struct Recorder {
    stops_after_a_round: bool,
    is_stopped: AtomicBool,
    /// The entrants, the Eb/N0, the frames of each entrant and the leader.
    rounds: Mutex<Vec<(usize, EbN0, u64, Design)>>,
    lowest_proxy: Mutex<Option<f64>>,
}

impl Recorder {
    fn winner(&self, search: &Search) -> Design {
        search.find_with(&mut Stores::in_memory(), self).unwrap().winner
    }
}

impl Observer for Recorder {
    fn is_cancelled(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }
}

impl Reporter for Recorder {
    fn observer(&self) -> &dyn Observer {
        self
    }

    fn working(&self, phase: Phase, _: u64, _: u64) {
        let has_round = self.stops_after_a_round && !self.rounds.lock().unwrap().is_empty();
        self.is_stopped.fetch_or(has_round || matches!(phase, Phase::Floor), Relaxed);
    }

    fn halved(&self, Round { entrants, ebn0, counts, leader, .. }: Round) {
        self.rounds.lock().unwrap().push((entrants, ebn0, counts.frames, leader.clone()));
    }

    fn eliminated(&self, _: usize, _: usize, lowest: f64) {
        *self.lowest_proxy.lock().unwrap() = Some(lowest);
    }
}

/// A search for the shifts of a code of length 384 and design rate 1/2.
fn small(ebn0_db: f64) -> Search {
    let (base, square) = (gcd(4, 8, 12).unwrap(), LatinSquare::cyclic(4).unwrap());
    let start = Design::new(&base, &Partition::triangle(4, 8), &square).unwrap();
    let mut search = Search::new(start, EbN0::from_db(ebn0_db).unwrap());
    (search.vary.labels, search.vary.latin, search.vary.zeros) = (false, false, false);
    (search.min_k, search.candidates, search.entrants, search.frames) = (192, 8, 4, 8000);
    search.stop.max_frames = 5000;
    search
}

#[test]
fn a_stop_in_successive_halving_keeps_the_leader_of_the_last_whole_round() {
    let recorder = Recorder { stops_after_a_round: true, ..Recorder::default() };
    let winner = recorder.winner(&small(2.5));
    let rounds = recorder.rounds.into_inner().unwrap();
    assert_eq!(Vec::from_iter(rounds.into_iter().map(|round| round.3)), [winner]);
}

#[test]
fn each_round_halves_the_field_within_the_budget_and_the_last_is_at_the_point_that_matters() {
    let (mut search, recorder) = (small(3.5), Recorder::default());
    (search.vary.labels, search.entrants) = (true, 7);
    let winner = recorder.winner(&search);
    let rounds = recorder.rounds.into_inner().unwrap();
    assert_eq!(rounds.iter().map(|round| round.0).collect::<Vec<_>>(), [7, 4, 2]);
    assert_eq!(winner, rounds[2].3);
    assert!(rounds.is_sorted_by(|a, b| a.2 < b.2), "{rounds:?}");
    assert!(rounds[0].1 < search.ebn0 && rounds[2].1 == search.ebn0, "{rounds:?}");
    let frames: u64 = rounds.iter().map(|round| round.0 as u64 * round.2).sum();
    assert!((7000..=8000).contains(&frames), "{frames}");
}

#[test]
fn elimination_lowers_the_floor_and_keeps_k_the_girth_and_the_edges() {
    let blueprint = Nr::new(200, 400, None, 0).unwrap().blueprint().unwrap();
    let nr = Code::from_blueprint(blueprint, &Silent).unwrap();
    let after_moves = |moves| {
        let mut search = Search::for_rate(200, 400, EbN0::from_db(2.5).unwrap()).unwrap();
        (search.start, search.vary.edges) = (Design::of_code(&nr).unwrap(), false);
        (search.candidates, search.entrants, search.moves) = (1, 1, moves);
        let mut floor = FloorDemand::new(EbN0::from_db(5.0).unwrap(), 1e-9);
        floor.effort = Effort::times(0.01).unwrap();
        search.floor = Some(floor);
        let recorder = Recorder::default();
        let code = recorder.winner(&search).code().unwrap();
        (code, recorder.lowest_proxy.into_inner().unwrap().unwrap())
    };
    let ((before, proxy_before), (after, proxy_after)) = (after_moves(0), after_moves(24));
    assert!(proxy_after < proxy_before);
    // Another search for codewords, with another seed, must see the gain too.
    let budget = Budget::times(0.05).unwrap();
    let floor = |code| low_weight_codewords(code, 9, budget, &Silent).unwrap().floor(0.5623).fer;
    assert!(floor(&after) < floor(&before), "{} {}", floor(&after), floor(&before));
    assert!(after.k() == 200 && after.matrix().girth() >= Some(6));
    assert_eq!(after.matrix().column_weights(), before.matrix().column_weights());
}
