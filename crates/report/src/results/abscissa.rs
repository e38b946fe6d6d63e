//! What a curve runs over. All that a table, a figure or a comparison asks of that quantity is here.

use ldpc_splice_base::Named;
use ldpc_splice_simulate::{Axis, Link};

/// The quantity on the x axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Abscissa(pub(crate) Axis);

impl Abscissa {
    /// A file with the columns of several runs over the first of them.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        Axis::ALL.iter().map(|&axis| Self(axis))
    }

    /// The column of a CSV, and the key in JSON.
    pub(crate) fn column(self) -> &'static str {
        self.0.key()
    }

    /// The name with its unit, above a table.
    pub(crate) fn heading(self) -> String {
        format!("{}{}", self.0, if self.0.is_decibels() { " in dB" } else { "" })
    }

    /// A value with its unit, in a sentence.
    pub(crate) fn show(self, x: f64) -> String {
        match self.0 {
            Axis::EbN0 | Axis::EsN0 => format!("{} dB", self.rounded(x)),
            Axis::P => format!("p = {}", self.rounded(x)),
        }
    }

    /// A value as finely as points are told apart.
    pub(crate) fn rounded(self, x: f64) -> f64 {
        let steps = if self.0.is_decibels() { 1e6 } else { 1e12 };
        // Adding zero turns -0 into 0.
        (x * steps).round() / steps + 0.0
    }

    /// The decimals that tell the waterfalls of two codes apart, near `x`.
    pub(crate) fn decimals(self, x: f64) -> usize {
        match self.0 {
            Axis::EbN0 | Axis::EsN0 => 3,
            Axis::P => (3.0 - libm::log10(x).floor()).clamp(4.0, 12.0) as usize,
        }
    }

    /// Why a value cannot be meant, if it cannot.
    pub(super) fn fault(self, x: f64) -> Option<&'static str> {
        match self.0 {
            Axis::EbN0 | Axis::EsN0 => (x.abs() > 200.0)
                .then_some("beyond 200 dB; did a spreadsheet drop its decimal mark?"),
            Axis::P => (!(0.0..=1.0).contains(&x)).then_some("which is no probability"),
        }
    }

    /// How good the channel is at `x`, on a scale like that of dB. Error rates fall as it rises,
    /// and a comparison interpolates on it. It is infinite at p = 0.
    pub(crate) fn quality(self, x: f64) -> f64 {
        match self.0 {
            Axis::EbN0 | Axis::EsN0 => x,
            Axis::P => -10.0 * libm::log10(x),
        }
    }

    /// The inverse of [`Self::quality`]. The open end of an interval stays infinite.
    pub(crate) fn at_quality(self, quality: f64) -> f64 {
        match self.0 {
            Axis::EbN0 | Axis::EsN0 => quality,
            Axis::P if quality.is_infinite() => -quality,
            Axis::P => libm::exp10(-quality / 10.0).min(1.0),
        }
    }

    /// The words for the way to a worse channel, and to a better one.
    pub(crate) fn ways(self) -> [&'static str; 2] {
        match self.0 {
            Axis::EbN0 | Axis::EsN0 => ["lower", "higher"],
            Axis::P => ["higher", "lower"],
        }
    }
}

/// Es/N0 less Eb/N0, in dB: 10 log10(R Qm).
pub(super) fn offset_db(link: &Link, rate: f64) -> f64 {
    10.0 * libm::log10(rate * link.modulation.bits() as f64)
}
