//! Min-sum in floating point on the BSC, where sums tie exactly.

use ldpc_splice_base::Silent;
use ldpc_splice_decode::{Arithmetic, Rule, Schedule, Settings};
use ldpc_splice_matrix::{Blueprint, Code, Matrix};
use ldpc_splice_simulate::{Axis, Codewords, Demapper, Measurement, Model, Modulation, Simulation};

use crate::channel::assert_binomial;
use crate::support::*;

fn min_sum(arithmetic: Arithmetic) -> Settings {
    let mut settings = Settings::default();
    (settings.rule, settings.arithmetic) = (Rule::MinSum, arithmetic);
    settings
}

fn on(model: Model, code: &Code, decoder: &Settings) -> Simulation {
    let link = link(model, &Modulation::default());
    Simulation::over(&link, code, &Measurement::default(), decoder).unwrap()
}

fn errors(simulation: &Simulation, p: f64, frames: u64) -> u64 {
    simulation.task_at(1, point(Axis::P, p)).unwrap().count(0..frames).frame_errors
}

/// Two counts of equally many frames differ by at most 4.5 deviations, if their rates are equal.
fn assert_alike(a: u64, b: u64, what: &str) {
    assert!(a.abs_diff(b) as f64 <= 4.5 * ((a + b) as f64).sqrt(), "{what}: {a} and {b} errors");
}

#[test]
fn f32_and_f64_have_the_error_rate_of_i16_at_fifty_values_of_p() {
    let [in_i16, in_f32, in_f64] = [Arithmetic::I16, Arithmetic::F32, Arithmetic::F64]
        .map(|arithmetic| on(Model::Bsc, &tanner_code(), &min_sum(arithmetic)));
    for p in (0..50).map(|index| 0.03 + 1e-4 * f64::from(index)) {
        let due = errors(&in_i16, p, 4000);
        assert!(due > 50, "too few errors to tell a factor of 3");
        assert_alike(errors(&in_f32, p, 4000), due, &format!("f32 at {p}"));
        assert_alike(errors(&in_f64, p, 2000), errors(&in_i16, p, 2000), &format!("f64 at {p}"));
    }
}

#[test]
fn so_has_f32_with_a_clip_a_scale_or_an_offset_that_is_no_binary_fraction() {
    let changes: [fn(&mut Settings); 4] = [
        |settings| settings.clip = Some(20.3),
        |settings| settings.scale = Some(0.99),
        |settings| settings.offset = Some(0.03),
        |settings| (settings.schedule, settings.clip) = (Schedule::Layered, Some(20.3)),
    ];
    for change in changes {
        let [fixed, float] = [Arithmetic::I16, Arithmetic::F32].map(|arithmetic| {
            let mut settings = min_sum(arithmetic);
            change(&mut settings);
            (on(Model::Bsc, &tanner_code(), &settings), settings)
        });
        for p in [0.03, 0.0301, 0.0302, 0.04] {
            let (found, due) = (errors(&float.0, p, 20_000), errors(&fixed.0, p, 20_000));
            assert_alike(found, due, &format!("{} at {p}", float.1));
        }
    }
}

/// Two bits that are equal, and each sent three times.
fn sixfold() -> Code {
    let matrix = Matrix::from_ones(1, 2, [(0, 0), (0, 1)]).unwrap();
    Code::from_blueprint(Blueprint::new(matrix).repeat(&[0, 0, 1, 1]).unwrap(), &Silent).unwrap()
}

/// Of a repetition code of length 6, with half of the ties.
fn sixfold_fer(p: f64) -> f64 {
    let term = |count: f64, wrong: i32| count * p.powi(wrong) * (1.0 - p).powi(6 - wrong);
    term(10.0, 3) + term(15.0, 4) + term(6.0, 5) + term(1.0, 6)
}

#[test]
fn copies_of_a_bit_tie_exactly() {
    for arithmetic in [Arithmetic::F32, Arithmetic::F64] {
        let simulation = on(Model::Bsc, &sixfold(), &min_sum(arithmetic));
        for p in [0.2, 0.21, 0.22, 0.23, 0.3] {
            assert_binomial(errors(&simulation, p, 20_000), 20_000, sixfold_fer(p), "six copies");
        }
    }
}

#[test]
fn sum_product_asks_for_random_words_where_its_rounding_breaks_ties() {
    let (bsc, mut channel) = (link(Model::Bsc, &Modulation::default()), Measurement::default());
    let with = |channel: &Measurement, code: &Code| {
        Simulation::over(&bsc, code, channel, &Settings::default()).unwrap()
    };
    assert_eq!(with(&channel, &sixfold()).warnings().len(), 1);
    assert!(with(&channel, &tanner_code()).warnings().is_empty());
    channel.codewords = Codewords::Random;
    let simulation = with(&channel, &sixfold());
    assert!(simulation.warnings().is_empty());
    for p in [0.2, 0.21, 0.22, 0.23, 0.3] {
        assert_binomial(errors(&simulation, p, 20_000), 20_000, sixfold_fer(p), "random words");
    }
}

#[test]
fn only_tasks_whose_sums_were_rounded_have_a_new_numerics_version() {
    let version = |model, settings: &Settings| on(model, &tanner_code(), settings).numerics();
    let mut scaled = min_sum(Arithmetic::F64);
    scaled.scale = Some(0.8);
    assert_eq!(version(Model::Bsc, &min_sum(Arithmetic::F32)), 5);
    assert_eq!(version(Model::Bsc, &scaled), 5);
    assert_eq!(on(Model::Bsc, &sixfold(), &min_sum(Arithmetic::F64)).numerics(), 5);
    for settings in [min_sum(Arithmetic::F64), min_sum(Arithmetic::I16), Settings::default()] {
        assert_eq!(version(Model::Bsc, &settings), 1, "{settings}");
    }
    for model in [Model::Awgn, Model::Rayleigh, Model::Bec] {
        assert_eq!(version(model, &min_sum(Arithmetic::F32)), 1, "{model:?}");
    }
    let mut guesses = link(Model::Bec, &Modulation::default());
    guesses.demapper = Demapper::Guess;
    let decoder = min_sum(Arithmetic::F32);
    let simulation = Simulation::over(&guesses, &tanner_code(), &Measurement::default(), &decoder);
    assert_eq!(simulation.unwrap().numerics(), 5);
}
