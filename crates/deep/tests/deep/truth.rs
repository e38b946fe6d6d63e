//! The estimates against what is known without them.

use ldpc_splice_analyze::{Budget, trapping_sets};
use ldpc_splice_base::Silent;
use ldpc_splice_construct::gcd;
use ldpc_splice_construct::standards::Nr;
use ldpc_splice_decode::{Arithmetic, Rule, Schedule, Settings};
use ldpc_splice_deep::{Doubt, Estimate};
use ldpc_splice_matrix::{Blueprint, Code, Matrix};
use ldpc_splice_simulate::{EbN0, ErrorsOn, Measurement, Simulation, clopper_pearson};

use crate::support::*;

fn assert_overlaps(estimate: &Estimate, errors: u64, frames: u64) {
    let (low, high) = clopper_pearson(errors, frames);
    assert!(errors >= 50 && estimate.fer_high < 4.0 * estimate.fer_low, "{errors}: {estimate:?}");
    assert!(estimate.fer_low < high && low < estimate.fer_high, "{low} {high}: {estimate:?}");
}

/// The closed form is that of a decoder without a clip, so the second code needs a wider one.
#[test]
fn repetition_codes_match_their_closed_form_at_1e_15() {
    let (mut on_all, mut unclipped) = (Measurement::default(), Settings::default());
    on_all.errors_on = ErrorsOn::Codeword;
    (unclipped.arithmetic, unclipped.clip) = (Arithmetic::F64, Some(500.0));
    for (k, length, db, decoder) in [(1, 3, 15.0, Settings::default()), (20, 4, 15.4, unclipped)] {
        let link =
            |check: usize| (0..2).map(move |end| (check, check + check / (length - 1) + end));
        let ones = (0..k * (length - 1)).flat_map(link);
        let matrix = Matrix::from_ones(k * (length - 1), k * length, ones).unwrap();
        let code = Code::new(matrix, &[], &[]).unwrap();
        let simulation = Simulation::new(&code, &on_all, &decoder).unwrap();
        let estimate = &whole(&deep(&simulation, &[db], 0.3)).estimates[0];

        let one = 0.5 * libm::erfc(10f64.powf(db / 20.0));
        let exact = k as f64 * one;
        assert!((5e-16..2e-15).contains(&exact), "{exact:e}");
        assert!(estimate.is_settled() && (estimate.fer / exact).ln().abs() < 1.3f64.ln());
        assert!((estimate.ber / one).ln().abs() < 1.3f64.ln(), "{estimate:?}");
        assert_eq!(
            (estimate.causes[0].class, estimate.causes[0].sets),
            (Some((length, 0)), k as u64)
        );
    }
}

#[test]
fn tanners_code_meets_a_plain_run_of_half_a_billion_frames() {
    let simulation = on_all_bits(&tanner_code());
    let estimate = &whole(&deep(&simulation, &[6.0], 0.3)).estimates[0];
    assert_overlaps(estimate, 150, 489_667_040);
    assert_eq!(estimate.causes[0].class, Some((8, 2)));
    let shares: f64 = estimate.causes.iter().map(|cause| cause.share).sum();
    assert!((shares - 1.0).abs() < 1e-9);
}

#[test]
fn tanners_code_has_its_published_trapping_sets() {
    let (code, decoder) = (tanner_code(), Settings::default());
    let classes = trapping_sets(&code, &decoder, 1, Budget::default(), &Silent).unwrap();
    let count = |a, b| classes.iter().find(|c| (c.bits, c.checks) == (a, b)).map(|c| c.count);
    assert_eq!((count(8, 2), count(5, 3)), (Some(465), Some(155)));
}

/// Each breaks the symmetry of the circulants in its own way.
#[test]
fn codes_that_puncture_shorten_and_repeat_meet_plain_simulation_under_any_decoder() {
    let uneven = Blueprint::new(gcd(3, 6, 17).unwrap()).shorten(&[0, 1, 2, 20]).unwrap();
    let uneven = uneven.puncture(&[40, 41, 90]).unwrap().repeat(&[60, 61, 62, 60]).unwrap();
    let mut fixed = Settings::default();
    fixed.change_kind(Rule::MinSum, Arithmetic::I8);
    (fixed.schedule, fixed.scale, fixed.iterations) = (Schedule::Layered, Some(0.75), 10);
    let nr = Nr::new(40, 100, None, 0).unwrap().blueprint().unwrap();
    for (blueprint, decoder, db) in [(uneven, fixed, 5.0), (nr, Settings::default(), 4.25)] {
        let code = Code::from_blueprint(blueprint, &Silent).unwrap();
        let simulation = Simulation::new(&code, &Measurement::default(), &decoder).unwrap();
        let estimate = &whole(&deep(&simulation, &[db], 0.3)).estimates[0];
        let plain =
            simulation.task_at(1, EbN0::from_db(db).unwrap().into()).unwrap().count(0..500_000);
        assert!(plain.frame_errors < 500, "too easy: {plain:?}");
        assert_overlaps(estimate, plain.frame_errors, plain.frames);
    }
}

#[test]
fn far_too_little_effort_is_not_settled() {
    let simulation = on_all_bits(&Code::new(gcd(4, 8, 64).unwrap(), &[], &[]).unwrap());
    let estimate = &whole(&deep(&simulation, &[5.0], 0.01)).estimates[0];
    assert!(!estimate.is_settled() && !estimate.doubts.contains(&Doubt::MissingShards));
}

/// No check can outvote a bit of weight 1 whose own LLR is below the clip.
#[test]
fn the_floor_that_the_clip_sets_is_found() {
    let matrix = Matrix::from_ones(2, 3, [(0, 0), (0, 1), (1, 1), (1, 2)]).unwrap();
    let simulation = on_all_bits(&Code::new(matrix, &[], &[]).unwrap());
    for estimate in whole(&deep(&simulation, &[16.0, 17.0], 0.3)).estimates {
        let mean = 4.0 / 3.0 * 10f64.powf(estimate.ebn0_db / 10.0);
        let two_ends = libm::erfc((mean + 34.0) / (2.0 * mean.sqrt()));
        assert!((estimate.fer / two_ends).ln().abs() < 1.3f64.ln(), "{two_ends:e}: {estimate:?}");
    }
}
