//! With 0 iterations, each modulation's bit error rate is an integral over the plane.

use std::f64::consts::PI;

use ldpc_splice_base::Named;
use ldpc_splice_simulate::{Axis, Codewords, Demapper, Model, Modulation};

use crate::support::*;

/// The error rate of the likelier value of each bit: the integral of the smaller of its two
/// densities. Where the points lie on a line, so may the integral.
fn ber_by_integral(points: &[[f64; 2]], esn0: f64) -> f64 {
    let nodes = |axis: usize| -> Vec<Vec<f64>> {
        if points.iter().all(|point| point[axis] == 0.0) {
            return vec![vec![1.0; points.len()]];
        }
        let reach = points.iter().map(|p| p[axis].abs()).fold(0.0, f64::max) * esn0.sqrt() + 4.0;
        let step = if points.iter().all(|point| point[1 - axis] == 0.0) { 0.01 } else { 0.09 };
        let masses = |node: usize| {
            let y = node as f64 * step - reach;
            let mass =
                |p: &[f64; 2]| (-(y - p[axis] * esn0.sqrt()).powi(2)).exp() * step / PI.sqrt();
            points.iter().map(mass).collect()
        };
        (0..(2.0 * reach / step) as usize).map(masses).collect()
    };
    let (bits, columns, rows) = (points.len().ilog2(), nodes(0), nodes(1));
    let mut wrong = 0.0;
    for (column, row) in columns.iter().flat_map(|column| rows.iter().map(move |row| (column, row)))
    {
        for bit in 0..bits {
            let mut masses = [0.0, 0.0];
            (0..points.len())
                .for_each(|label| masses[label >> bit & 1] += column[label] * row[label]);
            wrong += masses[0].min(masses[1]);
        }
    }
    wrong / (f64::from(bits) * points.len() as f64)
}

/// The mean over Rayleigh gains, by the trapezoid rule in the logarithm of their power.
fn faded(ber: impl Fn(f64) -> f64, esn0: f64) -> f64 {
    let powers = (-16..=4).map(|index| (0.7 * f64::from(index)).exp());
    powers.map(|power| 0.7 * power * (-power).exp() * ber(power * esn0)).sum()
}

/// Gray-labelled square QAM under nearest-point decisions: Cho and Yoon (2002), "On the general BER
/// expression of one- and two-dimensional amplitude modulations".
fn qam_ber(bits: usize, esn0: f64, model: Model) -> f64 {
    let (per_axis, levels) = (bits / 2, 1usize << (bits / 2));
    let term = |k: usize, i: usize| {
        let snr = (2 * i + 1).pow(2) as f64 * 1.5 * esn0 / (levels * levels - 1) as f64;
        let tail = match model {
            Model::Awgn => libm::erfc(snr.sqrt()),
            _ => 1.0 - (snr / (1.0 + snr)).sqrt(),
        };
        let sign = if ((i << k) / levels).is_multiple_of(2) { 1.0 } else { -1.0 };
        sign * ((1 << k) - ((i << k) + levels / 2) / levels) as f64 * tail
    };
    let terms =
        (0..per_axis).flat_map(|k| (0..levels - (levels >> (k + 1))).map(move |i| term(k, i)));
    terms.sum::<f64>() / (levels * per_axis) as f64
}

fn assert_ber(model: Model, modulation: &Modulation, demapper: Demapper, db: f64, due: f64) {
    const BITS: u64 = 2400;
    const FRAMES: u64 = 500;
    let mut link = link(model, modulation);
    link.demapper = demapper;
    for &codewords in Codewords::ALL {
        let simulation = over(&link, &uncoded(BITS as usize), codewords, 0);
        let counts = simulation.task_at(1, point(Axis::EsN0, db)).unwrap().count(0..FRAMES);
        // The bits of a symbol fail together, which raises the variance by less than their number.
        let mean = due * (BITS * FRAMES) as f64;
        let score = (counts.bit_errors as f64 - mean) / (mean * modulation.bits() as f64).sqrt();
        assert!(mean > 1000.0 && score.abs() < 4.0, "{link} at {db} dB: {counts:?}, not {mean}");
    }
}

#[test]
fn exact_demapping_gives_the_integral() {
    for modulation in modulations() {
        let ber = |esn0: f64| {
            let share = |points: &Vec<[f64; 2]>| {
                ber_by_integral(points, esn0) * f64::from(points.len().ilog2())
            };
            modulation.factors().iter().map(share).sum::<f64>() / modulation.bits() as f64
        };
        for db in [-6.0, 1.0].map(|db| db + 3.0 * modulation.bits() as f64) {
            let esn0 = 10f64.powf(db / 10.0);
            assert_ber(Model::Awgn, &modulation, Demapper::Exact, db, ber(esn0));
            assert_ber(Model::Rayleigh, &modulation, Demapper::Exact, db, faded(ber, esn0));
        }
    }
}

#[test]
fn max_log_demapping_of_qam_gives_the_closed_form() {
    for modulation in modulations().iter().filter(|modulation| modulation.factors().len() == 2) {
        for db in [-12.0, -4.0, 3.0].map(|db| db + 3.0 * modulation.bits() as f64) {
            for model in [Model::Awgn, Model::Rayleigh] {
                let due = qam_ber(modulation.bits(), 10f64.powf(db / 10.0), model);
                assert_ber(model, modulation, Demapper::MaxLog, db, due);
            }
        }
    }
}

/// A true LLR is wrong with probability 1 / (1 + e^|L|), which holds its size to account as well.
#[test]
fn llrs_are_as_sure_as_they_claim() {
    for modulation in modulations() {
        for model in [Model::Awgn, Model::Rayleigh] {
            let simulation = over(&link(model, &modulation), &uncoded(2401), Codewords::Zero, 0);
            let task = simulation.task_at(1, db(2.0)).unwrap();
            let llrs: Vec<f32> = (0..200).flat_map(|frame| task.llrs(frame)).collect();
            let wrong = llrs.iter().filter(|&&llr| llr < 0.0).count() as f64;
            let claimed: f64 =
                llrs.iter().map(|llr| 1.0 / (1.0 + f64::from(llr.abs()).exp())).sum();
            let score = (wrong - claimed) / (claimed * modulation.bits() as f64).sqrt();
            assert!(score.abs() < 4.0, "{modulation} {model:?}: {wrong} wrong, {claimed} claimed");
        }
    }
}

#[test]
fn llrs_stay_finite_at_the_ends_of_both_axes() {
    for modulation in modulations() {
        for (model, axis) in [(Model::Awgn, Axis::EsN0), (Model::Rayleigh, Axis::EbN0)] {
            let simulation = over(&link(model, &modulation), &uncoded(1001), Codewords::Zero, 0);
            let llrs = |db| simulation.task_at(1, point(axis, db)).unwrap().llrs(0);
            assert!(llrs(-200.0).iter().all(|llr| llr.abs() < 1e-5), "{modulation}");
            assert!(llrs(200.0).iter().all(|llr| llr.is_finite() && *llr > 1e6), "{modulation}");
        }
    }
}
