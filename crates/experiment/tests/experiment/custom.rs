//! A channel and a decoder of the caller's own get all that the built-in ones do.

use ldpc_splice_base::Level::{Note, Status};
use ldpc_splice_base::Silent;
use ldpc_splice_decode::traits::Decoder;
use ldpc_splice_decode::{Decoded, Error, Frames};
use ldpc_splice_experiment::{Experiment, Points, floors_of_curves};
use ldpc_splice_report::{Curve, Figure, labels, read_curves, read_rows};
use ldpc_splice_simulate::traits::{Channel, Conditions, Transmit};
use ldpc_splice_simulate::{Axis, Ended, Link};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::folder::*;

/// It has the name of a built-in channel, but flips bits: with probability p, or 10^(-dB / 10).
#[derive(Debug)]
struct Flips(Axis);

impl Channel for Flips {
    fn name(&self) -> String {
        "bec".into()
    }

    fn takes_probabilities(&self) -> bool {
        self.0 == Axis::P
    }

    fn at<'a>(&'a self, conditions: Conditions<'a>) -> Transmit<'a> {
        let x = conditions.point.value();
        let p = if self.takes_probabilities() { x } else { 10f64.powf(-x / 10.0) };
        Box::new(move |batch| {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(batch.seed());
            batch.transmit(|bits, llrs| {
                for (&bit, llr) in bits.iter().zip(llrs) {
                    *llr = if (bit == 1) != random.random_bool(p) { -3.0 } else { 3.0 };
                }
            })
        })
    }
}

/// Takes each of 21 bits as it was received.
#[derive(Debug)]
struct Signs;

impl Decoder for Signs {
    fn name(&self) -> String {
        "=signs, \"only\"".into()
    }

    fn decode(&self, frames: &mut dyn Frames) -> Result<(), Error> {
        let mut llrs = [0.0f32; 21];
        while let Some(ticket) = frames.next(&mut llrs) {
            let word = (0..21).fold(0, |word, bit| word | u64::from(llrs[bit] < 0.0) << bit);
            frames.finished(ticket.frame, Decoded::new(&[word], 0, false));
        }
        Ok(())
    }
}

/// Bit error rates of 0.1 and 0.01, on either kind of axis.
fn experiment(axis: Axis) -> Experiment {
    let mut experiment = Folder::new().load(&tiny(2), "10,20");
    experiment.codes[0].set_channel(Flips(axis));
    experiment.codes[0].set_decoder(Signs);
    if axis == Axis::P {
        experiment.set_points(Points::parse(axis, "0.1,0.01").unwrap(), &Silent);
    }
    experiment
}

#[test]
fn they_get_stop_rules_and_resuming() {
    let (folder, mut experiment) = (Folder::new(), experiment(Axis::P));
    experiment.stop.max_frames = 500;
    let rows = folder.rows_of(&experiment);
    assert_eq!((rows[0].frame_errors, rows[0].stopped_by), (100, Some(Ended::FrameErrors)));
    assert_eq!((rows[1].frames, rows[1].stopped_by), (500, Some(Ended::MaxFrames)));

    experiment.stop.max_frames = 100_000;
    let rows = folder.rows_of(&experiment);
    let status = folder.said(Status);
    assert!(status.contains("1 of 2 points finished"), "{status}");
    assert_eq!(rows, Folder::new().rows_of(&experiment));
    assert!((0.007..0.014).contains(&rows[1].ber().unwrap()));
}

#[test]
fn their_shards_merge_into_a_csv_that_reads_back_and_draws_the_same_picture() {
    for axis in [Axis::P, Axis::EbN0] {
        let (mut folder, single, mut experiment) = (Folder::new(), Folder::new(), experiment(axis));
        (experiment.stop.max_frames, experiment.stop.frame_errors) = (3000, u64::MAX);
        for shard in ["1/2", "2/2"] {
            folder.options.shard = shard.parse().unwrap();
            folder.rows_of(&experiment);
        }
        folder.options.no_plot = false;
        let rows = experiment.merge(&[folder.path("")], &folder.options, &Silent).unwrap().rows;
        assert_eq!(rows, single.rows_of(&experiment));
        assert_eq!(rows[0].link, Link::of_custom("bec", axis == Axis::P));
        assert_eq!(read_rows(&folder.path("a.csv"), &Silent).unwrap(), rows);

        let figure = Figure::new("", read_curves(&[folder.path("a.csv")], &Silent).unwrap());
        assert!(figure.png().unwrap() == std::fs::read(folder.path("a.png")).unwrap());
        let svg = String::from_utf8(figure.svg().unwrap()).unwrap();
        assert!(svg.contains("channel: bec") && !svg.contains("rasure"));
    }
}

#[test]
fn a_custom_channel_is_a_curve_of_its_own_and_has_no_bounds() {
    let (mut folder, mut experiment) = (Folder::new(), experiment(Axis::EbN0));
    (folder.options.add, folder.options.no_plot) = (true, false);
    (experiment.plot.shannon, experiment.plot.uncoded) = (true, true);
    let figure = experiment.run(&folder.options, &folder).unwrap().figure;
    let svg = String::from_utf8(figure.svg().unwrap()).unwrap();
    assert!(!svg.contains("Shannon") && !svg.contains("uncoded"));
    assert!(folder.said(Note).starts_with("no Shannon limit or uncoded curve for A"));

    let rows = folder.run(&tiny(2), "1");
    assert_eq!(labels(&Curve::of_rows(&rows)), ["A (21, 8), bec", "A (21, 8), AWGN"]);

    let floors = floors_of_curves(&[experiment.clone()], &figure.curves, None, &Silent);
    experiment.plot.floors = true;
    let run = experiment.run(&folder.options, &Silent);
    for refusal in [floors.unwrap_err(), run.unwrap_err()] {
        assert!(refusal.is_bad_input() && refusal.to_string().contains("only BPSK over AWGN"));
    }
}
