//! The record of one code at one point, whether it was counted or estimated.

use ldpc_splice_base::Named;
use ldpc_splice_simulate::traits::Sampler;
use ldpc_splice_simulate::{
    Axis, Codewords, Ended, Error, ErrorsOn, Link, Point, RateBasis, Simulation, Tally,
    clopper_pearson,
};

use super::Abscissa;
use super::bursts::measured_limits;
use super::table::as_written;
use crate::Style;
use crate::cell::same_text;

/// The cell `stopped_by` of a point that no rule has ended.
pub(super) const UNFINISHED: &str = "unfinished";

/// The bits of one frame on which errors are counted.
pub(super) fn counted_bits(errors_on: ErrorsOn, n: usize, k: usize) -> usize {
    match errors_on {
        ErrorsOn::Information => k,
        ErrorsOn::Codeword => n,
    }
}

/// One code at one point. Its rates and limits follow from its counts, or are its estimate's.
///
/// Each field but the estimate is the column of that name in the result CSV.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Row {
    pub code: String,
    pub n: usize,
    pub sent: usize,
    pub k: usize,
    /// The rate that set the noise.
    pub rate: f64,
    pub decoder: String,
    /// None on the BSC and the BEC, as is `esn0_db`.
    pub ebn0_db: Option<f64>,
    pub frames: u64,
    pub bit_errors: u64,
    pub frame_errors: u64,
    pub undetected: u64,
    /// None without frames.
    pub mean_iterations: Option<f64>,
    pub lightest_codeword: Option<usize>,
    /// None for an unfinished point.
    pub stopped_by: Option<Ended>,
    pub seed: u64,
    pub errors_on: ErrorsOn,
    pub rate_basis: RateBasis,
    pub numerics: u32,
    /// `ber_low` and `ber_high`. None for counts of version 1, which lack the sum that they need.
    pub ber_limits: Option<(f64, f64)>,
    pub style: Option<Style>,
    /// None without frames, and for counts of version 1.
    pub most_iterations: Option<u32>,
    /// `channel`, `modulation`, `demapper`, `interleaver`, `ring_ratio` and `constellation`.
    pub link: Link,
    pub esn0_db: Option<f64>,
    /// None but on the BSC and the BEC.
    pub p: Option<f64>,
    /// None in a file of version 1.
    pub codewords: Option<Codewords>,
    /// The axis on which the point was given.
    pub axis: Axis,
    /// The hash of the code, the channel, the decoder, the seed and the point, by which counts are
    /// stored. None in a file from before that column.
    pub task: Option<u128>,
    /// What `deep` has estimated. Such a row has no frames.
    pub estimate: Option<Estimate>,
}

/// The error rates of a [`Row`] that lie below the reach of counting.
///
/// Each field but the causes is the column of that name in `STEM-deep.csv`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Estimate {
    pub fer: f64,
    pub fer_low: f64,
    pub fer_high: f64,
    pub ber: f64,
    /// The frames decoded since the point before.
    pub decodes: u64,
    pub settled: bool,
    /// Why it is not settled, in words for people.
    pub doubts: String,
    pub effort: f64,
    /// Fewer than the effort has, where shards are missing.
    pub replicas: usize,
    pub method: u32,
    /// By falling share.
    pub causes: Vec<CauseRow>,
}

/// One class of the failures of an [`Estimate`], and one row of `STEM-causes.csv`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CauseRow {
    /// The wrong bits and the unsatisfied checks, or `None` where no small set explains a failure.
    pub class: Option<(usize, usize)>,
    /// The sets of this class that are known.
    pub sets: u64,
    /// The share of the frame error rate.
    pub share: f64,
}

impl CauseRow {
    /// Such as `(8, 2)`, or `codeword 14`.
    pub(crate) fn name(&self) -> String {
        match self.class {
            None => "no small set".to_owned(),
            Some((bits, 0)) => format!("codeword {bits}"),
            Some((bits, checks)) => format!("({bits}, {checks})"),
        }
    }
}

