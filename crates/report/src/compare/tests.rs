use ldpc_splice_base::Silent;
use libm::{erfc, exp, log};
use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Distribution};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::crossing::NoCrossing;
use super::*;
use crate::Row;
use crate::results::tests::row;

/// A curve of 1e6 frames at 1, 2, 3, ... dB with these errors.
fn curve(errors: &[u64]) -> Vec<Curve> {
    let rows = (1..).zip(errors).map(|(db, &errors)| row("A", f64::from(db), 1_000_000, errors));
    Curve::of_rows(&rows.collect::<Vec<_>>())
}

fn needs(errors: &[u64], fer: f64) -> Result<Estimate, NoCrossing> {
    crossing(&curve(errors)[0].points(Measure::Fer), fer, 1.0).map(|found| found.estimate)
}

#[test]
fn nothing_is_extrapolated() {
    assert!(matches!(needs(&[10_000, 1000], 1e-4), Err(NoCrossing::NotReached { .. })));
    assert!(matches!(needs(&[10_000, 1000], 1e-1), Err(NoCrossing::Passed { .. })));
    assert_eq!(needs(&[10_000, 1000, 0], 1e-4), Err(NoCrossing::EndsWithoutErrors(2.0, 3.0)));
    assert_eq!(needs(&[0, 0], 1e-4), Err(NoCrossing::NoErrors(1.0)));
    assert_eq!(needs(&[10_000, 10, 1000, 1], 1e-4), Err(NoCrossing::Rises(2.0, 3.0)));
    assert_eq!(needs(&[10_000, 0, 1000, 1], 1e-4), Err(NoCrossing::Rises(2.0, 3.0)));
    assert_eq!(crossing(&[], 1e-4, 1.0), Err(NoCrossing::NoPoints));
}

#[test]
fn an_interval_that_reaches_past_the_points_is_open() {
    let interval = |errors| needs(errors, 1e-4).unwrap().interval.unwrap();
    assert_eq!(needs(&[10_000, 100], 1e-4).unwrap().value, 2.0);
    assert_eq!(interval(&[10_000, 100]).1, f64::INFINITY);
    assert_eq!(interval(&[10_000, 100, 0]).1, 3.0);
    assert_eq!(interval(&[105, 1]).0, f64::NEG_INFINITY);
}

#[test]
fn the_advice_names_the_point_that_is_lacking() {
    for (errors, fer, next, words) in [
        (&[10_000, 100][..], 1e-4, 2.5, "beyond the points"),
        (&[10_000, 1000], 1e-4, 2.5, "beyond the points"),
        (&[105, 1], 1e-4, 0.5, "beyond the points"),
        (&[10_000, 100], 1e-3, 1.5, "too far apart"),
        (&[10_000, 100, 0, 0], 1e-6, 3.0, "more frames at 3 dB"),
    ] {
        let answer = &Comparison::new(&curve(errors), Measure::Fer, fer, &Silent).to_json()[0];
        assert_eq!(answer["next_ebn0_db"], next);
        assert!(answer["advice"].as_str().unwrap().contains(words), "{answer}");
    }
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    /// On a log scale.
    Straight,
    /// A Gaussian tail, as real waterfalls are.
    Waterfall,
    /// A parabola on a log scale, with up to twice a waterfall's bend.
    Bent,
    /// A waterfall plus a floor.
    Kneed,
    /// A parabola plus a floor.
    BentAndKneed,
    /// Two straight lines that meet in a corner.
    Cornered,
}

