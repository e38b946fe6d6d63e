//! One code at one point, and the CSV of such rows.

use ldpc_splice_base::Named;
use ldpc_splice_simulate::{
    Axis, Codewords, Ended, ErrorsOn, Link, Point, RateBasis, Simulation, Tally, clopper_pearson,
};

use super::bursts::measured_limits;
use super::{Abscissa, link};
use crate::Style;
use crate::cell::{same_text, to_cell};

/// The cell `stopped_by` of a point that no rule has ended.
pub(super) const UNFINISHED: &str = "unfinished";

pub(super) const HEADER: &str = "code,n,sent,k,rate,decoder,ebn0_db,frames,bit_errors,frame_errors,\
    undetected,ber,fer,fer_low,fer_high,mean_iterations,lightest_codeword,stopped_by,seed,\
    errors_on,rate_basis,numerics,ber_low,ber_high,style,most_iterations,\
    channel,modulation,esn0_db,p,codewords,demapper,interleaver,ring_ratio,constellation,axis\n";

/// The bits of one frame on which errors are counted.
pub(super) fn counted_bits(errors_on: ErrorsOn, n: usize, k: usize) -> usize {
    match errors_on {
        ErrorsOn::Information => k,
        ErrorsOn::Codeword => n,
    }
}

/// The counts of one code at one point. Rates and limits follow from them.
///
/// Each field is the column of that name in the result CSV.
#[derive(Clone, Debug, PartialEq)]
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
}

/// For the sweep, which has all that a row tells.
#[doc(hidden)]
impl Row {
    pub fn new(
        name: &str,
        simulation: &Simulation,
        (seed, point): (u64, Point),
        tally: &Tally,
        numerics: u32,
    ) -> Self {
        let (counts, code, channel) = (tally.counts, simulation.code(), simulation.measurement());
        let on = |axis| point.on(axis, simulation.bits_per_symbol()).map(Point::value);
        let bits = counted_bits(channel.errors_on, code.n(), code.k());
        // A row that is read back from its CSV must draw the same picture.
        let as_written = |limit: f64| scientific(limit).parse().unwrap_or(limit);
        Self {
            code: name.to_owned(),
            n: code.n(),
            sent: code.sent(),
            k: code.k(),
            rate: simulation.rate(),
            decoder: simulation.decoder().name(),
            ebn0_db: on(Axis::EbN0),
            frames: counts.frames,
            bit_errors: counts.bit_errors,
            frame_errors: counts.frame_errors,
            undetected: counts.undetected,
            mean_iterations: per_frame(counts.iterations, counts.frames),
            lightest_codeword: counts.lightest_codeword,
            stopped_by: tally.ended,
            seed,
            errors_on: channel.errors_on,
            rate_basis: channel.rate,
            numerics,
            ber_limits: measured_limits(&counts, bits).map(|(l, h)| (as_written(l), as_written(h))),
            style: None,
            most_iterations: counts.most_iterations.filter(|_| counts.frames > 0),
            link: simulation.link().clone(),
            esn0_db: on(Axis::EsN0),
            p: on(Axis::P),
            codewords: Some(channel.codewords),
            axis: point.axis(),
        }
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
}

impl Row {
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

    /// The bit error rate; none without frames.
    pub fn ber(&self) -> Option<f64> {
        let bits = counted_bits(self.errors_on, self.n, self.k);
        Some(per_frame(self.bit_errors, self.frames)? / bits as f64)
    }

    /// The frame error rate; none without frames.
    pub fn fer(&self) -> Option<f64> {
        per_frame(self.frame_errors, self.frames)
    }

    /// The 95% Clopper-Pearson limits of the frame error rate.
    pub fn fer_limits(&self) -> (f64, f64) {
        clopper_pearson(self.frame_errors, self.frames)
    }

    pub(super) fn stopped_by_word(&self) -> &'static str {
        self.stopped_by.map_or(UNFINISHED, Named::name)
    }

    /// Rust rounds decimals exactly and without the C library, so these are the same everywhere.
    fn cells(&self) -> [String; 36] {
        let (low, high) = self.fer_limits();
        let [channel, modulation, demapper, interleaver, ratio, points] = link::cells(&self.link);
        // Adding zero turns -0 into 0.
        let plain = |x: Option<f64>| x.map(|x| (x + 0.0).to_string()).unwrap_or_default();
        [
            to_cell(&self.code),
            self.n.to_string(),
            self.sent.to_string(),
            self.k.to_string(),
            format!("{:.6}", self.rate),
            to_cell(&self.decoder),
            plain(self.ebn0_db),
            self.frames.to_string(),
            self.bit_errors.to_string(),
            self.frame_errors.to_string(),
            self.undetected.to_string(),
            self.ber().map(scientific).unwrap_or_default(),
            self.fer().map(scientific).unwrap_or_default(),
            scientific(low),
            scientific(high),
            self.mean_iterations.map(|mean| format!("{mean:.3}")).unwrap_or_default(),
            self.lightest_codeword.map(|weight| weight.to_string()).unwrap_or_default(),
            self.stopped_by_word().to_owned(),
            self.seed.to_string(),
            self.errors_on.name().to_owned(),
            self.rate_basis.name().to_owned(),
            self.numerics.to_string(),
            self.ber_limits.map(|(low, _)| scientific(low)).unwrap_or_default(),
            self.ber_limits.map(|(_, high)| scientific(high)).unwrap_or_default(),
            self.style.map(|style| style.to_string()).unwrap_or_default(),
            self.most_iterations.map(|most| most.to_string()).unwrap_or_default(),
            channel,
            modulation,
            plain(self.esn0_db),
            plain(self.p),
            self.codewords.map_or("", Named::name).to_owned(),
            demapper,
            interleaver,
            ratio,
            points,
            self.axis.name().to_owned(),
        ]
    }
}

fn per_frame(count: u64, frames: u64) -> Option<f64> {
    (frames > 0).then(|| count as f64 / frames as f64)
}

/// Seven digits and an exponent of two, as C's `%e`.
pub(super) fn scientific(value: f64) -> String {
    let text = format!("{value:.6e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{digits}e{:+03}", exponent.parse().unwrap_or(0))
}

/// The result file: UTF-8, with a line feed after each row.
pub fn to_csv(rows: &[Row]) -> Vec<u8> {
    let lines = rows.iter().map(|row| row.cells().join(",") + "\n");
    std::iter::once(HEADER.to_owned()).chain(lines).collect::<String>().into_bytes()
}
