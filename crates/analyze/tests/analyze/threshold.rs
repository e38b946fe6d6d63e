use ldpc_splice_analyze::{Budget, Ensemble, EnsembleError, shannon_limit};
use ldpc_splice_base::Silent;
use ldpc_splice_construct::Partition;
use ldpc_splice_matrix::Matrix;

use crate::codes::{protograph, scrambled, shared, small_matrices, spliced};

/// Sigma by density evolution and by the approximation.
fn sigmas(matrix: &Matrix, punctured: &[usize], shortened: &[usize]) -> [f64; 2] {
    let ensemble = Ensemble::new(matrix, punctured, shortened).unwrap();
    [ensemble.awgn_threshold(Budget::default(), &Silent).unwrap(), ensemble.approximate_threshold()]
        .map(|found| found.unwrap().sigma)
}

fn assert_near(found: [f64; 2], expected: f64) {
    assert!(found.iter().all(|sigma| (sigma - expected).abs() < 0.002), "{found:?} for {expected}");
}

fn block(column: usize) -> Vec<usize> {
    (16 * column..16 * column + 16).collect()
}

#[test]
fn regular_ensembles_have_their_published_thresholds() {
    assert_near(sigmas(&protograph(&[&[3, 3]]), &[], &[]), 0.8809);
    assert_near(sigmas(&protograph(&[&[4, 4]]), &[], &[]), 0.8376);
    assert_near(sigmas(&protograph(&[&[3, 3, 3]]), &[], &[]), 0.7082);
    assert_near(sigmas(&protograph(&[&[2; 5], &[2; 5]]), &[], &[]), 0.7481);
}

#[test]
fn a_splice_keeps_the_threshold_of_its_regular_base() {
    assert_near(sigmas(&spliced(8, 64, 4, &Partition::triangle(4, 8)), &[], &[]), 0.8376);
}

#[test]
fn columns_of_weight_2_give_the_threshold_of_the_stability_condition() {
    // With checks of weight 4, errors die out only if 3 exp(-1 / (2 sigma^2)) < 1.
    assert_near(sigmas(&protograph(&[&[2, 2]]), &[], &[]), (0.5 / 3f64.ln()).sqrt());
}

#[test]
fn the_ar4ja_protograph_has_its_published_threshold() {
    // Its columns have weights 1, 2, 3 and 6, and the last is punctured: 0.628 dB at rate 1/2.
    let matrix = protograph(&[&[0, 0, 1, 0, 2], &[1, 1, 0, 1, 3], &[1, 2, 0, 2, 1]]);
    assert_near(sigmas(&matrix, &block(4), &[]), 10f64.powf(-0.628 / 20.0));
    let threshold = Ensemble::new(&matrix, &block(4), &[])
        .unwrap()
        .awgn_threshold(Budget::default(), &Silent)
        .unwrap()
        .unwrap();
    assert!((threshold.ebn0_db(0.5) - 0.628).abs() < 0.01, "{threshold:?}");
}

#[test]
#[ignore = "reads ../shared"]
fn the_lifted_ar4ja_code_has_the_threshold_of_its_protograph() {
    let (matrix, punctured) = shared("matrices/AR4JA_4096_8192.qc");
    assert_near(sigmas(&matrix, &punctured, &[]), 10f64.powf(-0.628 / 20.0));
}

#[test]
fn a_shortened_block_column_is_as_good_as_none() {
    let matrix = protograph(&[&[3, 3, 3]]);
    assert_near(sigmas(&matrix, &[], &block(1)), 0.8809);
    let [half, _] = sigmas(&matrix, &[], &block(1)[..8]);
    assert!(0.72 < half && half < 0.87, "{half}");
}

#[test]
fn a_protograph_is_found_behind_a_scrambled_matrix() {
    let matrix = protograph(&[&[1, 2, 3, 0], &[1, 1, 3, 3]]);
    assert!(Ensemble::new(&scrambled(&matrix), &[], &[]).unwrap().is_protograph());
    assert_near(sigmas(&scrambled(&matrix), &[], &[]), sigmas(&matrix, &[], &[])[0]);
}

#[test]
fn a_matrix_without_structure_stands_for_its_degree_distribution() {
    use rand::{SeedableRng, seq::SliceRandom};
    // Richardson, Shokrollahi and Urbanke's ensemble of rate 1/2 and weights up to 4: sigma = 0.9114.
    let nodes = |table: &[(usize, usize)]| -> Vec<usize> {
        let weights = table.iter().flat_map(|&(weight, count)| vec![weight; count]);
        weights.enumerate().flat_map(|(node, weight)| vec![node; weight]).collect()
    };
    let columns = nodes(&[(2, 21953), (3, 1617), (4, 16430)]);
    let mut rows = nodes(&[(5, 5523), (6, 14477)]);
    rows.shuffle(&mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1));
    let ones: std::collections::BTreeSet<_> = rows.into_iter().zip(columns).collect();
    // One more column of weight 1, as an accumulator has at its end, and an empty one change nothing.
    for (n, stray) in [(40000, None), (40002, Some((0, 40000)))] {
        let matrix = Matrix::from_ones(20000, n, ones.iter().copied().chain(stray)).unwrap();
        let ensemble = Ensemble::new(&matrix, &[], &[]).unwrap();
        assert!(!ensemble.is_protograph());
        let sigma = ensemble.awgn_threshold(Budget::default(), &Silent).unwrap().unwrap().sigma;
        assert!((sigma - 0.9114).abs() < 0.002, "{sigma} for {n} columns");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_approximation_is_within_a_percent_for_an_irregular_standard_code() {
    let (matrix, _) = shared("matrices/WIMAX_288_576.alist");
    let [exact, approximate] = sigmas(&matrix, &[], &[]);
    assert!((approximate / exact - 1.0).abs() < 0.01, "{exact} {approximate}");
}

#[test]
fn no_threshold_beats_the_shannon_limit() {
    for matrix in small_matrices(200).filter(|matrix| matrix.n() > matrix.m()) {
        let rate = 1.0 - matrix.m() as f64 / matrix.n() as f64;
        let threshold = Ensemble::new(&matrix, &[], &[]).unwrap().approximate_threshold().unwrap();
        assert!(threshold.ebn0_db(rate) > shannon_limit(rate).unwrap(), "{matrix:?}");
    }
}

#[test]
fn a_punctured_stopping_set_has_no_threshold() {
    let ensemble = Ensemble::new(&protograph(&[&[3, 3, 3], &[2, 1, 1]]), &block(0), &[]).unwrap();
    assert_eq!(
        (
            ensemble.awgn_threshold(Budget::default(), &Silent).unwrap(),
            ensemble.approximate_threshold()
        ),
        (None, None)
    );
}

#[test]
fn impossible_lists_of_columns_are_refused() {
    let refusal =
        |p: &[usize], s: &[usize]| Ensemble::new(&protograph(&[&[3, 3]]), p, s).unwrap_err();
    assert_eq!(refusal(&[], &[32]), EnsembleError::OutOfRange { column: 32, n: 32 });
    assert_eq!(refusal(&[5], &[5]), EnsembleError::PuncturedAndShortened { column: 5 });
}
