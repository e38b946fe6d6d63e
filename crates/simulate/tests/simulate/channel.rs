//! Error rates against theory and against each other. A statistic may stray four of its deviations.

use std::f64::consts::SQRT_2;

use ldpc_splice_construct::gcd;
use ldpc_splice_decode::{Arithmetic, Settings};
use ldpc_splice_matrix::{Code, Matrix, ReadOptions, read};
use ldpc_splice_simulate::{
    Codewords, Counts, ErrorsOn, Measurement, Noise, RateBasis, Simulation,
};

use crate::support::*;

fn channel(change: impl FnOnce(&mut Measurement)) -> Measurement {
    let mut channel = Measurement::default();
    change(&mut channel);
    channel
}

fn count(code: &Code, channel: &Measurement, decoder: &Settings, ebn0: f64, frames: u64) -> Counts {
    Simulation::new(code, channel, decoder).unwrap().task_at(1, db(ebn0)).unwrap().count(0..frames)
}

pub(crate) fn assert_binomial(seen: u64, trials: u64, probability: f64, what: &str) {
    let mean = trials as f64 * probability;
    let score = (seen as f64 - mean) / (mean * (1.0 - probability)).sqrt();
    assert!(score.abs() < 4.0, "{what}: {seen} is {score:.1} deviations from {mean:.0}");
}

/// Two runs of as many frames, with errors enough for the comparison to mean something.
pub(crate) fn assert_same_fer(a: Counts, b: Counts, what: &str) {
    let (frames, x, y) = (a.frames as f64, a.frame_errors as f64, b.frame_errors as f64);
    assert!(x > 100.0 && x < 0.9 * frames, "{what}: {x} errors");
    let deviation = ((x + y) * (1.0 - (x + y) / (2.0 * frames))).sqrt();
    assert!((x - y).abs() < 4.0 * deviation, "{what}: {x} errors against {y}");
}

/// The error rate of uncoded BPSK at this Eb/N0, which is not in dB.
pub(crate) fn bpsk(ebn0: f64) -> f64 {
    libm::erfc((2.0 * ebn0).sqrt() / SQRT_2) / 2.0
}

#[test]
fn uncoded_bpsk_follows_the_q_function() {
    let code = Code::new(Matrix::from_ones(1, 1000, []).unwrap(), &[], &[]).unwrap();
    let random = channel(|channel| channel.codewords = Codewords::Random);
    let ziggurat = channel(|channel| channel.noise = Noise::Ziggurat);
    for channel in [Measurement::default(), random, ziggurat] {
        for ebn0 in [-5.0, 0.0, 4.0, 8.0, 9.5] {
            let counts = count(&code, &channel, &Settings::default(), ebn0, 10_000);
            let expected = bpsk(10f64.powf(ebn0 / 10.0));
            assert_binomial(counts.bit_errors, 10_000_000, expected, &format!("{channel:?}"));
        }
    }
}

/// Repeating a bit gains nothing and loses nothing, if the rate charges for just the bits sent.
#[test]
fn the_rate_counts_the_rank_and_the_bits_sent() {
    let ring = (0..5).flat_map(|check| [(check, check), (check, (check + 1) % 5)]);
    let chain = ring.take(8).chain([(4, 0), (4, 1)]);
    let matrix =
        Matrix::from_ones(6, 7, chain.chain([(5, 5), (5, 6)]).collect::<Vec<_>>()).unwrap();
    let mut hard = Settings::default();
    (hard.early_stop, hard.iterations) = (false, 1);
    // Bits 5 and 6 repeat each other, and the redundant checks of bits 0 to 4 meet only known bits.
    let code = Code::new(matrix.clone(), &[1, 2, 3, 4], &[0]).unwrap();
    assert_eq!((code.k(), code.sent()), (1, 2));
    let counts = count(&code, &Measurement::default(), &hard, 3.0, 100_000);
    assert_binomial(counts.bit_errors, 100_000, bpsk(10f64.powf(0.3)), "true rate");

    let code = Code::new(matrix, &[], &[]).unwrap();
    let design = channel(|channel| channel.rate = RateBasis::Design);
    assert_eq!(Measurement::default().code_rate(&code), Ok(2.0 / 7.0));
    assert_eq!(design.code_rate(&code), Ok(1.0 / 7.0));
}

