//! Min-sum with a scale or an offset for each iteration, and with self-correction.

use ldpc_splice_decode::{Arithmetic, Rule, Schedule, Settings};
use ldpc_splice_matrix::Matrix;

use crate::support::*;

fn min_sum_decoders(iterations: u32) -> impl Iterator<Item = Settings> {
    decoders(iterations).into_iter().filter(|settings| settings.rule == Rule::MinSum)
}

/// Frames end at different times, so the lanes of a vector are at different iterations.
#[test]
fn kernels_equal_their_twins() {
    for lift in [5, 64, 70] {
        let matrix = random_matrix(4, &[4, 3, 4, 2, 4, 4, 3, 4], lift);
        let frames = noisy_frames(matrix.n(), 2.5, if lift == 5 { 150 } else { 8 });
        for plain_min_sum in min_sum_decoders(9) {
            for (lists, self_corrected) in [(true, false), (false, true), (true, true)] {
                let mut settings = plain_min_sum.clone();
                settings.self_corrected = self_corrected;
                if lists {
                    settings.set_scales(&[0.5, 1.0, 0.625, 0.875]);
                    settings.set_offsets(&[0.0, 0.75, 0.25]);
                }
                assert_kernels_agree(&matrix, &settings, &frames);
            }
        }
    }
}

#[test]
fn each_iteration_takes_its_own_value_and_the_last_serves_the_rest() {
    let matrix = Matrix::from_ones(1, 2, [(0, 0), (0, 1)]).unwrap();
    for (iterations, message) in [(1, 4.0), (2, 7.0), (3, 5.0), (9, 5.0)] {
        for mut settings in min_sum_decoders(iterations) {
            settings.set_scales(&[0.5, 1.0, 0.75]);
            settings.set_offsets(&[0.0, 1.0]);
            for (name, plan) in kernels(&matrix, &settings) {
                assert_eq!(plan.decoder().posteriors(&[0.0, 8.0]).unwrap()[0], message, "{name}");
            }
        }
    }
}

/// On the path 0 - 1 - 2, bit 1 first sends its own +1 to bit 0, and then 1 - 4 = -3.
#[test]
fn a_message_whose_sign_flips_is_erased_for_one_iteration() {
    let matrix = Matrix::from_ones(2, 3, [(0, 0), (0, 1), (1, 1), (1, 2)]).unwrap();
    for (iterations, heard) in [(1, 1.0), (2, 0.0), (3, -3.0)] {
        for mut settings in min_sum_decoders(iterations) {
            (settings.scale, settings.self_corrected) = (None, true);
            for (name, plan) in kernels(&matrix, &settings) {
                let posteriors = plan.decoder().posteriors(&[0.5, 1.0, -4.0]).unwrap();
                assert_eq!(posteriors[0], 0.5 + heard, "{name}");
            }
        }
    }
}

#[test]
fn self_correction_makes_up_most_of_what_min_sum_loses() {
    let matrix = random_matrix(4, &[4; 8], 64);
    let frames = noisy_frames(matrix.n(), 2.5, 300);
    let failures = |self_corrected: bool| {
        let mut settings = settings(Rule::MinSum, Schedule::Flooding, Default::default());
        (settings.scale, settings.self_corrected) = (None, self_corrected);
        let plan = ldpc_splice_decode::Plan::new(&matrix, &settings).unwrap();
        decode(&plan, &frames).iter().filter(|ending| !ending.ones.is_empty()).count()
    };
    let (without, with) = (failures(false), failures(true));
    assert!(without > 40 && 2 * with < without, "{with} against {without}");
}

#[test]
fn values_beyond_the_last_iteration_get_a_warning() {
    let matrix = random_matrix(3, &[3; 6], 7);
    let mut settings = settings(Rule::MinSum, Schedule::Flooding, Arithmetic::F32);
    settings.set_scales(&[0.8; 20]);
    settings.iterations = 20;
    assert!(plain(&matrix, &settings).warnings().is_empty());
    settings.iterations = 10;
    let warning = "`scale` has 20 values, but `iterations` is 10, so the last 10 are never used";
    assert_eq!(plain(&matrix, &settings).warnings(), [warning]);
}

#[test]
fn the_kernels_equal_the_twin_on_frames_of_few_levels_among_others() {
    let matrix = random_matrix(3, &[3; 6], 32);
    let mut frames = noisy_frames(matrix.n(), 3.0, 90);
    for (index, frame) in frames.iter_mut().enumerate().filter(|(index, _)| index % 3 != 2) {
        let level = 0.37 * (1 + index % 11) as f32;
        let size = |llr: f32| if index % 3 == 0 { 1.0 } else { llr.abs().ceil().min(3.0) };
        frame.iter_mut().for_each(|llr| *llr = (level * size(*llr)).copysign(*llr));
    }
    for schedule in [Schedule::Flooding, Schedule::Layered] {
        let mut settings = settings(Rule::MinSum, schedule, Arithmetic::F32);
        (settings.iterations, settings.clip) = (20, Some(9.1));
        assert_kernels_agree(&matrix, &settings, &frames);
        settings.set_scales(&[0.7, 0.8, 0.9]);
        settings.offset = Some(0.1);
        assert_kernels_agree(&matrix, &settings, &frames);
    }
}
