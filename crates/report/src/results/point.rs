//! One error rate of one curve, with what is known of its precision.

use ldpc_splice_base::named;

/// Below so many frame errors, the limits of a rate lie more than a factor of seven apart.
pub(crate) const FEW_ERRORS: u64 = 5;

/// Which error rate is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The bit error rate.
    Ber,
    /// The frame error rate.
    Fer,
}

named!(Measure { Ber = "ber", Fer = "fer" });

impl Measure {
    pub(crate) fn abbreviation(self) -> &'static str {
        match self {
            Self::Ber => "BER",
            Self::Fer => "FER",
        }
    }
}

/// The 95% limits of an error rate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Limits {
    pub low: f64,
    pub high: f64,
    /// Whether they rest on a guess of how the bit errors vary among the failed frames.
    pub is_approximate: bool,
}

impl Limits {
    pub(crate) fn new((low, high): (f64, f64)) -> Self {
        Self { low, high, is_approximate: false }
    }
}

/// Whether the work on a point has come to a proper end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// It has, or the file does not say.
    Finished,
    /// No stop rule has ended it yet.
    Unfinished,
    /// It is an estimate of `deep`, and has passed that method's checks.
    Settled,
    /// It is an estimate of `deep`, and has failed one of them.
    Unsettled,
}

impl State {
    pub(crate) fn is_deep(self) -> bool {
        matches!(self, Self::Settled | Self::Unsettled)
    }
}

/// An error rate at one place on the x axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// In the unit of the column that [`Curve::x_column`](crate::Curve::x_column) names.
    pub x: f64,
    /// Zero where no frame failed.
    pub rate: f64,
    /// None where the file gives only the rate.
    pub limits: Option<Limits>,
    /// The failed frames behind the rate, where it was counted.
    pub frame_errors: Option<u64>,
    /// Whether its work has ended.
    pub state: State,
}

impl Point {
    /// Whether a figure draws the curve's line through it: not if it rests on too few errors.
    pub fn is_joined(&self) -> bool {
        self.rate > 0.0 && self.frame_errors.is_none_or(|errors| errors >= FEW_ERRORS)
    }
}
