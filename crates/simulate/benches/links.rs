//! The whole chain of 5G NR (8000, 4000) under sum-product, on each link, in its waterfall.
//!
//! `cargo bench -p ldpc-splice-simulate --bench links [-- ROUNDS]` runs the links in turn, round after
//! round on one thread, and gives each one's edge updates in a second over those of BPSK. A round is
//! timed by the thread's own CPU time where the system tells it, and else by the clock.

use std::time::Instant;

use ldpc_splice_base::Silent;
use ldpc_splice_construct::standards::Nr;
use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{
    Axis, Codewords, Counts, Demapper, Link, Measurement, Model, Modulation, Point, Scheme,
    Simulation,
};

const FRAMES: u64 = 200;

/// Each link with a point at which some frames in a hundred fail. The first is the yardstick.
const LINKS: [(Model, Scheme, Demapper, Codewords, f64); 11] = [
    (Model::Awgn, Scheme::Bpsk, Demapper::Exact, Codewords::Zero, 1.2),
    (Model::Awgn, Scheme::Qpsk, Demapper::Exact, Codewords::Zero, 1.2),
    (Model::Awgn, Scheme::Psk8, Demapper::Exact, Codewords::Zero, 2.5),
    (Model::Awgn, Scheme::Qam16, Demapper::Exact, Codewords::Zero, 3.4),
    (Model::Awgn, Scheme::Qam64, Demapper::Exact, Codewords::Zero, 6.0),
    (Model::Awgn, Scheme::Qam64, Demapper::MaxLog, Codewords::Zero, 6.0),
    (Model::Awgn, Scheme::Qam64, Demapper::Exact, Codewords::Random, 6.0),
    (Model::Awgn, Scheme::Qam256, Demapper::Exact, Codewords::Zero, 8.8),
    (Model::Rayleigh, Scheme::Qam64, Demapper::Exact, Codewords::Zero, 8.0),
    (Model::Bsc, Scheme::Bpsk, Demapper::Exact, Codewords::Zero, 0.085),
    (Model::Bec, Scheme::Bpsk, Demapper::Exact, Codewords::Zero, 0.41),
];

/// The seconds that `work` takes.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let on_cpu = || {
        // Linux brings the count up to date when the thread gives way.
        std::thread::yield_now();
        let text = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
        text.split(' ').next()?.parse::<f64>().ok().filter(|&nanoseconds| nanoseconds > 0.0)
    };
    let (before, clock) = (on_cpu(), Instant::now());
    let (result, passed) = (work(), clock.elapsed());
    (result, before.zip(on_cpu()).map_or(passed.as_secs_f64(), |(from, to)| (to - from) * 1e-9))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rounds: u64 = std::env::args().find_map(|word| word.parse().ok()).unwrap_or(15).max(1);
    let code = Code::from_blueprint(Nr::new(4000, 8000, None, 0)?.blueprint()?, &Silent)?;
    let mut decoder = Settings::default();
    decoder.iterations = 20;
    let mut runs = Vec::new();
    for (model, scheme, demapper, codewords, value) in LINKS {
        let (mut link, mut channel) = (Link::default(), Measurement::default());
        (link.model, link.modulation) = (model, Modulation::new(scheme, None)?);
        (link.demapper, channel.codewords) = (demapper, codewords);
        let point = Point::new(if model.is_modulated() { Axis::EbN0 } else { Axis::P }, value)?;
        let name = format!("{link}, {demapper:?}, {codewords:?}, {point}");
        let simulation = Simulation::over(&link, &code, &channel, &decoder)?;
        runs.push((name, simulation, point, Counts::default(), Vec::new()));
    }
    for round in 0..rounds {
        let mut yardstick = None;
        for (_, simulation, point, total, ratios) in &mut runs {
            let task = simulation.task_at(1, *point)?;
            let (counts, seconds) = timed(|| task.count(round * FRAMES..(round + 1) * FRAMES));
            let speed = counts.iterations as f64 / seconds;
            ratios.push(speed / *yardstick.get_or_insert(speed));
            *total += counts;
        }
    }
    println!("{:<56} {:>6} {:>10}  edge updates over BPSK's", "link", "FER", "iterations");
    for (name, _, _, total, mut ratios) in runs {
        ratios.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 2, 3].map(|quartile| ratios[quartile * ratios.len() / 4]);
        let [fer, iterations] =
            [total.frame_errors, total.iterations].map(|count| count as f64 / total.frames as f64);
        println!(
            "{name:<56} {fer:6.3} {iterations:10.1}  {median:.2} (quartiles {low:.2}, {high:.2})"
        );
    }
    Ok(())
}
