//! Odd weights, extreme noise and ties.

use ldpc_splice_decode::{Error, Plan, Settings};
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

/// This is what lets the all-zero word stand for all others.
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
        for settings in decoders(20) {
            let mut decoder = Plan::new(code.matrix(), &settings).unwrap().decoder();
            let mut expected = decoder.posteriors(&llrs).unwrap();
            (0..code.n()).for_each(|bit| expected[bit] *= f64::from(sign(bit)));
            let found = decoder.posteriors(&turned).unwrap();
            assert_close(&found, &expected, 1e-12, &settings.to_string());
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
