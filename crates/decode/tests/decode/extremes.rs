//! Odd weights, extreme noise and ties.

use ldpc_splice_decode::Schedule::{Flooding, Layered};
use ldpc_splice_decode::{Arithmetic, Error, Plan, Rule, Settings};
use ldpc_splice_matrix::{Code, Matrix};
use rand::RngExt;

use crate::support::*;

#[test]
fn a_column_of_weight_30_and_a_check_of_weight_300_decode_as_the_reference_does() {
    let heavy_column = random_matrix(30, &[[30, 0, 1].as_slice(), &[3; 40]].concat(), 16);
    let heavy_check = random_matrix(2, &[2; 300], 16);
    for (matrix, ebn0_db) in [(&heavy_column, 3.0), (&heavy_check, -20.0), (&heavy_check, 8.0)] {
        for settings in decoders(4) {
            assert_kernels_agree(matrix, &settings, &noisy_frames(matrix.n(), ebn0_db, 2));
        }
    }
}

#[test]
fn a_matrix_without_ones_leaves_the_channel_as_it_is() {
    let matrix = Matrix::from_ones(2, 70, []).unwrap();
    for settings in decoders(4) {
        assert_kernels_agree(&matrix, &settings, &noisy_frames(70, 0.0, 3));
    }
}

#[test]
fn all_stays_finite_in_extreme_noise_and_over_10000_iterations() {
    let matrix = random_matrix(6, &[2, 3, 6, 4, 3, 1, 5, 3, 3, 3], 9);
    for ebn0_db in [-20.0, 1.0, 60.0] {
        let mut llrs = noisy_frames(matrix.n(), ebn0_db, 1).remove(0);
        // Certainties that contradict each other.
        (llrs[0], llrs[20], llrs[40]) = (f32::NEG_INFINITY, f32::MAX, -llrs[40]);
        for settings in decoders(10_000) {
            let posteriors = Plan::new(&matrix, &settings).unwrap().decoder().posteriors(&llrs);
            assert!(posteriors.unwrap().iter().all(|llr| llr.is_finite()), "{settings}");
        }
    }
}

#[test]
fn every_check_is_tested() {
    for lift in [7, 8, 9, 16, 17, 31, 32, 33, 63, 64, 65] {
        let matrix = random_matrix(2, &[1; 6], lift);
        let one_wrong = |bit| (0..matrix.n()).map(|j| if j == bit { -9.0 } else { 9.0 }).collect();
        let frames: Vec<Vec<f32>> = (0..matrix.n()).map(one_wrong).collect();
        for (name, plan) in decoders(0).iter().flat_map(|settings| kernels(&matrix, settings)) {
            for (bit, ending) in decode(&plan, &frames).into_iter().enumerate() {
                assert_eq!((ending.ones, ending.is_codeword), (vec![bit], false), "{name}");
            }
        }
    }
}

/// Messages at and near the clip, of both signs, take each sum of a check to the ends of its range.
#[test]
fn saturated_nodes_of_every_weight_send_what_the_reference_does() {
    let mut random = generator(2);
    for weight in (1..=30).chain([300, 2000]) {
        let check = Matrix::from_ones(1, weight, (0..weight).map(|bit| (0, bit))).unwrap();
        let spokes = (0..weight).flat_map(|row| [(row, row), (row, weight)]);
        let star = Matrix::from_ones(weight, weight + 1, spokes).unwrap();
        for (matrix, schedule) in [(&check, Flooding), (&check, Layered), (&star, Flooding)] {
            let mut settings = settings(Rule::SumProduct, schedule, Arithmetic::F32);
            settings.iterations = 2;
            let mut kernel = Plan::new(matrix, &settings).unwrap().decoder();
            let mut twin = plain(matrix, &settings).decoder();
            for trial in 0..if weight > 30 { 6 } else { 60 } {
                let (ones, least) = ([0.0, 0.5, 1.0][trial % 3], [0.0, 33.0][trial % 2]);
                let mut llr = |_| {
                    random.random_range(least..60.0)
                        * if random.random_bool(ones) { -1.0 } else { 1.0 }
                };
                let llrs: Vec<f32> = (0..matrix.n()).map(&mut llr).collect();
                let [found, expected] =
                    [&mut kernel, &mut twin].map(|d| d.posteriors(&llrs).unwrap());
                assert_close(&found, &expected, 1e-4, &format!("weight {weight}, trial {trial}"));
            }
        }
    }
}

