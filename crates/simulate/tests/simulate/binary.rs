//! The BSC and the BEC.

use ldpc_splice_base::{Named, Silent};
use ldpc_splice_construct::gcd;
use ldpc_splice_construct::standards::Nr;
use ldpc_splice_decode::{Arithmetic, Plan, Schedule, Settings};
use ldpc_splice_matrix::{Blueprint, Code, TannerGraph};
use ldpc_splice_simulate::{
    Axis, Codewords, Counts, Demapper, Measurement, Model, Modulation, Simulation,
};

use crate::channel::{assert_binomial, bpsk};
use crate::support::*;

fn binary(model: Model, code: &Code, codewords: Codewords, iterations: u32) -> Simulation {
    over(&link(model, &Modulation::default()), code, codewords, iterations)
}

fn count(simulation: &Simulation, p: f64, frames: u64) -> Counts {
    simulation.task_at(1, point(Axis::P, p)).unwrap().count(0..frames)
}

#[test]
#[allow(deprecated)]
fn bits_are_hit_with_probability_p_and_an_erased_one_is_guessed() {
    for &codewords in Codewords::ALL {
        for (model, wrong) in [(Model::Bsc, 1.0), (Model::Bec, 0.5)] {
            let simulation = binary(model, &uncoded(1003), codewords, 0);
            for p in [1e-4, 0.03, 0.25, 0.4] {
                let errors = count(&simulation, p, 2000).bit_errors;
                assert_binomial(errors, 2_006_000, p * wrong, &format!("{model:?} at {p}"));
            }
        }
    }
    let hard = binary(Model::Bsc, &uncoded(1000), Codewords::Zero, 0);
    assert_binomial(
        hard.task(1, db(0.0).ebn0().unwrap()).count(0..1000).bit_errors,
        1_000_000,
        bpsk(1.0),
        "hard",
    );
    let llrs = hard.task_at(1, point(Axis::P, 0.2)).unwrap().llrs(0);
    assert!(llrs.iter().all(|llr| (llr.abs() - 4f32.ln()).abs() < 1e-6));
}

#[test]
fn a_guess_is_faint_and_right_half_of_the_time() {
    let mut link = link(Model::Bec, &Modulation::default());
    link.demapper = Demapper::Guess;
    for &codewords in Codewords::ALL {
        let simulation = over(&link, &uncoded(1003), codewords, 0);
        assert_binomial(count(&simulation, 0.4, 1000).bit_errors, 1_003_000, 0.2, "guesses");
        let llrs = simulation.task_at(1, point(Axis::P, 1.0)).unwrap().llrs(0);
        assert!(llrs.iter().all(|llr| llr.abs() == 1e-4));
    }
    link.model = Model::Bsc;
    assert!(link.validate().is_err());
}

#[test]
fn each_copy_of_a_bit_is_hit_on_its_own() {
    let thrice = Vec::from_iter((0..1000).chain(0..1000));
    let blueprint = Blueprint::new(uncoded(1000).matrix().clone()).repeat(&thrice).unwrap();
    let code = Code::from_blueprint(blueprint, &Silent).unwrap();
    for (model, due) in [(Model::Bsc, 0.027 + 3.0 * 0.09 * 0.7), (Model::Bec, 0.027 / 2.0)] {
        let errors = count(&binary(model, &code, Codewords::Random, 0), 0.3, 500).bit_errors;
        assert_binomial(errors, 500_000, due, "three copies");
    }
}

#[test]
fn a_perfect_channel_makes_no_error_and_a_useless_one_leaves_a_coin_toss() {
    let code = tanner_code();
    for (decoder, &codewords) in decoders(5).iter().zip(Codewords::ALL.iter().cycle()) {
        for (model, useless) in [(Model::Bsc, 0.5), (Model::Bec, 1.0)] {
            let (link, mut channel) = (link(model, &Modulation::default()), Measurement::default());
            channel.codewords = codewords;
            let simulation = Simulation::over(&link, &code, &channel, decoder).unwrap();
            let perfect = count(&simulation, 0.0, 300);
            assert_eq!((perfect.bit_errors, perfect.iterations), (0, 0), "{decoder}");
            let useless = count(&simulation, useless, 300);
            assert_eq!(useless.frame_errors, 300, "{decoder}");
            assert_binomial(useless.bit_errors, 300 * 64, 0.5, &decoder.to_string());
        }
    }
}

/// Fills in each bit that is the only erased one of a check, until there is none.
fn peel(graph: &TannerGraph, checks: usize, mut erased: Vec<bool>) -> Vec<bool> {
    let mut unknown = vec![0; checks];
    let checks_of = |bit: usize| graph.checks_of(bit).iter().map(|&check| check as usize);
    (0..erased.len()).filter(|&bit| erased[bit]).flat_map(checks_of).for_each(|c| unknown[c] += 1);
    loop {
        let before = erased.clone();
        for bit in (0..before.len()).filter(|&bit| before[bit]) {
            if checks_of(bit).any(|check| unknown[check] == 1) {
                erased[bit] = false;
                checks_of(bit).for_each(|check| unknown[check] -= 1);
            }
        }
        if erased == before {
            return erased;
        }
    }
}

#[test]
fn sum_product_on_the_bec_leaves_the_bits_that_peeling_leaves() {
    let regular = Code::new(gcd(3, 6, 401).unwrap(), &[], &[]).unwrap();
    let nr = Nr::new(500, 1000, None, 0).unwrap().blueprint().unwrap();
    let nr = Code::from_blueprint(nr, &Silent).unwrap();
    for code in [tanner_code(), regular, nr] {
        let (graph, checks) = (TannerGraph::new(code.matrix()), code.matrix().m());
        let simulation = binary(Model::Bec, &code, Codewords::Random, 0);
        let task = |p| simulation.task_at(1, point(Axis::P, p)).unwrap();
        for (schedule, arithmetic, frames) in [
            (Schedule::Flooding, Arithmetic::F32, 40),
            (Schedule::Layered, Arithmetic::F32, 40),
            (Schedule::Flooding, Arithmetic::F64, 2),
        ] {
            let mut settings = Settings::default();
            (settings.schedule, settings.arithmetic) = (schedule, arithmetic);
            settings.iterations = 300;
            let (mut decoder, mut stuck) = (Plan::for_code(&code, &settings).unwrap().decoder(), 0);
            for llrs in (0..frames).map(|frame| task(0.5 - 0.005 * frame as f64).llrs(frame)) {
                let due = peel(&graph, checks, llrs.iter().map(|&llr| llr == 0.0).collect());
                let left = decoder.posteriors(&llrs).unwrap().into_iter().map(|llr| llr == 0.0);
                assert!(left.eq(due.iter().copied()), "{settings} on {} bits", code.n());
                stuck += u64::from(due.contains(&true));
            }
            assert!(frames < 40 || (1..frames).contains(&stuck), "{stuck} of {} bits", code.n());
        }
    }
}
