//! The Eb/N0 that each code needs for one error rate.

mod advice;
mod band;
mod crossing;
mod table;
#[cfg(test)]
mod tests;

use ldpc_splice_base::{Level, Named, Observer};
use serde_json::{Value, json};

use crate::results::{Abscissa, Curve, Measure, Point, labels};
use advice::Advice;
use crossing::{Crossing, Estimate, below_from, crossing};

/// About the BER of a code of rate 1/2 on a channel where every frame fails.
const USUAL_WORST_BER: f64 = 0.15;

/// The point at which each curve has one error rate. It is displayed as a table for people.
pub struct Comparison<'a> {
    answers: Vec<Answer<'a>>,
    abscissa: Abscissa,
    measure: Measure,
    target: f64,
}

/// What one curve says.
struct Answer<'a> {
    curve: &'a Curve,
    label: String,
    /// The quality of the channel that it needs, or why the curve does not tell.
    needs: Result<Crossing, String>,
    advice: Option<Advice>,
    /// Each x is a quality of the channel.
    points: Vec<Point>,
    best: bool,
    /// Whether it has no answer, but lies ahead of all curves that have one.
    is_ahead: bool,
    /// The distance to the curve whose answer is the least.
    gap: Option<Estimate>,
}

impl<'a> Comparison<'a> {
    /// Compares the curves at the rate `target`, which lies between 0 and 1.
    ///
    /// A curve on another axis than the first has no answer; a [`Selection`](crate::Selection) brings
    /// curves onto one.
    pub fn new(
        curves: &'a [Curve],
        measure: Measure,
        target: f64,
        observer: &dyn Observer,
    ) -> Self {
        let differ = |key: fn(&Curve) -> &str| curves.iter().any(|c| key(c) != key(&curves[0]));
        if differ(|curve| curve.setup.rate_basis.name()) {
            let text = "some curves take Eb/N0 at the true rate, and some at the design rate";
            observer.note(Level::Note, text);
        }
        if differ(|curve| curve.setup.errors_on.name()) {
            let text = "some curves count errors on the k message bits, and some on all n";
            observer.note(Level::Note, text);
        }
        let abscissa = Abscissa::of(curves);
        let answer = |(curve, label): (&'a Curve, _)| {
            let answer = Answer::new(curve, label, measure, target);
            match curve.setup.abscissa {
                own if own == abscissa => answer,
                Abscissa(own) => {
                    let reason = format!("it runs over {own}, not over {}", abscissa.0);
                    Answer { needs: Err(reason), advice: None, points: Vec::new(), ..answer }
                }
            }
        };
        let mut answers: Vec<_> = curves.iter().zip(labels(curves)).map(answer).collect();
        let known = answers.iter().enumerate().filter_map(|(at, a)| Some((at, a.estimate()?)));
        if let Some((first, least)) = known.min_by(|a, b| a.1.value.total_cmp(&b.1.value)) {
            let leader = answers[first].points.clone();
            for answer in &mut answers {
                let below = below_from(&answer.points, target).filter(|_| answer.needs.is_err());
                answer.is_ahead = below.is_some_and(|own| {
                    own.x <= least.value || leader.iter().any(|p| p.x >= own.x && p.rate > own.rate)
                });
                answer.gap = answer.estimate().map(|own| gap(abscissa, own, least));
            }
            answers[first].best = !answers.iter().any(|answer| answer.is_ahead);
            let interval = least.interval.map(|_| (0.0, 0.0));
            answers[first].gap = Some(Estimate { value: 0.0, interval });
        }
        Self { answers, abscissa, measure, target }
    }

    /// A list with one object for each curve, as `compare --json` prints it.
    pub fn to_json(&self) -> Value {
        self.answers.iter().map(|answer| self.object(answer)).collect()
    }

    /// An open end of an interval is null, as is all that is not known.
    fn object(&self, answer: &Answer) -> Value {
        let parts = |estimate: Option<Estimate>| {
            let (low, high) = estimate.and_then(|known| known.interval).unzip();
            let parts = [estimate.map(|known| known.value), low, high];
            parts.map(|part| part.map(|x| self.abscissa.rounded(x)))
        };
        let needs = parts(answer.estimate().map(|needs| on_the_axis(self.abscissa, needs)));
        let behind = if self.abscissa.0.is_decibels() { "gap_db" } else { "gap_p" };
        let (gap, setup, x) = (parts(answer.gap), &answer.curve.setup, self.abscissa.column());
        json!({
            "code": setup.code,
            "n": setup.sizes.map(|sizes| sizes.n),
            "k": setup.sizes.map(|sizes| sizes.k),
            "decoder": setup.decoder,
            "file": setup.file.to_string_lossy(),
            self.measure.name(): self.target,
            x: needs[0],
            format!("{x}_low"): needs[1],
            format!("{x}_high"): needs[2],
            "best": answer.best,
            behind: gap[0],
            format!("{behind}_low"): gap[1],
            format!("{behind}_high"): gap[2],
            "reason": answer.needs.as_ref().err(),
            "label": answer.label,
            "approximate": answer.needs.as_ref().is_ok_and(|needs| needs.is_approximate),
            "deep": answer.curve.is_deep(),
            "settled": answer.needs.as_ref().ok().filter(|_| answer.curve.is_deep()).map(|needs| !needs.is_unsettled),
            "unfinished": answer.needs.as_ref().is_ok_and(|needs| needs.is_unfinished),
            "advice": answer.advice.map(|advice| advice.text(self.abscissa)),
            format!("next_{x}"): answer.advice.map(|advice| advice.x(self.abscissa)),
        })
    }
}

/// A quality of the channel as a value of the abscissa, which may run the other way.
fn on_the_axis(abscissa: Abscissa, Estimate { value, interval }: Estimate) -> Estimate {
    let x = |quality| abscissa.at_quality(quality);
    let interval = interval.map(|(low, high)| (x(low).min(x(high)), x(low).max(x(high))));
    Estimate { value: x(value), interval }
}

/// How far one quality lies behind the best, in the unit of the abscissa.
fn gap(abscissa: Abscissa, own: Estimate, best: Estimate) -> Estimate {
    let (own, best) = (on_the_axis(abscissa, own), on_the_axis(abscissa, best));
    if abscissa.0.is_decibels() { own.minus(best) } else { best.minus(own) }
}

impl<'a> Answer<'a> {
    fn new(curve: &'a Curve, label: String, measure: Measure, target: f64) -> Self {
        let abscissa = curve.setup.abscissa;
        let by_quality = |point: Point| Point { x: abscissa.quality(point.x), ..point };
        let points = curve.points(measure).into_iter().map(by_quality);
        // No line on a log scale reaches p = 0.
        let points: Vec<_> = points.filter(|point| point.x.is_finite()).collect();
        let ceiling = match measure {
            Measure::Fer => 1.0,
            Measure::Ber => curve.worst_share().unwrap_or(USUAL_WORST_BER),
        };
        let outcome = crossing(&points, target, ceiling);
        let needs = outcome.map_err(|why| match curve.has(measure) {
            true => why.reason(abscissa),
            false => format!("the file gives no {}", measure.abbreviation()),
        });
        let advice = Advice::of(&points, &outcome);
        Self { curve, label, needs, advice, points, best: false, is_ahead: false, gap: None }
    }

    fn estimate(&self) -> Option<Estimate> {
        self.needs.as_ref().ok().map(|needs| needs.estimate)
    }
}
