//! The points of a curve: how good the channel is, on one of three axes.

use std::cmp::Ordering;
use std::fmt;

use ldpc_splice_base::named;

use crate::Error;

pub(crate) const MOST_DB: f64 = 200.0;
const STEPS_PER_DB: f64 = 1e6;

/// Eb/N0, rounded to a millionth of a decibel so that 1 + 7 x 0.2 and 2.4 are one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EbN0(pub(crate) i64);

impl EbN0 {
    /// Takes a value from -200 to 200 dB.
    pub fn from_db(db: f64) -> Result<Self, Error> {
        if db.abs() <= MOST_DB {
            Ok(Self((db * STEPS_PER_DB).round() as i64))
        } else {
            Err(Error::EbN0 { db })
        }
    }

    /// In decibels.
    pub fn db(self) -> f64 {
        self.0 as f64 / STEPS_PER_DB
    }

    /// The noise variance on one axis, N0 / 2, where a symbol of unit energy carries `rate` bits.
    pub(crate) fn variance(self, rate: f64) -> f64 {
        1.0 / (2.0 * rate * libm::exp10(self.db() / 10.0))
    }
}

/// The number of decibels, without a unit.
impl fmt::Display for EbN0 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.db().fmt(f)
    }
}

/// A probability is rounded to one part in this many.
pub(crate) const STEPS_TO_CERTAINTY: i64 = 1_000_000_000_000;

/// What the points of a curve measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Axis {
    /// `"ebn0"`: the energy of a message bit over the noise density, in dB.
    #[default]
    EbN0,
    /// `"esn0"`: the energy of a symbol over the noise density, in dB.
    EsN0,
    /// `"p"`: the probability that a bit is flipped or erased.
    P,
}

named!(Axis { EbN0 = "ebn0", EsN0 = "esn0", P = "p" });

impl Axis {
    /// The key of an experiment, and the column of a CSV, that holds such points.
    pub fn key(self) -> &'static str {
        match self {
            Self::EbN0 => "ebn0_db",
            Self::EsN0 => "esn0_db",
            Self::P => "p",
        }
    }

    /// Whether the points are in decibels, so that a larger one is a better channel.
    pub fn is_decibels(self) -> bool {
        match self {
            Self::EbN0 | Self::EsN0 => true,
            Self::P => false,
        }
    }

    fn steps_per_unit(self) -> f64 {
        if self.is_decibels() { STEPS_PER_DB } else { STEPS_TO_CERTAINTY as f64 }
    }
}

/// `Eb/N0`, `Es/N0` or `p`.
impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::EbN0 => "Eb/N0",
            Self::EsN0 => "Es/N0",
            Self::P => "p",
        })
    }
}

/// A value on an axis, rounded to 1e-6 dB or to a probability of 1e-12.
///
/// The points of one axis are ordered from the worst channel to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Point {
    pub(crate) axis: Axis,
    pub(crate) steps: i64,
}

impl Point {
    /// Takes -200 to 200 dB, or a probability that is 0 or from 1e-9 to 1.
    pub fn new(axis: Axis, value: f64) -> Result<Self, Error> {
        match axis {
            Axis::EbN0 => return EbN0::from_db(value).map(Self::from),
            Axis::EsN0 if value.abs() <= MOST_DB => {}
            Axis::EsN0 => return Err(Error::EsN0 { db: value }),
            Axis::P if value.abs() < 1e-15 || (1e-9..=1.0 + 1e-15).contains(&value) => {}
            Axis::P => return Err(Error::Probability { p: value }),
        }
        Ok(Self { axis, steps: (value * axis.steps_per_unit()).round() as i64 })
    }

    /// What the value measures.
    pub fn axis(self) -> Axis {
        self.axis
    }

    /// The decibels, or the probability.
    pub fn value(self) -> f64 {
        self.steps as f64 / self.axis.steps_per_unit()
    }

    /// The same channel on another axis, where a symbol carries this many message bits, R Qm.
    /// Decibels and probabilities have nothing in common.
    ///
    /// Es/N0 = Eb/N0 x R x Qm. The factor is rounded as the points are, so the way back is exact.
    pub fn on(self, axis: Axis, bits_per_symbol: f64) -> Option<Self> {
        let offset = (10.0 * libm::log10(bits_per_symbol) * STEPS_PER_DB).round() as i64;
        let steps = match (self.axis, axis) {
            (Axis::EbN0, Axis::EbN0) | (Axis::EsN0, Axis::EsN0) | (Axis::P, Axis::P) => self.steps,
            (Axis::EbN0, Axis::EsN0) => self.steps.checked_add(offset)?,
            (Axis::EsN0, Axis::EbN0) => self.steps.checked_sub(offset)?,
            (Axis::EbN0 | Axis::EsN0, Axis::P) | (Axis::P, Axis::EbN0 | Axis::EsN0) => return None,
        };
        Some(Self { axis, steps })
    }

    /// The value, if it is an Eb/N0.
    pub fn ebn0(self) -> Option<EbN0> {
        (self.axis == Axis::EbN0).then_some(EbN0(self.steps))
    }
}

impl From<EbN0> for Point {
    fn from(ebn0: EbN0) -> Self {
        Self { axis: Axis::EbN0, steps: ebn0.0 }
    }
}

impl Ord for Point {
    fn cmp(&self, other: &Self) -> Ordering {
        let quality = |p: &Self| (p.axis, if p.axis.is_decibels() { p.steps } else { -p.steps });
        quality(self).cmp(&quality(other))
    }
}

impl PartialOrd for Point {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Such as `2.5 dB` for an Eb/N0, `Es/N0 2.5 dB` or `p = 0.04`.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.value();
        match self.axis {
            Axis::EbN0 => write!(f, "{value} dB"),
            Axis::EsN0 => write!(f, "Es/N0 {value} dB"),
            Axis::P => write!(f, "p = {value}"),
        }
    }
}
