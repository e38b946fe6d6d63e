//! What holds of a winner.

use ldpc_splice_analyze::{Budget, low_weight_codewords};
use ldpc_splice_base::Silent;
use ldpc_splice_construct::{LatinSquare, Partition, exponents};
use ldpc_splice_search::{Design, Search};
use ldpc_splice_simulate::{Counts, Simulation, clopper_pearson};

use crate::support::{ALL, run, small};

fn simulate(search: &Search, design: &Design, seed: u64, frames: u64) -> Counts {
    let simulation = Simulation::new(&design.code().unwrap(), &search.channel, &search.decoder);
    simulation.unwrap().task_at(seed, search.ebn0.into()).unwrap().count(0..frames)
}

fn zeros(design: &Design) -> Vec<bool> {
    design.shifts().iter().flatten().map(Vec::is_empty).collect()
}

#[test]
fn the_winner_meets_every_demand_and_beats_the_start_on_other_noise() {
    let mut search = small(ALL);
    (search.min_distance, search.max_column_weight, search.max_weight_2) = (12, 3, 1);
    let winner = run(&search).unwrap().winner;
    let code = winner.code().unwrap();
    assert!(code.n() == 384 && code.k() >= 192 && code.matrix().girth() >= Some(6));
    let weights = code.matrix().column_weights();
    assert!(weights.keys().all(|weight| (2..=3).contains(weight)), "{weights:?}");
    assert!(weights.get(&2).is_none_or(|&count| count <= 48), "{weights:?}");
    assert!(
        low_weight_codewords(&code, 2, Budget::times(0.05).unwrap(), &Silent).unwrap().weight()
            >= 12
    );

    let limits = |design| clopper_pearson(simulate(&search, design, 7, 8000).frame_errors, 8000);
    assert!(limits(&winner).1 < limits(&search.start).0);
}

#[test]
fn only_what_may_vary_changes() {
    for vary in ["labels", "latin", "shifts", "zeros", "labels latin", "labels zeros"] {
        let mut search = small(vary);
        (search.min_girth, search.candidates, search.entrants) = (4, 3, 2);
        let (start, winner) = (&search.start, run(&search).unwrap().winner);
        let is_kept = |name: &str| !vary.contains(name);
        assert!(!is_kept("latin") || winner.square() == start.square(), "{vary}");
        assert!(!is_kept("zeros") || zeros(&winner) == zeros(start), "{vary}");
        for (row, column) in (0..32).map(|block| (block / 8, block % 8)) {
            let (shifts, label) = (&winner.shifts()[row][column], winner.labels()[row][column]);
            if !shifts.is_empty() {
                assert!(!is_kept("shifts") || *shifts == start.shifts()[row][column], "{vary}");
                assert!(!is_kept("labels") || label == start.labels()[row][column], "{vary}");
            }
        }
        // The start has low-weight codewords, which a new square alone need not remove.
        assert!(winner != *start || vary == "latin", "{vary}");
    }
}

#[test]
fn a_k_above_the_starts_is_reached_through_redundant_rows() {
    let mut search = small("labels latin");
    (search.min_girth, search.entrants) = (4, 1);
    search.min_k = search.start.code().unwrap().k() + 1;
    let outcome = run(&search).unwrap();
    let code = outcome.winner.code().unwrap();
    assert!(code.n() - code.matrix().find_rank(&Silent).unwrap() >= search.min_k);
    assert_eq!(code.matrix().column_weights(), [(4, 384)].into());
    assert_eq!(outcome.start_measured, None);
}

#[test]
fn the_seed_fixes_the_outcome_on_any_number_of_threads() {
    let on_threads = |threads, seed| {
        let mut search = small(ALL);
        search.seed = seed;
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| run(&search).unwrap())
    };
    let outcome = on_threads(1, 1);
    assert_eq!(on_threads(3, 1), outcome);
    assert_ne!(on_threads(3, 2).winner, outcome.winner);
}

#[test]
fn the_reported_counts_are_a_plain_run_on_the_fresh_seed() {
    let mut search = small("shifts");
    (search.min_girth, search.stop.frame_errors) = (4, u64::MAX);
    let outcome = run(&search).unwrap();
    let plain = |design| Some(simulate(&search, design, search.fresh_seed(), 5000));
    assert_eq!(outcome.measured, plain(&outcome.winner));
    assert_eq!(outcome.start_measured, plain(&search.start));
}

#[test]
fn a_sum_of_circulants_stays_a_sum() {
    let shifts =
        [[vec![0, 1], vec![0], vec![0], vec![0, 1]], [vec![0], vec![0, 1], vec![0, 1], vec![0]]];
    let base = exponents(&shifts.map(Vec::from), 31).unwrap();
    let (partition, square) = (Partition::diagonal(2, 4), LatinSquare::cyclic(2).unwrap());
    let mut search = small("labels shifts");
    (search.start, search.min_k) = (Design::new(&base, &partition, &square).unwrap(), 124);
    let code = run(&search).unwrap().winner.code().unwrap();
    assert_eq!(code.matrix().column_weights(), [(3, 248)].into());
    assert!(code.matrix().girth() >= Some(6));
}

#[test]
fn a_shape_has_the_length_and_the_least_design_k_that_will_do() {
    for (length, k, rows, columns, order, lift) in [
        (2048, 1024, 8, 16, 4, 32),
        (5184, 3456, 8, 24, 4, 54),
        (512, 256, 4, 8, 4, 16),
        (155, 62, 3, 5, 1, 31),
    ] {
        let design = Design::of_size(length, k).unwrap();
        let shape = (design.shifts().len(), design.shifts()[0].len());
        assert_eq!((shape, design.square().len(), design.lift()), ((rows, columns), order, lift));
    }
}
