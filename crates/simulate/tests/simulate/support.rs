//! Codes, decoders and runs for the tests.

use std::num::NonZeroUsize;

use ldpc_splice_base::{Named, Silent};
use ldpc_splice_construct::tanner;
use ldpc_splice_decode::{Arithmetic, Rule, Schedule, Settings};
use ldpc_splice_matrix::{Code, Matrix};
use ldpc_splice_simulate::{
    Axis, Codewords, Link, Measurement, Model, Modulation, Point, Runner, Scheme, Simulation, Stop,
    Store, Tally, Task,
};

pub(crate) fn db(db: f64) -> Point {
    point(Axis::EbN0, db)
}

pub(crate) fn tanner_code() -> Code {
    Code::new(tanner(3, 5, 31).unwrap(), &[], &[]).unwrap()
}

/// Tanner's (155, 64) code under the paper's decoder. One frame in eight fails at 2 dB.
pub(crate) fn small() -> Simulation {
    Simulation::new(&tanner_code(), &Measurement::default(), &Settings::default()).unwrap()
}

/// Every rule, schedule and arithmetic that go together.
pub(crate) fn decoders(iterations: u32) -> Vec<Settings> {
    use Arithmetic::{F32, F64, I8, I16};
    let sum_product = [F32, F64].map(|arithmetic| (Rule::SumProduct, arithmetic));
    let min_sum = [F32, F64, I16, I8].map(|arithmetic| (Rule::MinSum, arithmetic));
    let mut all = Vec::new();
    for schedule in [Schedule::Flooding, Schedule::Layered] {
        for (rule, arithmetic) in sum_product.into_iter().chain(min_sum) {
            let mut settings = Settings::default();
            (settings.rule, settings.schedule, settings.arithmetic) = (rule, schedule, arithmetic);
            settings.scale = (rule == Rule::MinSum).then_some(0.75);
            settings.iterations = iterations;
            all.push(settings);
        }
    }
    all
}

pub(crate) fn stop(frame_errors: u64, max_frames: u64) -> Stop {
    let mut stop = Stop::default();
    (stop.frame_errors, stop.max_frames) = (frame_errors, max_frames);
    stop
}

pub(crate) fn run_on(threads: usize, task: &Task, stop: &Stop, store: &mut Store) -> Tally {
    let runner = Runner::new(NonZeroUsize::new(threads)).unwrap();
    runner.count(task, stop, store, &Silent).unwrap()
}

pub(crate) fn run(task: &Task, stop: &Stop, store: &mut Store) -> Tally {
    run_on(2, task, stop, store)
}

pub(crate) fn point(axis: Axis, value: f64) -> Point {
    Point::new(axis, value).unwrap()
}

/// So many bits under no check.
pub(crate) fn uncoded(bits: usize) -> Code {
    Code::new(Matrix::from_ones(1, bits, []).unwrap(), &[], &[]).unwrap()
}

/// Every named modulation, and four points of which no two are alike.
pub(crate) fn modulations() -> Vec<Modulation> {
    let named = |&scheme| Modulation::new(scheme, (scheme == Scheme::Apsk16).then_some(2.6));
    let own = Modulation::from_points(&[[0.0, 0.0], [3.0, 0.5], [-1.0, 1.5], [-1.0, -2.5]]);
    Scheme::ALL.iter().map(named).chain([own]).map(Result::unwrap).collect()
}

pub(crate) fn link(model: Model, modulation: &Modulation) -> Link {
    let mut link = Link::default();
    (link.model, link.modulation) = (model, modulation.clone());
    link
}

pub(crate) fn over(link: &Link, code: &Code, codewords: Codewords, iterations: u32) -> Simulation {
    let (mut channel, mut decoder) = (Measurement::default(), Settings::default());
    (channel.codewords, decoder.iterations) = (codewords, iterations);
    Simulation::over(link, code, &channel, &decoder).unwrap()
}
