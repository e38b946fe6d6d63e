//! What surrounds the decoder: the noise, the stored counts and their merge.

use std::num::NonZeroUsize;

use divan::Bencher;
use divan::counter::ItemsCount;
use ldpc_splice_base::Silent;
use ldpc_splice_decode::Settings;
use ldpc_splice_matrix::{Code, Matrix};
use ldpc_splice_simulate::{
    Archive, EbN0, Measurement, Noise, Runner, Shard, Simulation, Stop, Store, Task,
};

fn main() {
    divan::main();
}

fn simulation(matrix: Matrix, noise: Noise) -> Simulation {
    let mut channel = Measurement::default();
    channel.noise = noise;
    Simulation::new(&Code::new(matrix, &[], &[]).unwrap(), &channel, &Settings::default()).unwrap()
}

fn tanner() -> Simulation {
    simulation(ldpc_splice_construct::tanner(3, 5, 31).unwrap(), Noise::default())
}

fn point(simulation: &Simulation, seed: u64) -> Task<'_> {
    simulation.task_at(seed, EbN0::from_db(5.0).unwrap().into()).unwrap()
}

fn frames(limit: u64) -> Stop {
    let mut stop = Stop::default();
    (stop.frame_errors, stop.max_frames) = (u64::MAX, limit);
    stop
}

fn run(runner: &Runner, task: &Task, limit: u64, store: &mut Store) {
    runner.count(task, &frames(limit), store, &Silent).unwrap();
}

/// An item is one sample.
#[divan::bench(args = [Noise::BoxMuller, Noise::Ziggurat])]
fn noise(bencher: Bencher, noise: Noise) {
    let simulation = simulation(Matrix::from_ones(1, 16_384, []).unwrap(), noise);
    bencher.counter(ItemsCount::new(16_384u32)).bench_local(|| point(&simulation, 1).llrs(0));
}

/// A run stores once a second, so the difference of these two, over a second, is what that costs.
/// Each sample simulates one more frame and records it, after a pause that makes it go to the disk.
#[divan::bench(args = ["memory", "file"], sample_count = 10, sample_size = 1)]
fn one_record(bencher: Bencher, place: &str) {
    let (folder, simulation) = (tempfile::tempdir().unwrap(), tanner());
    let mut store = match place {
        "file" => Store::open(&folder.path().join("a.counts"), Shard::WHOLE).unwrap(),
        _ => Store::in_memory(Shard::WHOLE),
    };
    let (runner, mut limit) = (Runner::new(NonZeroUsize::new(1)).unwrap(), 0);
    bencher
        .with_inputs(|| std::thread::sleep(std::time::Duration::from_secs(1)))
        .bench_local_values(|()| {
            limit += 1;
            run(&runner, &point(&simulation, 1), limit, &mut store);
        });
}

/// Reads 1000 files of 50 points, and sums each point.
#[divan::bench(sample_count = 5)]
fn merge_1000_shards(bencher: Bencher) {
    const LIMIT: u64 = 128_000;
    let (folder, simulation) = (tempfile::tempdir().unwrap(), tanner());
    let runner = Runner::new(NonZeroUsize::new(1)).unwrap();
    let path = |index: u32| folder.path().join(format!("{index}.counts"));
    for index in 1..=1000 {
        let mut store = Store::open(&path(index), Shard::new(index, 1000).unwrap()).unwrap();
        (0..50).for_each(|seed| run(&runner, &point(&simulation, seed), LIMIT, &mut store));
    }
    bencher.bench_local(|| {
        let mut archive = Archive::default();
        (1..=1000).for_each(|index| drop(archive.add(&path(index)).unwrap()));
        for seed in 0..50 {
            let merged = archive.merge(&point(&simulation, seed), &frames(LIMIT)).unwrap();
            assert_eq!(merged.tally.counts.frames, LIMIT);
        }
    });
}
