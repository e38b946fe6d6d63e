//! The limits and thresholds of other channels than BPSK over AWGN.

use std::f64::consts::{PI, TAU};

use ldpc_splice_analyze::{
    Budget, Ensemble, Fading, ModulatedChannel, bec_limit, bsc_limit, shannon_limit,
};
use ldpc_splice_base::Silent;
use ldpc_splice_construct::gcd;
use ldpc_splice_matrix::{Blueprint, Code, Matrix};

fn assert_near(found: f64, due: f64, within: f64) {
    assert!((found - due).abs() <= within, "{found} is not {due}");
}

/// Gray-labelled 16-QAM, as its two axes.
fn qam16() -> Vec<Vec<[f64; 2]>> {
    let levels = [1.0, 3.0, -1.0, -3.0].map(|level| level / 10f64.sqrt());
    vec![levels.map(|x| [x, 0.0]).to_vec(), levels.map(|y| [0.0, y]).to_vec()]
}

/// The same constellation as one factor, turned by an angle.
fn turned(factors: &[Vec<[f64; 2]>], angle: f64) -> Vec<Vec<[f64; 2]>> {
    let (sine, cosine) = angle.sin_cos();
    let sums = factors[0].iter().flat_map(|a| factors[1].iter().map(|b| [a[0], b[1]]));
    vec![sums.map(|[x, y]| [x * cosine - y * sine, x * sine + y * cosine]).collect()]
}

fn bpsk() -> Vec<Vec<[f64; 2]>> {
    vec![vec![[1.0, 0.0], [-1.0, 0.0]]]
}

/// Richardson and Urbanke (2001), "The capacity of low-density parity-check codes under
/// message-passing decoding", and (2008), "Modern coding theory".
#[test]
fn regular_ensembles_have_their_published_thresholds() {
    for (columns, rows, bec, bsc) in
        [(3, 6, 0.4294, 0.084), (4, 8, 0.3834, 0.076), (3, 4, 0.6474, 0.167)]
    {
        let ensemble = Ensemble::new(&gcd(columns, rows, 101).unwrap(), &[], &[]).unwrap();
        assert_near(
            ensemble.erasure_threshold(Budget::default(), &Silent).unwrap().unwrap().p,
            bec,
            5e-5,
        );
        assert_near(
            ensemble.crossover_threshold(Budget::default(), &Silent).unwrap().unwrap().p,
            bsc,
            1e-3,
        );
    }
}

/// With columns of weight 2 the stability condition, B (dc - 1) < 1, is the threshold of the BEC.
#[test]
fn a_cycle_code_bears_as_many_erasures_as_stability_allows() {
    let ones = (0..2).flat_map(|row| (0..4).map(move |column| (row, column)));
    let ensemble = Ensemble::new(&Matrix::from_ones(2, 4, ones).unwrap(), &[], &[]).unwrap();
    assert_near(
        ensemble.erasure_threshold(Budget::default(), &Silent).unwrap().unwrap().p,
        1.0 / 3.0,
        2e-4,
    );
}

/// Two copies are both erased with probability p^2. On the BSC they beat one copy, but not capacity.
#[test]
fn repeated_bits_raise_the_thresholds() {
    let twice = Blueprint::new(gcd(3, 6, 101).unwrap()).repeat(&Vec::from_iter(0..606)).unwrap();
    let ensemble = Ensemble::of_code(&Code::from_blueprint(twice, &Silent).unwrap());
    assert_near(
        ensemble.erasure_threshold(Budget::default(), &Silent).unwrap().unwrap().p,
        0.42944f64.sqrt(),
        1e-4,
    );
    let p = ensemble.crossover_threshold(Budget::default(), &Silent).unwrap().unwrap().p;
    assert!(p > 0.15 && p < bsc_limit(0.25).unwrap(), "{p}");
}

#[test]
fn the_limits_of_binary_channels_are_their_capacities() {
    assert_eq!(bec_limit(0.75), Some(0.25));
    assert_near(bsc_limit(0.5).unwrap(), 0.110_028, 1e-6);
    assert_eq!([0.0, 1.0, f64::NAN].map(bsc_limit), [None; 3]);
}

#[test]
fn the_limit_of_a_constellation_agrees_with_other_ways_to_find_it() {
    let limit = |factors, fading, rate| ModulatedChannel::new(factors, fading).shannon_limit(rate);
    for rate in [1e-4, 0.1, 0.5, 0.9, 0.99] {
        let due = shannon_limit(rate).unwrap();
        assert_near(limit(bpsk(), Fading::None, rate).unwrap(), due, 3e-3);
        for fading in [Fading::None, Fading::Rayleigh] {
            let whole = limit(turned(&qam16(), 0.3), fading, rate).unwrap();
            assert_near(whole, limit(qam16(), fading, rate).unwrap(), 3e-3);
        }
    }
    // Hou, Siegel and Milstein (2001), "Performance analysis and code optimization of low density
    // parity-check codes on Rayleigh fading channels".
    assert_near(limit(bpsk(), Fading::Rayleigh, 0.5).unwrap(), 1.830, 2e-3);
    // Two bits in a symbol need (2^2 - 1) / 2, or 1.76 dB, with Gaussian symbols.
    assert_near(limit(qam16(), Fading::None, 0.5).unwrap(), 2.11, 0.01);
    assert_eq!(limit(qam16(), Fading::None, 1.0), None);
}

#[test]
fn uncoded_rates_are_the_closed_forms() {
    for fading in [Fading::None, Fading::Rayleigh] {
        let curve = |factors| ModulatedChannel::new(factors, fading).uncoded();
        let (bpsk, by_axis, whole) = (curve(bpsk()), curve(qam16()), curve(turned(&qam16(), 0.3)));
        let mut gray = [[0.0; 2]; 8];
        (0..8).for_each(|i| gray[i ^ i >> 1] = <[f64; 2]>::from((TAU * i as f64 / 8.0).sin_cos()));
        let psk8 = curve(vec![gray.to_vec()]);
        for db in [-10.0, 0.0, 10.0, 20.0] {
            // The probability that the noise passes a line at this squared distance.
            let passes = |squared: f64| {
                let snr = squared * 10f64.powf(db / 10.0);
                match fading {
                    Fading::None => libm::erfc(snr.sqrt()) / 2.0,
                    _ => (1.0 - (snr / (1.0 + snr)).sqrt()) / 2.0,
                }
            };
            let qam = (3.0 * passes(0.1) + 2.0 * passes(0.9) - passes(2.5)) / 4.0;
            for (curve, due) in [(&bpsk, passes(1.0)), (&by_axis, qam), (&whole, qam)] {
                assert_near(curve.at(db) / due, 1.0, 1e-4);
            }
            if fading == Fading::None {
                // Two bits have one line each, and the third has two that cross at a right angle.
                let [near, far] = [PI / 8.0, 3.0 * PI / 8.0].map(|a| passes(a.sin().powi(2)));
                assert_near(
                    psk8.at(db) / ((2.0 * near + 2.0 * far - 2.0 * near * far) / 3.0),
                    1.0,
                    1e-4,
                );
            }
        }
    }
}
