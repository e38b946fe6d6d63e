//! Channels, decoders and samplers of the caller's own.

use std::sync::Arc;

use ldpc_splice_base::Silent;
use ldpc_splice_base::random::split_mix;
use ldpc_splice_decode::{Decoded, Frames, Settings};
use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::traits::{Channel, Conditions, Decoder, Sampler, Stretch, Transmit};
use ldpc_splice_simulate::{
    Archive, Axis, Codewords, Counts, Custom, Error, Link, Measurement, Runner, Shard, Simulation,
    Store, StoreError, TaskId,
};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::channel::{assert_binomial, bpsk};
use crate::store::{File, NO_LIMIT};
use crate::support::*;

/// BPSK over AWGN in batches of this size, which gives no LLR from the frame `fails_at` on.
#[derive(Debug)]
struct Awgn {
    size: usize,
    fails_at: u64,
}

impl Channel for Awgn {
    fn name(&self) -> String {
        format!("awgn {}", self.size)
    }

    fn at<'a>(&'a self, conditions: Conditions<'a>) -> Transmit<'a> {
        let variance = conditions.noise_variance();
        Box::new(move |batch| {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(batch.seed());
            let fails = batch.frames().start >= self.fails_at;
            batch.transmit(|bits, llrs| {
                for (&bit, llr) in bits.iter().zip(llrs).filter(|_| !fails) {
                    let noise = variance.sqrt() * random.sample::<f64, _>(StandardNormal);
                    *llr = (2.0 * (1.0 - 2.0 * f64::from(bit) + noise) / variance) as f32;
                }
            })
        })
    }

    fn batch_size(&self) -> usize {
        self.size
    }
}

/// Decides each bit by its own LLR, and a tie for 0.
#[derive(Debug)]
struct Slicer(usize);

impl Decoder for Slicer {
    fn name(&self) -> String {
        "slicer".into()
    }

    fn decode(&self, frames: &mut dyn Frames) -> Result<(), ldpc_splice_decode::Error> {
        let mut llrs = vec![0.0; self.0];
        while let Some(ticket) = frames.next(&mut llrs) {
            let pack =
                |llrs: &[f32]| llrs.iter().rfold(0, |word, &llr| word << 1 | u64::from(llr < 0.0));
            let word: Vec<u64> = llrs.chunks(64).map(pack).collect();
            frames.finished(ticket.frame, Decoded::new(&word, 0, false));
        }
        Ok(())
    }
}

fn with(custom: &Custom, link: &Link, code: &Code) -> Result<Simulation, Error> {
    Simulation::with(custom, link, code, &Measurement::default(), &Settings::default())
}

fn over_awgn(code: &Code, size: usize, fails_at: u64) -> Result<Simulation, Error> {
    let mut custom = Custom::default();
    custom.channel = Some(Arc::new(Awgn { size, fails_at }));
    with(&custom, &Link::default(), code)
}

#[test]
fn awgn_as_a_custom_channel_has_the_built_in_error_rate_in_any_batches() {
    let code = Code::new(tanner_code().matrix().clone(), &[0, 1, 2], &[150]).unwrap();
    let built_in = with(&Custom::default(), &Link::default(), &code).unwrap();
    let due = built_in.task_at(1, db(2.0)).unwrap().count(0..20_000).frame_errors;
    for size in [1, 16, 64] {
        let simulation = over_awgn(&code, size, NO_LIMIT).unwrap();
        let task = simulation.task_at(1, db(2.0)).unwrap();
        let counts =
            run(&task, &stop(NO_LIMIT, 20_000), &mut Store::in_memory(Shard::WHOLE)).counts;
        let found = counts.frame_errors;
        assert!(
            found.abs_diff(due) as f64 <= 4.0 * ((found + due) as f64).sqrt(),
            "{found}, {due}"
        );
        let mut in_parts = task.count(0..777);
        in_parts += task.count(777..20_000);
        assert_eq!(counts, in_parts);
        assert_ne!(task.id(), built_in.task_at(1, db(2.0)).unwrap().id());
    }
    assert!(over_awgn(&code, 48, NO_LIMIT).is_err() && over_awgn(&code, 0, NO_LIMIT).is_err());
}

