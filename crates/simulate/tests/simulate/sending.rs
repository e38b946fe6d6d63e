//! Repeated bits, the order of sending, and batches of the caller's own frames.

use std::num::NonZeroUsize;

use ldpc_splice_base::{Observer, Silent};
use ldpc_splice_construct::standards::Nr;
use ldpc_splice_construct::tanner;
use ldpc_splice_decode::{Plan, Settings};
use ldpc_splice_matrix::{Blueprint, Code, Matrix};
use ldpc_splice_simulate::{
    BatchDecoder, BatchError, Codewords, Measurement, Shard, Simulation, Store, encode_batch,
};

use crate::channel::{assert_binomial, bpsk};
use crate::support::*;

fn code(blueprint: Blueprint) -> Code {
    Code::from_blueprint(blueprint, &Silent).unwrap()
}

fn simulation(code: &Code) -> Simulation {
    Simulation::new(code, &Measurement::default(), &Settings::default()).unwrap()
}

/// Of 1000 uncoded bits, 400 are sent once, 400 twice and 200 three times.
#[test]
fn a_bit_sent_c_times_has_c_times_the_energy() {
    let extra: Vec<usize> = (400..1000).chain(800..1000).collect();
    let uncoded = Blueprint::new(Matrix::from_ones(1, 1000, []).unwrap());
    let code = code(uncoded.repeat(&extra).unwrap());
    assert_eq!((code.sent(), code.repeated().len()), (1800, 600));
    let each = |copies: f64| bpsk(copies * 10f64.powf(0.1) / 1.8);
    let expected = 0.4 * each(1.0) + 0.4 * each(2.0) + 0.2 * each(3.0);
    for codewords in [Codewords::Zero, Codewords::Random] {
        let mut channel = Measurement::default();
        channel.codewords = codewords;
        let simulation = Simulation::new(&code, &channel, &Settings::default()).unwrap();
        let counts = simulation.task_at(1, db(1.0)).unwrap().count(0..2000);
        assert_binomial(counts.bit_errors, 2_000_000, expected, "repeated bits");
    }
}

/// Two copies at half the energy give the LLRs of one, in size as well as in sign.
#[test]
fn sending_every_bit_twice_changes_no_llr() {
    let whole = Blueprint::new(tanner(3, 5, 31).unwrap());
    let twice = simulation(&code(whole.repeat(&Vec::from_iter(0..155)).unwrap()));
    let pairs = small()
        .task_at(1, db(2.0))
        .unwrap()
        .llrs(7)
        .into_iter()
        .zip(twice.task_at(1, db(2.0)).unwrap().llrs(7));
    pairs.for_each(|(once, twice)| assert!((once - twice).abs() < 1e-5, "{once} and {twice}"));
}

#[test]
fn stored_counts_follow_the_copies_but_not_the_order() {
    let sending = |order: Vec<usize>| {
        simulation(&code(Blueprint::new(tanner(3, 5, 31).unwrap()).send_only(&order).unwrap()))
    };
    let mut store = Store::in_memory(Shard::WHOLE);
    let mut counts = |simulation: &Simulation| {
        let task = simulation.task_at(1, db(1.0)).unwrap();
        let counts = run(&task, &stop(1000, 200), &mut store).counts;
        assert_eq!(counts, task.count(0..200), "these are the counts of another code");
        counts
    };
    let plain = counts(&small());
    assert_eq!(counts(&sending((0..155).rev().collect())), plain);
    let repeats = [vec![0; 20], vec![1; 20], vec![1; 21]];
    let [a, b, c] = repeats.map(|extra| counts(&sending((0..155).chain(extra).collect())));
    assert!(a != plain && a != b && b != c);
}

