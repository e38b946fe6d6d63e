//! One code at one Eb/N0, and the CSV of such rows.

use ldpc_splice_simulate::{ErrorsOn, RateBasis, clopper_pearson};

use super::text::to_cell;
use super::{StoppedBy, Word};

const HEADER: &str = "code,n,sent,k,rate,decoder,ebn0_db,frames,bit_errors,frame_errors,\
    undetected,ber,fer,fer_low,fer_high,mean_iterations,lightest_codeword,stopped_by,seed,\
    errors_on,rate_basis,numerics\n";

/// The bits of one frame on which errors are counted.
pub(super) fn counted_bits(errors_on: ErrorsOn, n: usize, k: usize) -> usize {
    match errors_on {
        ErrorsOn::Information => k,
        ErrorsOn::Codeword => n,
    }
}

/// The counts of one code at one Eb/N0. Rates and limits follow from them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    pub(crate) code: String,
    pub(crate) n: usize,
    pub(crate) sent: usize,
    pub(crate) k: usize,
    /// The rate that set the noise.
    pub(crate) rate: f64,
    pub(crate) decoder: String,
    pub(crate) ebn0_db: f64,
    pub(crate) frames: u64,
    pub(crate) bit_errors: u64,
    pub(crate) frame_errors: u64,
    pub(crate) undetected: u64,
    /// The sum over all frames.
    pub(crate) iterations: u64,
    pub(crate) lightest_codeword: Option<usize>,
    pub(crate) stopped_by: StoppedBy,
    pub(crate) seed: u64,
    pub(crate) errors_on: ErrorsOn,
    pub(crate) rate_basis: RateBasis,
    pub(crate) numerics: u32,
}

impl Row {
    /// The bit error rate; like the other means, none without frames.
    pub(crate) fn ber(&self) -> Option<f64> {
        Some(self.per_frame(self.bit_errors)? / counted_bits(self.errors_on, self.n, self.k) as f64)
    }

    pub(crate) fn fer(&self) -> Option<f64> {
        self.per_frame(self.frame_errors)
    }

    pub(crate) fn mean_iterations(&self) -> Option<f64> {
        self.per_frame(self.iterations)
    }

    fn per_frame(&self, count: u64) -> Option<f64> {
        (self.frames > 0).then(|| count as f64 / self.frames as f64)
    }

    /// Rust rounds decimals exactly and without the C library, so these are the same everywhere.
    fn cells(&self) -> [String; 22] {
        let (low, high) = clopper_pearson(self.frame_errors, self.frames);
        [
            to_cell(&self.code),
            self.n.to_string(),
            self.sent.to_string(),
            self.k.to_string(),
            format!("{:.6}", self.rate),
            to_cell(&self.decoder),
            // Adding zero turns -0 into 0.
            (self.ebn0_db + 0.0).to_string(),
            self.frames.to_string(),
            self.bit_errors.to_string(),
            self.frame_errors.to_string(),
            self.undetected.to_string(),
            self.ber().map(scientific).unwrap_or_default(),
            self.fer().map(scientific).unwrap_or_default(),
            scientific(low),
            scientific(high),
            self.mean_iterations().map(|mean| format!("{mean:.3}")).unwrap_or_default(),
            self.lightest_codeword.map(|weight| weight.to_string()).unwrap_or_default(),
            self.stopped_by.word().to_owned(),
            self.seed.to_string(),
            self.errors_on.word().to_owned(),
            self.rate_basis.word().to_owned(),
            self.numerics.to_string(),
        ]
    }
}

/// Seven digits and an exponent of two, as C's `%e`.
fn scientific(value: f64) -> String {
    let text = format!("{value:.6e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{digits}e{:+03}", exponent.parse().unwrap_or(0))
}

/// The result file: UTF-8, with a line feed after each row.
pub(crate) fn to_csv(rows: &[Row]) -> Vec<u8> {
    let lines = rows.iter().map(|row| row.cells().join(",") + "\n");
    std::iter::once(HEADER.to_owned()).chain(lines).collect::<String>().into_bytes()
}