#[test]
fn a_channel_that_gives_no_number_ends_the_run_and_keeps_the_frames_before() {
    let (simulation, file) = (over_awgn(&tanner_code(), 1, 5000).unwrap(), File::new(b""));
    let (task, endless) = (simulation.task_at(1, db(2.0)).unwrap(), stop(NO_LIMIT, NO_LIMIT));
    let ended = Runner::new(None).unwrap().count(&task, &endless, &mut file.open(), &Silent);
    let Err(StoreError::Simulation(Error::NotANumber { frame: 5000.., position: 0 })) = ended
    else {
        panic!("{ended:?}");
    };
    let counts = file.open().recall(&task, &endless).counts;
    assert!((1..=5000).contains(&counts.frames));
    assert_eq!(counts, task.count(0..counts.frames));
}

#[test]
fn a_custom_decoder_gets_random_words_so_that_its_ties_are_not_favoured() {
    let mut custom = Custom::default();
    custom.decoder = Some(Arc::new(Slicer(1000)));
    let simulation = with(&custom, &Link::default(), &uncoded(1000)).unwrap();
    assert_eq!(simulation.measurement().codewords, Codewords::Random);
    let errors = simulation.task_at(1, db(0.0)).unwrap().count(0..500).bit_errors;
    assert_binomial(errors, 500_000, bpsk(1.0), "uncoded BPSK");

    let bec = link(ldpc_splice_simulate::Model::Bec, &Default::default());
    let simulation = with(&custom, &bec, &uncoded(1000)).unwrap();
    let task = simulation.task_at(1, point(Axis::P, 0.2)).unwrap();
    assert_binomial(task.count(0..500).bit_errors, 500_000, 0.1, "guessed erasures");
    assert_eq!(task.diagnose(0..3, &Silent).unwrap().len(), 3);
}

/// A frame fails with probability 1/16.
struct Dice;

impl Sampler for Dice {
    fn id(&self) -> TaskId {
        TaskId { hash: 1, numerics: 1 }
    }

    fn sample(&self, stretch: &mut dyn Stretch) -> Result<(), Error> {
        while let Some(frame) = stretch.next() {
            stretch.finished(frame, Counts::of_frame(u32::from(split_mix(1, frame) >> 60 == 0), 0));
        }
        Ok(())
    }
}

#[test]
fn a_custom_sampler_gets_stop_rules_and_shards() {
    let (runner, rules) = (Runner::new(None).unwrap(), stop(NO_LIMIT, 10_000));
    let mut archive = Archive::default();
    for index in 1..=3 {
        let file = File::new(b"");
        let mut store = Store::open(&file.0, Shard::new(index, 3).unwrap()).unwrap();
        runner.count(&Dice, &rules, &mut store, &Silent).unwrap();
        archive.add(&file.0).unwrap();
    }
    let failing = Vec::from_iter((0..10_000).filter(|&frame| split_mix(1, frame) >> 60 == 0));
    let merged = archive.merge(&Dice, &rules).unwrap().tally.counts;
    assert_eq!((merged.frames, merged.frame_errors), (10_000, failing.len() as u64));

    let mut store = Store::in_memory(Shard::WHOLE);
    let tally = runner.count(&Dice, &stop(100, NO_LIMIT), &mut store, &Silent).unwrap();
    assert_eq!(tally.counts.frames, failing[99] + 1);
}

/// Takes so many frames, and finishes none.
struct Forgetful(usize);

impl Sampler for Forgetful {
    fn id(&self) -> TaskId {
        TaskId { hash: 2, numerics: 1 }
    }

    fn sample(&self, stretch: &mut dyn Stretch) -> Result<(), Error> {
        std::iter::from_fn(|| stretch.next()).take(self.0).for_each(drop);
        Ok(())
    }
}

#[test]
fn a_sampler_that_leaves_frames_unfinished_is_an_error_and_no_endless_wait() {
    for taken in [0, 3, usize::MAX] {
        let (runner, mut store) = (Runner::new(None).unwrap(), Store::in_memory(Shard::WHOLE));
        let ended = runner.count(&Forgetful(taken), &stop(10, 100), &mut store, &Silent);
        assert!(matches!(ended, Err(StoreError::Simulation(Error::Custom(_)))), "{ended:?}");
    }
}
