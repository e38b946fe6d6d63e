//! The points of one code under one decoder, whether counted here or stated by someone else.

use std::path::PathBuf;

use ldpc_splice_matrix::Code;
use ldpc_splice_simulate::{Axis, ErrorsOn, Link, RateBasis, clopper_pearson};

use super::abscissa::offset_db;
use super::bursts::guessed_limits;
use super::table::as_written;
use super::{Abscissa, Limits, Measure, Point, Row, State};
use crate::Style;
use crate::cell::same_text;

/// The columns of H, the bits sent and the message bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sizes {
    pub(crate) n: usize,
    pub(crate) sent: usize,
    pub(crate) k: usize,
}

/// All that the rows of one curve share.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Setup {
    pub(crate) code: String,
    pub(crate) sizes: Option<Sizes>,
    pub(crate) decoder: String,
    pub(crate) errors_on: ErrorsOn,
    pub(crate) rate_basis: RateBasis,
    pub(crate) abscissa: Abscissa,
    /// None where a file does not tell its channel.
    pub(crate) link: Option<Link>,
    /// Whether nothing but custom says that the modulation is BPSK.
    pub(crate) is_bpsk_assumed: bool,
    /// What else sets it apart within its file, such as `rate = 0.5`.
    pub(crate) settings: Vec<String>,
    pub(crate) file: PathBuf,
}

/// A rate as a file gives it, with its limits if it gives those.
pub(super) type Stated = (f64, Option<(f64, f64)>);

/// What the rates of a point rest on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Evidence {
    /// Frames were counted. The BER is zero without errors, and absent if the file has none.
    Counted { frames: u64, frame_errors: u64, ber: Option<Stated> },
    /// The file gives the rates alone.
    Stated { fer: Option<Stated>, ber: Option<Stated> },
}

/// What is known at one place on the x axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sample {
    pub(super) x: f64,
    pub(super) evidence: Evidence,
    pub(super) state: State,
}

/// The error rates of one code under one decoder.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    /// The text in a legend or a table, in place of the code's name and sizes.
    pub label: Option<String>,
    /// What is fixed of its look; [`looks`](crate::looks) fills in the rest.
    pub style: Option<Style>,
    pub(crate) setup: Setup,
    /// The rate that set the noise. It is known where the sizes are.
    pub(crate) rate: Option<f64>,
    /// Es/N0 less Eb/N0 in dB, where it is known.
    pub(super) offset: Option<f64>,
    pub(super) samples: Vec<Sample>,
}

impl Curve {
    /// The curves of a run, in the order in which its codes first appear.
    pub fn of_rows(rows: &[Row]) -> Vec<Self> {
        let mut curves = Vec::new();
        let is_mixed = rows.iter().any(|row| row.axis != rows[0].axis);
        for row in rows {
            let axis = if is_mixed && row.axis.is_decibels() { Axis::EbN0 } else { row.axis };
            let Some(x) = row.on(axis) else { continue };
            let &Row { n, sent, k, errors_on, rate_basis, .. } = row;
            let setup = Setup {
                code: row.code.clone(),
                sizes: Some(Sizes { n, sent, k }),
                decoder: row.decoder.clone(),
                errors_on,
                rate_basis,
                abscissa: Abscissa(axis),
                link: Some(row.link.clone()),
                is_bpsk_assumed: false,
                settings: Vec::new(),
                file: PathBuf::new(),
            };
            let index = Self::find_or_add(&mut curves, setup, Some(row.rate));
            curves[index].style = row.style.or(curves[index].style);
            curves[index].samples.push(Sample::of_row(x, row));
        }
        curves
    }

    /// Names the file that it is from, by which labels and comparisons tell namesakes apart.
    pub fn set_file(&mut self, file: impl Into<PathBuf>) {
        self.setup.file = file.into();
    }

    /// The index of the curve with this setup, which is added without points if it is new.
    pub(super) fn find_or_add(curves: &mut Vec<Self>, setup: Setup, rate: Option<f64>) -> usize {
        curves.iter().rposition(|curve| curve.setup == setup).unwrap_or_else(|| {
            let offset = setup.link.as_ref().zip(rate).map(|(link, rate)| offset_db(link, rate));
            curves.push(Self {
                label: None,
                style: None,
                setup,
                rate,
                offset,
                samples: Vec::new(),
            });
            curves.len() - 1
        })
    }

    /// The name of the code, or of the file if that names no code.
    pub fn code(&self) -> &str {
        &self.setup.code
    }

    /// Whether its points are estimates of `deep`.
    pub fn is_deep(&self) -> bool {
        self.samples.iter().any(|sample| sample.state.is_deep())
    }

    /// Whether both are of one code, decoder and channel.
    pub(crate) fn is_twin_of(&self, other: &Self) -> bool {
        self.setup == Setup { file: self.setup.file.clone(), ..other.setup.clone() }
    }

