//! One seed gives one set of counts.

use std::collections::BTreeMap;

use ldpc_splice_construct::gcd;
use ldpc_splice_matrix::{Code, Matrix};
use ldpc_splice_simulate::{
    Codewords, Ended, Measurement, NUMERICS, Noise, Shard, Simulation, Store,
};

use crate::support::*;

/// If this fails, the rounding or the draws have changed: raise the numerics version of the tasks
/// that differ, put the new checksum here, and regenerate `results/`.
#[test]
fn each_numerics_version_has_its_checksum() {
    let mut hashers: BTreeMap<u32, crc32fast::Hasher> = BTreeMap::new();
    let plain =
        (0..200).flat_map(|bit| (0..1 + bit % 7).map(move |k| ((bit * 3 + k * 17) % 80, bit)));
    let matrices = [gcd(4, 8, 64).unwrap(), gcd(3, 14, 67).unwrap()];
    for matrix in matrices.into_iter().chain([Matrix::from_ones(80, 200, plain).unwrap()]) {
        let code = Code::new(matrix, &[5], &[]).unwrap();
        for decoder in decoders(30) {
            let mut channel = Measurement::default();
            if decoder.scale.is_some() {
                (channel.codewords, channel.noise) = (Codewords::Random, Noise::Ziggurat);
            }
            let simulation = Simulation::new(&code, &channel, &decoder).unwrap();
            let task = simulation.task_at(7, db(1.0)).unwrap();
            let hasher = hashers.entry(task.numerics()).or_default();
            task.llrs(3).iter().for_each(|llr| hasher.update(&llr.to_le_bytes()));
            let plan = ldpc_splice_decode::Plan::new(code.matrix(), &decoder).unwrap();
            let posteriors = plan.decoder().posteriors(&task.llrs(3)).unwrap();
            posteriors.iter().for_each(|llr| hasher.update(&llr.to_le_bytes()));
            let counts = task.count(0..10);
            hasher.update(&[counts.bit_errors, counts.iterations].map(u64::to_le_bytes).concat());
        }
    }
    let checksums = hashers.into_iter().map(|(version, hasher)| (version, hasher.finalize()));
    assert_eq!(Vec::from_iter(checksums), [(NUMERICS, 2_034_606_389), (4, 318_799_898)]);
}

#[test]
fn every_decoder_counts_the_same_on_any_threads_and_when_resumed() {
    for decoder in decoders(10) {
        let simulation =
            Simulation::new(&tanner_code(), &Measurement::default(), &decoder).unwrap();
        let task = simulation.task_at(1, db(2.0)).unwrap();
        let mut store = Store::in_memory(Shard::WHOLE);
        run(&task, &stop(17, 1_000_000), &mut store);
        let resumed = run(&task, &stop(53, 1_000_000), &mut store);
        assert_eq!((resumed.counts.frame_errors, resumed.ended), (53, Some(Ended::FrameErrors)));
        assert_eq!(resumed.counts, task.count(0..resumed.counts.frames), "{decoder}");
        assert_eq!(task.count(0..resumed.counts.frames - 1).frame_errors, 52, "{decoder}");
        for threads in [1, 5] {
            let fresh = &mut Store::in_memory(Shard::WHOLE);
            assert_eq!(run_on(threads, &task, &stop(53, 1_000_000), fresh).counts, resumed.counts);
        }
    }
}

#[test]
fn a_failed_frame_can_be_replayed_alone() {
    let simulation = small();
    let task = simulation.task_at(1, db(2.0)).unwrap();
    let failed = task.replay(0..200);
    assert_eq!(failed.len() as u64, task.count(0..200).frame_errors);
    assert!(!failed.is_empty());
    for failure in failed {
        assert_eq!(task.replay(failure.frame..failure.frame + 1), [failure]);
    }
}

#[test]
fn another_seed_or_point_has_other_noise() {
    let simulation = small();
    let signs = |seed, ebn0| -> Vec<bool> {
        simulation.task_at(seed, db(ebn0)).unwrap().llrs(0).iter().map(|&llr| llr < 0.0).collect()
    };
    assert_eq!(signs(1, 1.0 + 7.0 * 0.2), signs(1, 2.4));
    assert_ne!(signs(1, 2.4), signs(2, 2.4));
    assert_ne!(signs(1, 2.4), signs(1, 2.400_001));
}