impl Row {
    /// The row of a task that has no frames and no estimate yet. It fails if the channel has no
    /// such point.
    pub fn of_task(
        name: &str,
        simulation: &Simulation,
        seed: u64,
        point: Point,
    ) -> Result<Self, Error> {
        let (code, measurement) = (simulation.code(), simulation.measurement());
        let id = simulation.task_at(seed, point)?.id();
        let on = |axis| point.on(axis, simulation.bits_per_symbol()).map(Point::value);
        Ok(Self {
            code: name.to_owned(),
            n: code.n(),
            sent: code.sent(),
            k: code.k(),
            rate: simulation.rate(),
            decoder: simulation.decoder().name(),
            ebn0_db: on(Axis::EbN0),
            seed,
            errors_on: measurement.errors_on,
            rate_basis: measurement.rate,
            numerics: id.numerics,
            link: simulation.link().clone(),
            esn0_db: on(Axis::EsN0),
            p: on(Axis::P),
            codewords: Some(measurement.codewords),
            axis: point.axis(),
            task: Some(id.hash),
            ..Self::default()
        })
    }

    /// Gives it these counts, and the rule that ended them.
    pub fn set_tally(&mut self, &Tally { counts, ended, .. }: &Tally) {
        (self.frames, self.stopped_by) = (counts.frames, ended);
        (self.bit_errors, self.frame_errors) = (counts.bit_errors, counts.frame_errors);
        (self.undetected, self.lightest_codeword) = (counts.undetected, counts.lightest_codeword);
        self.mean_iterations = per_frame(counts.iterations, counts.frames);
        self.most_iterations = counts.most_iterations.filter(|_| counts.frames > 0);
        let limits = measured_limits(&counts, counted_bits(self.errors_on, self.n, self.k));
        self.ber_limits = limits.map(|(low, high)| (as_written(low), as_written(high)));
    }

    /// Whether a reader of the CSV would put both rows on one curve.
    pub fn shares_curve(&self, other: &Self) -> bool {
        let setup = |row: &Self| (row.n, row.sent, row.k, row.errors_on, row.rate_basis);
        setup(self) == setup(other)
            && self.link == other.link
            && same_text(&self.code, &other.code)
            && same_text(&self.decoder, &other.decoder)
    }

    /// Whether both rows are the same point of one curve, so that a file can hold only one.
    pub fn shares_point(&self, other: &Self) -> bool {
        (self.quality() == other.quality() || (self.quality() - other.quality()).abs() < 5e-7)
            && self.shares_curve(other)
    }

    /// What orders the rows of a curve from the worst channel to the best, on whatever axis each was given.
    pub fn quality(&self) -> f64 {
        self.p.map(|p| Abscissa(Axis::P).quality(p)).or(self.ebn0_db).unwrap_or_default()
    }

    /// The point's value on an axis, if its channel has that axis.
    pub fn on(&self, axis: Axis) -> Option<f64> {
        match axis {
            Axis::EbN0 => self.ebn0_db,
            Axis::EsN0 => self.esn0_db,
            Axis::P => self.p,
        }
    }

    /// The point as it was given; none only if the fields contradict each other.
    pub fn point(&self) -> Option<Point> {
        Point::new(self.axis, self.on(self.axis)?).ok()
    }

    /// The bit error rate; none without frames or an estimate.
    pub fn ber(&self) -> Option<f64> {
        let bits = counted_bits(self.errors_on, self.n, self.k) as f64;
        let counted = per_frame(self.bit_errors, self.frames).map(|errors| errors / bits);
        self.estimate.as_ref().map(|estimate| estimate.ber).or(counted)
    }

    /// The frame error rate; none without frames or an estimate.
    pub fn fer(&self) -> Option<f64> {
        let counted = per_frame(self.frame_errors, self.frames);
        self.estimate.as_ref().map(|estimate| estimate.fer).or(counted)
    }

    /// The 95% limits of the frame error rate: the estimate's, or those of Clopper and Pearson.
    pub fn fer_limits(&self) -> (f64, f64) {
        match &self.estimate {
            Some(estimate) => (estimate.fer_low, estimate.fer_high),
            None => clopper_pearson(self.frame_errors, self.frames),
        }
    }

    /// Whether it has an estimate that has failed one of the checks of `deep`.
    pub fn is_unsettled(&self) -> bool {
        self.estimate.as_ref().is_some_and(|estimate| !estimate.settled)
    }

    pub(crate) fn causes(&self) -> &[CauseRow] {
        self.estimate.as_ref().map_or(&[], |estimate| &estimate.causes)
    }

    pub(super) fn stopped_by_word(&self) -> &'static str {
        self.stopped_by.map_or(UNFINISHED, Named::name)
    }
}

fn per_frame(count: u64, frames: u64) -> Option<f64> {
    (frames > 0).then(|| count as f64 / frames as f64)
}