/// A random FER over the distance in dB from the place that is asked for, where it is 1e-5 to 4e-2.
fn truth(shape: Shape, rng: &mut Rng) -> impl Fn(f64) -> f64 + use<> {
    let tail = |deviate: f64| 0.5 * erfc(deviate / 2f64.sqrt());
    let (deviate, slope): (f64, f64) = (rng.random_range(2.3..4.3), rng.random_range(4.0..16.0));
    let level = log(tail(deviate));
    let bend = rng.random_range(0.3..2.0) * slope * slope / (-4.0 * level);
    let (height, floor_slope) = (rng.random_range(-3.0..1.5), rng.random_range(1.0..4.0));
    move |x| {
        let (straight, floor) = (exp(level - slope * x), exp(level + height - floor_slope * x));
        let waterfall = tail(deviate + slope / (deviate + 0.3) * x);
        let past_the_top = x.max(-slope / (2.0 * bend));
        let bent = exp(level - (slope + bend * past_the_top) * past_the_top);
        let fer = match shape {
            Shape::Straight => straight,
            Shape::Waterfall => waterfall,
            Shape::Bent => bent,
            Shape::Kneed => waterfall + floor,
            Shape::BentAndKneed => bent + floor,
            Shape::Cornered => straight.max(floor),
        };
        fer.min(1.0)
    }
}

/// The answer for a random curve on a random grid round 0 dB, where it has the rate asked for.
fn answer(shape: Shape, measure: Measure, rng: &mut Rng) -> Option<Estimate> {
    let fer = truth(shape, rng);
    let (points, step): (u32, f64) = (rng.random_range(2..=9), rng.random_range(0.1..=0.75));
    let errors = [20.0, 100.0, 1000.0][rng.random_range(0..3)];
    let start = -step * rng.random_range(0.0..f64::from(points - 1));
    let grid = (0..points).map(|point| start + step * f64::from(point));
    let rows = grid.filter(|&x| fer(x) > 1e-12).map(|x| {
        let frames = (errors / fer(x)) as u64;
        let failed = Binomial::new(frames, fer(x)).unwrap().sample(rng);
        let bursts = Binomial::new(failed, 0.1).unwrap().sample(rng);
        Row { bit_errors: 15 * failed + 185 * bursts, ..row("A", x, frames, failed) }
    });
    let share = if measure == Measure::Ber { 33.5 / 1000.0 } else { 1.0 };
    let curves = Curve::of_rows(&rows.collect::<Vec<_>>());
    Answer::new(curves.first()?, String::new(), measure, share * fer(0.0)).estimate()
}

#[test]
fn intervals_hold_the_truth_on_curves_of_every_shape() {
    use Shape::*;
    const DRAWS: usize = 600;
    let of_fer =
        [Straight, Waterfall, Bent, Kneed, BentAndKneed, Cornered].map(|s| (s, Measure::Fer));
    let mut rng = Rng::seed_from_u64(1);
    for (shape, measure) in of_fer.into_iter().chain([(Kneed, Measure::Ber)]) {
        let draws = std::iter::repeat_with(|| answer(shape, measure, &mut rng));
        let answers: Vec<_> = draws.flatten().take(DRAWS).collect();
        let gaps: Vec<_> = answers.windows(2).map(|pair| pair[0].minus(pair[1])).collect();
        let share = |estimates: &[Estimate], test: fn((f64, f64)) -> bool| {
            let passed = estimates.iter().filter(|found| test(found.interval.unwrap())).count();
            passed as f64 / estimates.len() as f64
        };
        let [own, gap] = [&answers, &gaps].map(|all| share(all, |(l, h)| l <= 0.0 && 0.0 <= h));
        let open = share(&answers, |(low, high)| (high - low).is_infinite());
        println!("{shape:?}, {measure:?}: {own:.3} hold, {gap:.3} of the gaps, {open:.3} are open");
        assert!(own >= 0.95 && gap >= 0.95 && open < 0.25);
    }
}

/// Where points stand close and have few errors, those errors make the interval.
#[test]
fn an_interval_on_a_fine_grid_is_not_needlessly_wide() {
    let rows =
        [1.8, 1.9, 2.0, 2.1, 2.2].map(|x| row("A", x, (1e5 * exp(8.0 * (x - 2.0))) as u64, 100));
    let curves = Curve::of_rows(&rows);
    let answer = Answer::new(&curves[0], String::new(), Measure::Fer, 1e-3);
    let (low, high) = answer.estimate().unwrap().interval.unwrap();
    // The limits of 100 errors lie 0.4 apart in their logarithm, which is 0.05 dB at this slope.
    assert!((0.035..0.055).contains(&(high - low)), "{low} to {high}");
    assert_eq!(answer.advice, None);
}
