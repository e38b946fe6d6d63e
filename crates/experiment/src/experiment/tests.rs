//! What the keys are read as.

use ldpc_splice_base::Silent;
use ldpc_splice_base::text::parse_count;
use ldpc_splice_simulate::{Axis, Codewords, ErrorsOn, Noise, RateBasis};

use super::*;

fn values(points: &[Point]) -> Vec<f64> {
    points.iter().map(|point| point.value()).collect()
}

fn sample() -> Experiment {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/experiment-v1.toml");
    crate::Source::new(path).load(&Silent).unwrap()
}

#[test]
fn the_v1_sample_sets_every_shared_key() {
    let Experiment { title, seed, codes, stop, plot, inputs, .. } = sample();
    let channel = codes[2].channel;
    assert_eq!((title.as_deref(), seed), (Some("Every key"), 7));
    assert_eq!(values(codes[2].points()), [1.0, 1.5, 2.0]);
    assert!(matches!(
        (channel.rate, channel.codewords, channel.errors_on, channel.noise),
        (RateBasis::Design, Codewords::Random, ErrorsOn::Codeword, Noise::Ziggurat)
    ));
    assert_eq!((stop.frame_errors, stop.max_frames), (1000, 100));
    assert_eq!([stop.max_seconds, stop.min_ber, stop.min_fer], [600.5, 1e-7, 1e-5].map(Some));
    assert!(plot.shannon && plot.uncoded && plot.floors);
    assert!(inputs[1].ends_with("fixtures/experiment-v1.txt"));
}

#[test]
fn the_v1_sample_builds_every_family() {
    let codes = sample().codes;
    let lengths: Vec<_> = codes.iter().map(|entry| (entry.name.as_str(), entry.code.n())).collect();
    let expected = [
        ("mask", 4 * 7 * 2),
        ("labels", 4 * 5 * 4),
        ("random square", 6 * 5 * 2 * 2 * 5),
        ("file", 4 * 5),
        ("exponents", 4 * 13),
        ("quadratic-congruence", 5 * 31),
        ("drawn congruence", 6 * 11),
        ("qc-peg", 6 * 16),
        ("sidon", 4 * 4 * 13),
        ("multiplication-table", 4 * 4 * 4 * 5),
        ("crt", 3 * 7 * 4),
        ("column-split", 5 * 7 * 2),
        ("row-product", 3 * 2 * 5 * 3),
        ("masked", 4 * 7),
    ];
    assert_eq!(lengths, expected);
    assert_eq!((codes[0].code.punctured(), codes[0].code.shortened()), (&[0, 1, 55][..], &[3][..]));
    assert_eq!(codes[1].code.matrix().block_rows(), 2 * (4 + 2));
}

#[test]
fn a_codes_decoder_inherits_the_keys_that_still_apply() {
    let names: Vec<String> = sample().codes.iter().map(|entry| entry.decoder.to_string()).collect();
    let (min_sum, quantiser) =
        ("scale=0.75 offset=0.5", "step=0.5 saturation=63 channel_saturation=31");
    let expected = [
        "flooding sum-product f64 iterations=20 clip=12".to_owned(),
        format!("layered min-sum i16 iterations=20 {min_sum} clip=12 {quantiser}"),
        format!("layered min-sum f32 iterations=20 {min_sum} clip=12"),
        format!("layered min-sum i8 iterations=20 {min_sum} clip=12 {quantiser}"),
    ];
    assert_eq!(names[..4], expected.map(|name| name + " early_stop=false"));
}

#[test]
fn a_codes_points_replace_the_channels_and_the_flag_replaces_both() {
    let first_three =
        |experiment: &Experiment| [0, 1, 2].map(|index| values(experiment.codes[index].points()));
    let mut experiment = sample();
    assert_eq!(first_three(&experiment), [vec![1.5, 3.0], vec![2.0], vec![1.0, 1.5, 2.0]]);
    experiment.set_points(Points::parse(Axis::EbN0, "4, -1").unwrap(), &Silent);
    assert_eq!(first_three(&experiment), [[-1.0, 4.0]; 3]);
}

#[test]
fn a_range_has_the_points_of_the_same_list() {
    let parsed = |text: &str| values(&Points::parse(Axis::EbN0, text).unwrap().list);
    assert_eq!(parsed("1:3:0.2"), parsed("1,1.2,1.4,1.6,1.8,2,2.2,2.4,2.6,2.8,3"));
    assert_eq!(parsed("0.1:0.3:0.1"), [0.1, 0.2, 0.3]);
    assert_eq!(parsed("-1:0.2:0.5"), [-1.0, -0.5, 0.0]);
    for bad in ["", "1:2", "1:2:3:4", "1,,2", "nan", "1:inf:1", "1,5:2,5:0,5"] {
        assert!(Points::parse(Axis::EbN0, bad).is_err(), "{bad}");
    }
}

#[test]
fn probabilities_are_swept_downward_however_they_are_written() {
    for text in ["0:0.3:0.1", "0.3:0:0.1", "0.3:0:-0.1", "0.1,0,0.3,0.2"] {
        assert_eq!(values(&Points::parse(Axis::P, text).unwrap().list), [0.3, 0.2, 0.1, 0.0]);
    }
    assert!(["0:0.3:-0.1", "-0.1", "1.5"].iter().all(|bad| Points::parse(Axis::P, bad).is_err()));
}

#[test]
fn a_count_may_have_an_exponent_but_no_fraction() {
    assert_eq!(["200000", "200_000", "2e5", "0.2E6"].map(parse_count), [const { Ok(200_000) }; 4]);
    assert_eq!(parse_count("18446744073709551615"), Ok(u64::MAX));
    for bad in ["", "-1", "2.5", "nan", "inf", "1e20"] {
        assert!(parse_count(bad).is_err(), "{bad}");
    }
}
