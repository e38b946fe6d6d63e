//! How often the limits of the BER hold, on real decoders.

use std::num::NonZeroUsize;

use ldpc_splice_base::Silent;
use ldpc_splice_construct::{gcd, tanner};
use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::{Code, Matrix};
use ldpc_splice_report::Row;
use ldpc_splice_simulate::{Counts, EbN0, Measurement, Runner, Shard, Simulation, Stop, Store};

/// The share of runs of 100 frame errors whose limits hold the BER of all these runs together.
fn coverage(matrix: Matrix, db: f64, runs: u64) -> f64 {
    let (code, channel) = (Code::new(matrix, &[], &[]).unwrap(), Measurement::default());
    let mut settings = Settings::default();
    settings.iterations = 20;
    let simulation = Simulation::new(&code, &channel, &settings).unwrap();
    let (runner, ebn0) = (Runner::new(NonZeroUsize::new(1)).unwrap(), EbN0::from_db(db).unwrap());
    let run = |seed| {
        let (task, mut store) =
            (simulation.task_at(seed, ebn0.into()).unwrap(), Store::in_memory(Shard::WHOLE));
        runner.count(&task, &Stop::default(), &mut store, &Silent).unwrap()
    };
    let tallies: Vec<_> = (1..=runs).map(run).collect();
    let all: Counts = tallies.iter().map(|tally| tally.counts).sum();
    let ber = all.bit_errors as f64 / (all.frames as f64 * code.k() as f64);
    let holds = |tally| {
        let mut row = Row::of_task("", &simulation, 1, ebn0.into()).unwrap();
        row.set_tally(tally);
        row.ber_limits.is_some_and(|(low, high)| (low..=high).contains(&ber))
    };
    let share = tallies.iter().filter(|&tally| holds(tally)).count() as f64 / runs as f64;
    let [fer, undetected] =
        [all.frame_errors, all.undetected].map(|n| n as f64 / all.frames as f64);
    println!("n = {}, {db} dB, FER {fer:.2e} ({undetected:.2e} undetected): {share:.3}", code.n());
    share
}

#[test]
fn the_limits_hold_in_a_waterfall_and_where_every_frame_fails() {
    for db in [2.0, -3.0] {
        assert!((0.92..=0.99).contains(&coverage(tanner(3, 5, 31).unwrap(), db, 600)));
    }
}

/// Most failures of this code are a few bits of a light codeword, and some are large.
#[test]
fn the_limits_hold_where_a_floor_begins() {
    assert!(coverage(gcd(3, 6, 30).unwrap(), 3.0, 150) >= 0.9);
}