#[test]
fn a_channel_that_carries_nothing_gets_half_of_the_bits_wrong() {
    let code = Code::new(gcd(3, 6, 100).unwrap(), &[], &[]).unwrap();
    for decoder in decoders(3).iter().filter(|decoder| decoder.arithmetic != Arithmetic::F64) {
        // Near -140 dB an LLR is about one unit in the last place of its odds.
        for ebn0 in [-200.0, -145.0, -135.0, -100.0] {
            for codewords in [Codewords::Zero, Codewords::Random] {
                let channel =
                    channel(|c| (c.codewords, c.errors_on) = (codewords, ErrorsOn::Codeword));
                let counts = count(&code, &channel, decoder, ebn0, 500);
                assert_binomial(
                    counts.bit_errors,
                    500 * 600,
                    0.5,
                    &format!("{decoder}, {ebn0} dB"),
                );
            }
        }
    }
}

#[test]
fn punctured_bits_that_are_never_recovered_are_wrong_half_of_the_time() {
    // Two whole block columns leave two erasures in every check.
    let punctured: Vec<usize> = (0..80).collect();
    let code = Code::new(gcd(3, 11, 40).unwrap(), &punctured, &[]).unwrap();
    for decoder in decoders(5) {
        for codewords in [Codewords::Zero, Codewords::Random] {
            let channel = channel(|c| (c.codewords, c.errors_on) = (codewords, ErrorsOn::Codeword));
            let counts = count(&code, &channel, &decoder, 15.0, 300);
            assert_binomial(counts.bit_errors, 300 * 80, 0.5, &decoder.to_string());
        }
    }
}

#[test]
fn random_words_fail_as_often_as_the_zero_word_under_every_decoder() {
    let code = Code::new(tanner_code().matrix().clone(), &[3, 70, 154], &[0, 1]).unwrap();
    let random = channel(|channel| channel.codewords = Codewords::Random);
    for decoder in decoders(10) {
        let frames = if decoder.arithmetic == Arithmetic::F64 { 2000 } else { 20_000 };
        let [a, b] =
            [Measurement::default(), random].map(|c| count(&code, &c, &decoder, 2.0, frames));
        assert_same_fer(a, b, &decoder.to_string());
    }
}

#[test]
fn both_gaussian_sources_give_one_error_rate() {
    let ziggurat = channel(|channel| channel.noise = Noise::Ziggurat);
    let [a, b] = [Measurement::default(), ziggurat]
        .map(|channel| count(&tanner_code(), &channel, &Settings::default(), 3.0, 200_000));
    assert_same_fer(a, b, "ziggurat");
}

#[test]
#[ignore = "reads ../shared"]
fn random_words_fail_as_often_as_the_zero_word_on_the_punctured_ar4ja_code() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/matrices/AR4JA_4096_8192.qc");
    let bytes = std::fs::read(path).expect("../shared/matrices/AR4JA_4096_8192.qc");
    let file = read(&bytes, &ReadOptions::default()).unwrap();
    let code = Code::new(file.matrix, &file.punctured, &[]).unwrap();
    assert_eq!((code.k(), code.sent()), (4096, 8192));
    let random = channel(|channel| channel.codewords = Codewords::Random);
    let [a, b] =
        [Measurement::default(), random].map(|c| count(&code, &c, &Settings::default(), 0.9, 2000));
    println!("AR4JA at 0.9 dB: zero {a:?}, random {b:?}");
    assert_same_fer(a, b, "AR4JA");
}