    /// The column of a CSV that holds the x of its points, such as `ebn0_db`.
    pub fn x_column(&self) -> &'static str {
        self.setup.abscissa.column()
    }

    /// The channel and the modulation, unless the curve's file does not tell them.
    pub fn link(&self) -> Option<&Link> {
        self.setup.link.as_ref()
    }

    /// The same curve over another axis, if it has that one.
    pub(super) fn on(&self, axis: Axis) -> Option<Self> {
        let shift = match (self.setup.abscissa.0, axis) {
            (own, _) if own == axis => return Some(self.clone()),
            (Axis::EbN0, Axis::EsN0) => self.offset?,
            (Axis::EsN0, Axis::EbN0) => -self.offset?,
            _ => return None,
        };
        let (mut curve, abscissa) = (self.clone(), Abscissa(axis));
        curve.setup.abscissa = abscissa;
        curve.samples.iter_mut().for_each(|sample| sample.x = abscissa.rounded(sample.x + shift));
        Some(curve)
    }

    /// Whether the curve is of this code, as far as a CSV can tell.
    pub fn is_of(&self, name: &str, code: &Code) -> bool {
        let sizes = Sizes { n: code.n(), sent: code.sent(), k: code.k() };
        same_text(&self.setup.code, name) && self.setup.sizes == Some(sizes)
    }

    /// The points that have this rate, from the worst channel to the best.
    pub fn points(&self, measure: Measure) -> Vec<Point> {
        let worst_share = self.worst_share().unwrap_or(1.0);
        let point = |sample: &Sample| sample.point(measure, worst_share);
        let mut points: Vec<_> = self.samples.iter().filter_map(point).collect();
        let quality = |point: &Point| self.setup.abscissa.quality(point.x);
        points.sort_by(|a, b| quality(a).total_cmp(&quality(b)));
        points
    }

    /// The greatest share of its bits that a failed frame has wrong, on average, at any point.
    pub(crate) fn worst_share(&self) -> Option<f64> {
        self.samples.iter().filter_map(Sample::wrong_share).reduce(f64::max)
    }

    /// Whether the curve has this rate, or will once its frames are simulated.
    pub(crate) fn has(&self, measure: Measure) -> bool {
        self.samples.iter().any(|sample| match (sample.evidence, measure) {
            (Evidence::Counted { .. }, Measure::Fer) => true,
            (Evidence::Stated { fer, .. }, Measure::Fer) => fer.is_some(),
            (Evidence::Counted { ber, .. } | Evidence::Stated { ber, .. }, Measure::Ber) => {
                ber.is_some()
            }
        })
    }

    /// Every x of the curve, also those that have no frames yet.
    pub(crate) fn xs(&self) -> impl Iterator<Item = f64> {
        self.samples.iter().map(|sample| sample.x)
    }

    /// How many of its points have no frames yet.
    pub(crate) fn waiting(&self) -> usize {
        let waits =
            |sample: &&Sample| matches!(sample.evidence, Evidence::Counted { frames: 0, .. });
        self.samples.iter().filter(waits).count()
    }
}

impl Sample {
    fn of_row(x: f64, row @ &Row { frames, frame_errors, .. }: &Row) -> Self {
        let Some(estimate) = &row.estimate else {
            let ber = Some((row.ber().unwrap_or(0.0), row.ber_limits));
            let state = row.stopped_by.map_or(State::Unfinished, |_| State::Finished);
            return Self { x, evidence: Evidence::Counted { frames, frame_errors, ber }, state };
        };
        let [fer, low, high, ber] =
            [estimate.fer, estimate.fer_low, estimate.fer_high, estimate.ber].map(as_written);
        let fer = Some((fer, (high > 0.0).then_some((low, high))));
        let state = if estimate.settled { State::Settled } else { State::Unsettled };
        Self { x, evidence: Evidence::Stated { fer, ber: Some((ber, None)) }, state }
    }

    /// The share of its bits that a failed frame has wrong, on average.
    fn wrong_share(&self) -> Option<f64> {
        let Evidence::Counted { frames, frame_errors, ber } = self.evidence else { return None };
        let (ber, _) = ber.filter(|_| frame_errors > 0)?;
        Some((ber * frames as f64 / frame_errors as f64).min(1.0))
    }

    /// Without errors, a frame that failed is taken to have at most `worst_share` of its bits wrong.
    pub(super) fn point(&self, measure: Measure, worst_share: f64) -> Option<Point> {
        let Self { x, evidence, state } = *self;
        let (rate, limits, frame_errors) = match (evidence, measure) {
            (Evidence::Counted { frames: 0, .. }, _) => return None,
            (Evidence::Counted { frames, frame_errors, .. }, Measure::Fer) => {
                let limits = Limits::new(clopper_pearson(frame_errors, frames));
                (frame_errors as f64 / frames as f64, Some(limits), Some(frame_errors))
            }
            (Evidence::Counted { frames, frame_errors, ber }, Measure::Ber) => {
                let (ber, measured) = ber?;
                let (low, high) = match frame_errors {
                    0 => (0.0, clopper_pearson(0, frames).1 * worst_share),
                    _ => measured.unwrap_or_else(|| guessed_limits(ber, frame_errors, frames)),
                };
                let is_approximate = frame_errors > 0 && measured.is_none();
                (ber, Some(Limits { low, high, is_approximate }), Some(frame_errors))
            }
            (Evidence::Stated { fer: stated, .. }, Measure::Fer)
            | (Evidence::Stated { ber: stated, .. }, Measure::Ber) => {
                let (rate, limits) = stated?;
                (rate, limits.map(Limits::new), None)
            }
        };
        Some(Point { x, rate, limits, frame_errors, state })
    }
}