#[test]
fn a_batch_gives_what_each_frame_gives_alone() {
    // Fillers, a start inside the buffer, and some bits twice.
    let code = code(Nr::new(40, 350, None, 2).unwrap().blueprint().unwrap());
    let messages: Vec<u8> = (0..150 * 40u32).map(|i| (i.wrapping_mul(i) % 97 % 2) as u8).collect();
    let sent = encode_batch(&code, &messages, NonZeroUsize::new(3), &Silent).unwrap();
    let noise = simulation(&Code::new(Matrix::from_ones(1, 350, []).unwrap(), &[], &[]).unwrap());
    let noise = (0..150).flat_map(|frame| noise.task_at(1, db(-8.5)).unwrap().llrs(frame));
    let llrs: Vec<f32> =
        noise.zip(&sent).map(|(llr, &bit)| if bit == 0 { llr } else { -llr }).collect();

    for settings in decoders(10) {
        let decoder = BatchDecoder::new(&code, &settings).unwrap();
        let batch = decoder.decode(&llrs, NonZeroUsize::new(3), &Silent).unwrap();
        let mut alone = Plan::for_code(&code, &settings).unwrap().decoder();
        for (frame, received) in llrs.chunks(350).enumerate() {
            let mut sums = vec![0.0; code.n()];
            code.order().iter().zip(received).for_each(|(&j, llr)| sums[j as usize] += llr);
            code.shortened().iter().for_each(|&j| sums[j] = f32::INFINITY);
            let decoded = alone.decode(&sums).unwrap();
            let ones = (0..40).filter(|bit| batch.messages[40 * frame + bit] == 1);
            assert!(ones.eq(decoded.ones().filter(|&j| j < 40)), "{settings:?}");
            assert_eq!(batch.iterations[frame], decoded.iterations());
            assert_eq!(batch.is_codeword[frame], decoded.is_codeword());
        }
        let right = batch.messages.chunks(40).zip(messages.chunks(40)).filter(|(a, b)| a == b);
        assert!((1..150).contains(&right.count()), "some frames must fail, and some not");
    }
}

#[test]
fn a_faulty_or_cancelled_batch_is_refused() {
    struct Cancelling;
    impl Observer for Cancelling {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let code = tanner_code();
    let encode = |bits: &[u8]| encode_batch(&code, bits, None, &Silent);
    assert_eq!(encode(&[]), Ok(Vec::new()));
    assert_eq!(encode(&[0; 65]), Err(BatchError::Length { given: 65, frame: 64 }));
    assert_eq!(encode(&[2; 64]), Err(BatchError::NotABit { frame: 0, position: 0 }));
    let (decoder, mut llrs) = (BatchDecoder::new(&code, &Settings::default()).unwrap(), [1.0; 310]);
    assert!(matches!(decoder.decode(&llrs, None, &Cancelling), Err(BatchError::Cancelled(_))));
    llrs[160] = f32::NAN;
    let refusal = BatchError::NotANumber { frame: 1, position: 5 };
    assert_eq!(decoder.decode(&llrs, None, &Silent), Err(refusal));
}

#[test]
fn copies_that_are_certain_and_disagree_cancel() {
    let pair = Blueprint::new(Matrix::from_ones(1, 2, [(0, 0), (0, 1)]).unwrap());
    let mut llrs = [1.0; 2];
    code(pair.repeat(&[0]).unwrap()).combine(&[f32::INFINITY, -2.0, f32::NEG_INFINITY], &mut llrs);
    assert_eq!(llrs, [0.0, -2.0]);
}

/// On one check, the posterior of a bit is its own LLR plus 2 atanh of the others' tanh(LLR / 2).
#[test]
fn the_posteriors_of_a_batch_add_the_copies_and_fill_in_a_punctured_bit() {
    let check = ldpc_splice_matrix::Matrix::from_ones(1, 3, [(0, 0), (0, 1), (0, 2)]).unwrap();
    let code = Code::from_blueprint(Blueprint::new(check).send_only(&[1, 0, 1]).unwrap(), &Silent);
    let decoder = BatchDecoder::new(&code.unwrap(), &Default::default()).unwrap();
    let found = decoder.posteriors(&[0.5, 2.0, 1.0, -1.0, 3.0, -0.25], None, &Silent).unwrap();
    let third = |a: f32, b: f32| 2.0 * ((a / 2.0).tanh() * (b / 2.0).tanh()).atanh();
    let expected = [2.0, 1.5, third(2.0, 1.5), 3.0, -1.25, third(3.0, -1.25)];
    assert!(found.len() == 6 && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4));
}
