//! What a curve runs over. All that a table, a figure or a comparison asks of that quantity is here.

use ldpc_splice_base::{Error, Named, Result};
use ldpc_splice_simulate::{Axis, Model};

use super::{Curve, labels};

/// The quantity on the x axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Abscissa(pub(crate) Axis);

/// A piece of a formula.
#[derive(Clone, Copy)]
pub(crate) enum Piece {
    Symbol(&'static str),
    Subscript(&'static str),
    Text(&'static str),
}

impl Abscissa {
    /// A file with the columns of several runs over the first of them.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        Axis::ALL.iter().map(|&axis| Self(axis))
    }

    /// That of curves that are drawn or compared together.
    pub(crate) fn of(curves: &[Curve]) -> Self {
        curves.first().map(|curve| curve.setup.abscissa).unwrap_or_default()
    }

    /// The column of a CSV, and the key in JSON.
    pub(crate) fn column(self) -> &'static str {
        self.0.key()
    }

    /// The name with its unit, above a table.
    pub(crate) fn heading(self) -> String {
        format!("{}{}", self.0, if self.0.is_decibels() { " in dB" } else { "" })
    }

    /// The label of the axis that these curves share.
    pub(crate) fn formula(curves: &[Curve]) -> Vec<Piece> {
        use Piece::{Subscript, Symbol, Text};
        let ratio = |of| {
            vec![Symbol("E"), Subscript(of), Text("/"), Symbol("N"), Subscript("0"), Text(" (dB)")]
        };
        let all_on = |model| curves.iter().all(|c| c.link().is_some_and(|l| l.model == model));
        match Self::of(curves).0 {
            Axis::EbN0 => ratio("b"),
            Axis::EsN0 => ratio("s"),
            Axis::P if all_on(Model::Bsc) => vec![Text("Crossover probability "), Symbol("p")],
            Axis::P if all_on(Model::Bec) => vec![Text("Erasure probability "), Symbol("p")],
            Axis::P => vec![Text("Crossover or erasure probability "), Symbol("p")],
        }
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

/// The curves on the `wanted` axis. Without one they keep an axis that they all have, and else go to
/// Eb/N0, or failing that to Es/N0.
pub(crate) fn on_one_axis(curves: &[Curve], wanted: Option<Axis>) -> Result<Vec<Curve>> {
    // Beside another modulation, a table that names none may well be of that one.
    let has_symbols = curves.iter().filter_map(Curve::link).any(|link| link.modulation.bits() > 1);
    let moved = |curve: &Curve, axis| {
        let is_guess = has_symbols && curve.setup.is_bpsk_assumed && axis != curve.setup.abscissa.0;
        curve.on(axis).filter(|_| !is_guess)
    };
    let on = |axis| curves.iter().map(|curve| moved(curve, axis)).collect::<Option<Vec<_>>>();
    let own = Abscissa::of(curves).0;
    let choices = match wanted {
        Some(axis) => vec![axis],
        None if curves.iter().all(|curve| curve.setup.abscissa.0 == own) => vec![own],
        None => Axis::ALL.to_vec(),
    };
    choices.into_iter().find_map(on).ok_or_else(|| {
        let (axis, labels) = (wanted.unwrap_or(own), labels(curves));
        let at = curves.iter().position(|curve| moved(curve, axis).is_none()).unwrap_or(0);
        let (label, has) = (&labels[at], curves[at].setup.abscissa.0);
        let cause = match has.is_decibels() == axis.is_decibels() {
            true => "to go from one to the other, its file needs the columns n, k and modulation, with a word such as 16qam",
            false => "decibels and probabilities cannot share an axis",
        };
        Error::usage(match wanted {
            Some(_) => format!("{label} runs over {has}, not over {axis}; {cause}"),
            None => format!("{} runs over {axis} and {label} over {has}; {cause}", labels[0]),
        })
    })
}