/// Else the rounding, not a fair bit, would decide a punctured bit that is never recovered.
#[test]
fn a_check_with_two_erasures_says_exactly_nothing() {
    let mut random = generator(3);
    for weight in 2..=22 {
        let matrix = Matrix::from_ones(1, weight, (0..weight).map(|bit| (0, bit))).unwrap();
        for settings in decoders(1) {
            let mut decoder = Plan::new(&matrix, &settings).unwrap().decoder();
            for _ in 0..100 {
                let mut llrs: Vec<f32> =
                    (0..weight).map(|_| random.random_range(-9.0..9.0)).collect();
                let erased = rand::seq::index::sample(&mut random, weight, 2);
                erased.iter().for_each(|bit| llrs[bit] = 0.0);
                let posteriors = decoder.posteriors(&llrs).unwrap();
                assert!(erased.iter().all(|bit| posteriors[bit] == 0.0), "{settings}: {llrs:?}");
            }
        }
    }
}

#[test]
fn ties_are_decided_by_fair_bits() {
    for lift in [2, 67] {
        let matrix = random_matrix(2, &[2; 4], lift);
        let frames = vec![vec![0.0; matrix.n()]; 200];
        for settings in decoders(2) {
            assert_kernels_agree(&matrix, &settings, &frames);
            let endings = decode(&Plan::new(&matrix, &settings).unwrap(), &frames);
            assert!(endings == decode(&plain(&matrix, &settings), &frames));
            let ones: usize = endings.iter().map(|ending| ending.ones.len()).sum();
            let bits = (200 * matrix.n()) as f64;
            assert!((ones as f64 - bits / 2.0).abs() < 5.0 * bits.sqrt() / 2.0);
        }
    }
}

/// This is what lets the all-zero word stand for all others. Odds and their inverses round
/// differently, so sum-product gets too few iterations for the rounding to grow.
#[test]
fn adding_a_codeword_only_turns_the_signs_of_its_bits() {
    let code = Code::new(random_matrix(6, &[2, 3, 6, 4, 3, 1, 5, 3, 3, 3], 40), &[], &[]).unwrap();
    let mut random = generator(1);
    let message: Vec<u8> = (0..code.k()).map(|_| random.random_range(0..2)).collect();
    let mut word = vec![0; code.n()];
    code.encoder().encode(&message, &mut word);
    let sign = |bit: usize| 1.0 - 2.0 * f32::from(word[bit]);
    for ebn0_db in [0.0, 3.0, 12.0] {
        let mut llrs = noisy_frames(code.n(), ebn0_db, 1).remove(0);
        llrs[80..120].fill(0.0);
        let turned: Vec<f32> = (0..code.n()).map(|bit| llrs[bit] * sign(bit)).collect();
        for mut settings in decoders(20) {
            let rounds = settings.rule == Rule::SumProduct;
            settings.iterations = if rounds { 4 } else { 20 };
            let mut decoder = Plan::new(code.matrix(), &settings).unwrap().decoder();
            let mut expected = decoder.posteriors(&llrs).unwrap();
            (0..code.n()).for_each(|bit| expected[bit] *= f64::from(sign(bit)));
            let found = decoder.posteriors(&turned).unwrap();
            assert_close(&found, &expected, if rounds { 2e-5 } else { 0.0 }, &settings.to_string());
        }
    }
}

#[test]
fn a_frame_of_the_wrong_length_or_with_nan_is_refused() {
    let matrix = random_matrix(1, &[1; 3], 1);
    let mut decoder = Plan::new(&matrix, &Settings::default()).unwrap().decoder();
    assert_eq!(decoder.decode(&[1.0]), Err(Error::Length { given: 1, n: 3 }));
    assert_eq!(decoder.decode(&[1.0, f32::NAN, 1.0]), Err(Error::NotANumber { bit: 1 }));
}
