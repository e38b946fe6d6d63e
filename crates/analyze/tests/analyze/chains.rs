//! The thresholds of terminated coupled chains, whose decoding is slowest.

use ldpc_splice_analyze::{Budget, Ensemble};
use ldpc_splice_base::Silent;
use ldpc_splice_matrix::{Circulant, Matrix};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::codes::scrambled;

const LIFT: usize = 8;

/// A chain with one check and two columns to a position. `edges[column][d]` of a column's edges go
/// to the check d positions on.
fn chain(edges: [&[usize]; 2], positions: usize) -> Matrix {
    let of_column = |column: usize| {
        edges[column % 2].iter().enumerate().flat_map(move |(ahead, &count)| {
            let row = column / 2 + ahead;
            (0..count).map(move |edge| Circulant {
                row,
                column,
                shift: (edge + row * column) % LIFT,
            })
        })
    };
    let rows = positions + edges[0].len() - 1;
    Matrix::new(rows, 2 * positions, LIFT, (0..2 * positions).flat_map(of_column)).unwrap()
}

fn regular(positions: usize) -> Matrix {
    chain([&[1, 1, 1], &[1, 1, 1]], positions)
}

fn bec_threshold(matrix: &Matrix, punctured: &[usize]) -> f64 {
    Ensemble::new(matrix, punctured, &[])
        .unwrap()
        .erasure_threshold(Budget::default(), &Silent)
        .unwrap()
        .unwrap()
        .p
}

/// The textbook recursion on the BEC, edge by edge and for as long as it takes.
fn decodes(matrix: &Matrix, erased: impl Fn(usize) -> f64) -> bool {
    let edges = matrix.circulants();
    let others = |node: fn(&Circulant) -> usize| -> Vec<Vec<usize>> {
        let beside = |e: usize| {
            (0..edges.len()).filter(move |&f| f != e && node(&edges[f]) == node(&edges[e]))
        };
        (0..edges.len()).map(|e| beside(e).collect()).collect()
    };
    let (in_column, in_row) = (others(|edge| edge.column), others(|edge| edge.row));
    let (mut to_checks, mut to_columns) = (vec![1.0; edges.len()], vec![1.0; edges.len()]);
    let mut before = f64::INFINITY;
    loop {
        for (e, others) in in_column.iter().enumerate() {
            to_checks[e] = others.iter().fold(erased(edges[e].column), |x, &f| x * to_columns[f]);
        }
        for (e, others) in in_row.iter().enumerate() {
            to_columns[e] = 1.0 - others.iter().map(|&f| 1.0 - to_checks[f]).product::<f64>();
        }
        let left: f64 = to_checks.iter().sum();
        if left < 1e-9 || left > before - 1e-12 {
            return left < 1e-9;
        }
        before = left;
    }
}

/// The coupled (3,6) ensemble has 0.48815 on the BEC and sigma 0.948 on AWGN. On the BSC it is near
/// 0.1, where its base has 0.084. The grid of LLRs is good to 1e-3 in sigma.
#[test]
fn a_chain_of_256_positions_has_the_published_thresholds() {
    let ensemble = Ensemble::new(&regular(256), &[], &[]).unwrap();
    let found = ensemble.thresholds(Budget::default(), &Silent).unwrap();
    let (awgn, bec, bsc) = (found.awgn.unwrap(), found.bec.unwrap(), found.bsc.unwrap());
    assert_eq!([awgn.at_most, bec.at_most, bsc.at_most], [None; 3]);
    assert!((bec.p - 0.48815).abs() < 5e-6, "{found:?}");
    assert!((awgn.sigma - 0.948).abs() < 0.002 && (bsc.p - 0.1).abs() < 1e-3, "{found:?}");
    let approximate = ensemble.approximate_threshold().unwrap();
    assert!((approximate.sigma - 0.948).abs() < 0.002, "{approximate:?}");
}

#[test]
fn the_plain_recursion_decodes_just_below_the_threshold_and_stalls_just_above() {
    for edges in
        [[&[2, 1][..], &[1, 2]], [&[2, 2], &[2, 2]], [&[3, 1], &[3, 1]], [&[2, 0, 1], &[1, 1, 1]]]
    {
        let matrix = chain(edges, 20);
        let p = bec_threshold(&matrix, &[]);
        assert!(
            decodes(&matrix, |_| p - 2e-5) && !decodes(&matrix, |_| p + 2e-5),
            "{edges:?}: {p}"
        );
    }
}

/// The waves pass many easier positions before they meet the two weak places.
#[test]
fn a_weak_stretch_far_from_the_ends_sets_the_threshold() {
    let (matrix, weak) = (regular(64), [40, 84]);
    let punctured: Vec<usize> = weak.iter().map(|column| column * LIFT).collect();
    let p = bec_threshold(&matrix, &punctured);
    // One punctured bit in a block column is the same as so many more erasures in it.
    let at = |p: f64| move |j| if weak.contains(&j) { p + (1.0 - p) / LIFT as f64 } else { p };
    assert!(p < 0.487 && decodes(&matrix, at(p - 1e-4)) && !decodes(&matrix, at(p + 1e-4)), "{p}");
}

#[test]
fn a_chain_without_symmetry_keeps_its_protograph_beyond_1024_edges() {
    let edges = [&[2, 0, 1][..], &[1, 1, 1]];
    let long = chain(edges, 256);
    for matrix in [&long, &scrambled(&long)] {
        let ensemble = Ensemble::new(matrix, &[], &[]).unwrap();
        assert!(ensemble.is_protograph() && !ensemble.ignores_coupling());
    }
    let (p, short) = (bec_threshold(&long, &[]), chain(edges, 32));
    assert!(decodes(&short, |_| p - 1e-4) && !decodes(&short, |_| p + 1e-4), "{p}");
}

#[test]
fn a_recursion_that_is_cut_short_gives_bounds_that_hold() {
    let ensemble = Ensemble::new(&regular(64), &[], &[]).unwrap();
    let found = ensemble.thresholds(Budget::times(1e-6).unwrap(), &Silent).unwrap();
    let (awgn, bec) = (found.awgn.unwrap(), found.bec.unwrap());
    assert!((awgn.sigma..awgn.at_most.unwrap()).contains(&0.948), "{found:?}");
    assert!((bec.p..bec.at_most.unwrap()).contains(&0.48815), "{found:?}");
    assert!(found.bsc.unwrap().at_most.is_some());
}

#[test]
fn only_a_long_graph_without_a_protograph_is_said_to_lose_its_coupling() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    // Each column has one check in each of three neighbouring positions.
    for (positions, checks, is_chain) in [(40, 50, true), (1, 2000, false)] {
        let mut ones = Vec::new();
        for column in 0..2 * checks * positions {
            let first = column / (2 * checks);
            ones.extend(
                (first..first + 3).map(|at| (at * checks + rng.random_range(0..checks), column)),
            );
        }
        let matrix = Matrix::from_ones((positions + 2) * checks, 2 * checks * positions, ones);
        let ensemble = Ensemble::new(&matrix.unwrap(), &[], &[]).unwrap();
        assert_eq!((ensemble.is_protograph(), ensemble.ignores_coupling()), (false, is_chain));
    }
}
