//! Where a curve has a given error rate. Every place here is a quality of the channel, as
//! [`Abscissa::quality`] gives it.
//!
//! Between two points the logarithm of the rate is taken as a straight line. The interval is where
//! the band round that line holds the wanted rate, as in Fieller's method.

use libm::log;

use super::band::{Knot, Segment};
use crate::results::{Abscissa, Point, State};

/// A value with its 95% interval, if its curve has limits. An end that the data do not bound is
/// infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Estimate {
    pub(super) value: f64,
    pub(super) interval: Option<(f64, f64)>,
}

impl Estimate {
    /// The difference of two independent estimates.
    pub(super) fn minus(self, other: Self) -> Self {
        let value = self.value - other.value;
        let interval = self.interval.zip(other.interval).map(|(own, others)| {
            let below = libm::hypot(self.value - own.0, others.1 - other.value);
            (value - below, value + libm::hypot(own.1 - self.value, other.value - others.0))
        });
        Self { value, interval }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Crossing {
    pub(super) estimate: Estimate,
    /// Whether the distance between the points, and not their errors, makes most of the interval.
    pub(super) is_coarse: bool,
    /// Whether the limits of a point beside it are approximate.
    pub(super) is_approximate: bool,
    /// Whether a point beside it is an estimate of `deep` that is not settled.
    pub(super) is_unsettled: bool,
    /// Whether no stop rule has ended a point beside it.
    pub(super) is_unfinished: bool,
}

/// Why a curve gives no place for a rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum NoCrossing {
    NoPoints,
    NoErrors(f64),
    NotReached { at: f64, rate: f64 },
    Passed { at: f64, rate: f64 },
    EndsWithoutErrors(f64, f64),
    Rises(f64, f64),
}

impl NoCrossing {
    pub(super) fn reason(self, abscissa: Abscissa) -> String {
        let x = |quality: f64| abscissa.show(abscissa.at_quality(quality));
        let (name, [worse, better]) = (abscissa.0, abscissa.ways());
        match self {
            Self::NoPoints => "no frames were simulated".to_owned(),
            Self::NoErrors(at) => {
                format!(
                    "no point has errors; simulate more frames, or a {worse} {name} than {}",
                    x(at)
                )
            }
            Self::NotReached { at, rate } => format!(
                "not reached: the last point has {rate:.2e} at {}; simulate a {better} {name}",
                x(at)
            ),
            Self::Passed { at, rate } => {
                format!("already passed: {rate:.2e} at {}; simulate a {worse} {name}", x(at))
            }
            Self::EndsWithoutErrors(last, next) => format!(
                "not reached at {}, and the point at {} has no errors; simulate more frames",
                x(last),
                x(next)
            ),
            Self::Rises(from, to) => format!(
                "the curve does not fall steadily: it rises through this rate from {} to {}",
                x(from),
                x(to)
            ),
        }
    }
}

/// Where the points fall through `target`. Nothing is extrapolated. On a bad channel the curve
/// levels off at about `ceiling`.
pub(super) fn crossing(
    points: &[Point],
    target: f64,
    ceiling: f64,
) -> Result<Crossing, NoCrossing> {
    let start = points.first().ok_or(NoCrossing::NoPoints)?.x;
    // A point without errors has no logarithm. It is left out, unless it contradicts a later one.
    let clear = |point: &Point| point.rate > 0.0 || is_below(point, target);
    let telling: Vec<_> = points.iter().copied().filter(clear).collect();
    if let Some(pair) = telling.windows(2).find(|p| p[0].rate < target && p[1].rate >= target) {
        return Err(NoCrossing::Rises(pair[0].x, pair[1].x));
    }
    let measured: Vec<_> = telling.into_iter().filter(|point| point.rate > 0.0).collect();
    let last = measured.last().ok_or(NoCrossing::NoErrors(start))?;
    let clean = &points[points.partition_point(|point| point.x <= last.x)..];
    let Some(at) = measured.iter().position(|point| point.rate <= target) else {
        return Err(match clean.first() {
            Some(next) => NoCrossing::EndsWithoutErrors(last.x, next.x),
            None => NoCrossing::NotReached { at: last.x, rate: last.rate },
        });
    };
    let (a, b) = (measured[at.saturating_sub(1)], measured[at]);
    let value = match at {
        _ if b.rate == target => b.x,
        0 => return Err(NoCrossing::Passed { at: b.x, rate: b.rate }),
        _ => a.x + log(target / a.rate) / (log(b.rate / a.rate) / (b.x - a.x)),
    };
    let intervals = intervals(&measured, clean, value, target, ceiling);
    let width = |(low, high): (f64, f64)| high - low;
    Ok(Crossing {
        estimate: Estimate { value, interval: intervals.map(|[_, whole]| whole) },
        is_coarse: intervals.is_some_and(|[errors, whole]| width(whole) > 2.0 * width(errors)),
        is_approximate: [a, b].iter().any(|p| p.limits.is_some_and(|l| l.is_approximate)),
        is_unsettled: [a, b].iter().any(|point| point.state == State::Unsettled),
        is_unfinished: [a, b].iter().any(|point| point.state == State::Unfinished),
    })
}

/// The first point from which a curve stays below `target`, with the most that its rate can be if it
/// has no errors. The curve needs no better channel than that, though it may not tell how much less.
pub(super) fn below_from(points: &[Point], target: f64) -> Option<Point> {
    let start = points.iter().rposition(|point| point.rate > target).map_or(0, |at| at + 1);
    let at_most = |point: &Point| match point.limits {
        Some(limits) if point.rate == 0.0 => Point { rate: limits.high, ..*point },
        _ => *point,
    };
    points[start..].iter().map(at_most).find(|point| point.rate <= target)
}

fn is_below(point: &Point, target: f64) -> bool {
    point.limits.is_some_and(|limits| limits.high < target)
}

/// The interval that the points' limits give, and the one with the shape of the curve as well.
/// `clean` are the points without errors that follow the measured ones.
fn intervals(
    measured: &[Point],
    clean: &[Point],
    value: f64,
    target: f64,
    ceiling: f64,
) -> Option<[(f64, f64); 2]> {
    let knot = |point: &Point| {
        let limits = point.limits?;
        let [y, low, high] = [point.rate, limits.low.max(f64::MIN_POSITIVE), limits.high].map(log);
        Some(Knot { x: point.x, y, low, high, is_deep: point.state.is_deep() })
    };
    let knots: Vec<_> = measured.iter().map(knot).collect::<Option<_>>()?;
    let next_clean = clean.first().and_then(|point| Some((point.x, log(point.limits?.high))));
    let (y, mut intervals) = (log(target), [(value, value); 2]);
    for (at, pair) in knots.windows(2).enumerate() {
        let segment = Segment {
            before: at.checked_sub(1).map(|before| knots[before]),
            a: pair[0],
            b: pair[1],
            after: knots.get(at + 2).copied(),
            clean: next_clean,
            ceiling: log(ceiling),
        };
        for ((low, high), span) in intervals.iter_mut().zip(segment.spans(y)) {
            let (from, to) = span.unwrap_or((value, value));
            (*low, *high) = (low.min(from), high.max(to));
        }
    }
    for (low, high) in &mut intervals {
        if knots.first()?.low <= y {
            *low = f64::NEG_INFINITY;
        }
        if knots.last()?.high >= y {
            *high = clean.iter().find(|p| is_below(p, target)).map_or(f64::INFINITY, |p| p.x);
        }
    }
    Some(intervals)
}
