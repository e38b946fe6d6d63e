//! The decoders alone. Every frame runs 20 iterations, and an item is one edge in one iteration.

use divan::Bencher;
use divan::counter::ItemsCount;
use ldpc_splice_construct::{LatinSquare, Partition, gcd, splice};
use ldpc_splice_decode::{Arithmetic, Decoded, Frames, Plan, Rule, Schedule, Settings, Ticket};
use ldpc_splice_matrix::{Circulant, Code, Matrix};
use ldpc_splice_simulate::{EbN0, Measurement, Simulation};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const ITERATIONS: u32 = 20;

fn main() {
    divan::main();
}

/// One frame, over and over.
struct Repeat<'a>(&'a [f32], usize);

impl Frames for Repeat<'_> {
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket> {
        self.1 = self.1.checked_sub(1)?;
        llrs.copy_from_slice(self.0);
        Some(Ticket::default())
    }

    fn finished(&mut self, _: u64, decoded: Decoded<'_>) {
        divan::black_box(decoded);
    }
}

/// `name` holds the words that differ from flooding sum-product in f32.
fn measure(bencher: Bencher, matrix: Matrix, name: &str) {
    let mut settings = Settings::default();
    (settings.iterations, settings.early_stop) = (ITERATIONS, false);
    for word in name.split(' ') {
        match word {
            "layered" => settings.schedule = Schedule::Layered,
            "min-sum" => (settings.rule, settings.scale) = (Rule::MinSum, Some(0.75)),
            "i16" => settings.arithmetic = Arithmetic::I16,
            "i8" => settings.arithmetic = Arithmetic::I8,
            _ => {}
        }
    }
    let frames = if matrix.lift() == 1 { 64 } else { 4 };
    let items = ItemsCount::new(frames * matrix.edges() * ITERATIONS as usize);
    let mut decoder = Plan::new(&matrix, &settings).unwrap().decoder();
    let code = Code::new(matrix, &[], &[]).unwrap();
    let simulation = Simulation::new(&code, &Measurement::default(), &settings).unwrap();
    let llrs = simulation.task_at(1, EbN0::from_db(1.0).unwrap().into()).unwrap().llrs(0);
    bencher.counter(items).bench_local(|| decoder.decode_all(&mut Repeat(&llrs, frames)));
}

/// A (3,6)-regular array of random blocks and shifts.
fn random_regular(columns: usize, lift: usize) -> Matrix {
    let (mut random, mut circulants) = (Xoshiro256PlusPlus::seed_from_u64(1), Vec::new());
    let mut order: Vec<usize> = (0..columns).collect();
    for band in 0..3 {
        order.shuffle(&mut random);
        for (position, &column) in order.iter().enumerate() {
            let row = (band * columns + position) / 6;
            circulants.push(Circulant { row, column, shift: random.random_range(0..lift) });
        }
    }
    Matrix::new(columns / 2, columns, lift, circulants).unwrap()
}

#[divan::bench(args = [
    "flooding sum-product", "layered sum-product",
    "flooding min-sum", "flooding min-sum i16", "flooding min-sum i8",
    "layered min-sum", "layered min-sum i16", "layered min-sum i8",
])]
fn decoder_on_a_splice(bencher: Bencher, name: &str) {
    let (base, square) = (gcd(4, 8, 64).unwrap(), LatinSquare::cyclic(4).unwrap());
    measure(bencher, splice(&base, &Partition::triangle(4, 8), &square).unwrap(), name);
}

#[divan::bench(args = [256, 257, 432, 433], sample_count = 1000)]
fn lift(bencher: Bencher, lift: usize) {
    measure(bencher, gcd(4, if lift < 400 { 8 } else { 12 }, lift).unwrap(), "");
}

#[divan::bench(args = [6480, 64800, 648_000], max_time = 2)]
fn length_at_lift_360(bencher: Bencher, n: usize) {
    measure(bencher, random_regular(n / 360, 360), "");
}

#[divan::bench(args = [504, 8004], max_time = 2)]
fn length_without_circulants(bencher: Bencher, n: usize) {
    measure(bencher, random_regular(n, 1), "");
}
