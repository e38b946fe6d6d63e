//! The points of any curves as they were understood, as a CSV and as a table for people.

use super::curve::{Evidence, Sample};
use super::row::scientific;
use super::{Abscissa, Curve, Measure, Point, State, labels};
use crate::cell::to_cell;

const HEADER: &str = "code,label,n,sent,k,decoder,ebn0_db,esn0_db,p,frames,frame_errors,\
    fer,fer_low,fer_high,ber,ber_low,ber_high,state\n";

/// For the Python package, which shows the rows of every file that `plot` reads.
#[doc(hidden)]
impl Curve {
    pub fn to_csv(curves: &[Self]) -> Vec<u8> {
        let mut text = HEADER.to_owned();
        for (curve, label) in curves.iter().zip(labels(curves)) {
            let setup = &curve.setup;
            let sizes = setup.sizes.map_or(",,".into(), |s| format!("{},{},{}", s.n, s.sent, s.k));
            let [code, label, decoder] = [&setup.code, &label, &setup.decoder].map(|t| to_cell(t));
            for (sample, points) in curve.listed() {
                let on = |axis| (axis == setup.abscissa).then(|| (sample.x + 0.0).to_string());
                let xs: Vec<_> = Abscissa::all().map(|axis| on(axis).unwrap_or_default()).collect();
                let rates = points.map(|point| {
                    let limits = point.and_then(|point| point.limits);
                    let cells =
                        [point.map(|p| p.rate), limits.map(|l| l.low), limits.map(|l| l.high)];
                    cells.map(|cell| cell.map(scientific).unwrap_or_default()).join(",")
                });
                let (xs, counts, rates) = (xs.join(","), counts(sample).join(","), rates.join(","));
                let state = state(sample);
                text +=
                    &format!("{code},{label},{sizes},{decoder},{xs},{counts},{rates},{state}\n");
            }
        }
        text.into_bytes()
    }

    pub fn summary(curves: &[Self]) -> String {
        let line = |[x, frames, errors, ber, fer, state]: [&str; 6]| {
            let line = format!("{x:>12} {frames:>12} {errors:>12} {ber:>10} {fer:>10}  {state}");
            format!("{}\n", line.trim_end())
        };
        let of_curve = |(curve, label): (&Self, String)| {
            let abscissa = curve.setup.abscissa;
            let mut text = format!("{label}\n");
            text += &line([&abscissa.heading(), "frames", "frame errors", "BER", "FER", ""]);
            for (sample, points) in curve.listed() {
                let [fer, ber] =
                    points.map(|p| p.map_or("-".into(), |p| format!("{:.2e}", p.rate)));
                let ([frames, errors], x) =
                    (counts(sample), abscissa.rounded(sample.x).to_string());
                text += &line([&x, &frames, &errors, &ber, &fer, state(sample)]);
            }
            text
        };
        curves.iter().zip(labels(curves)).map(of_curve).collect::<Vec<_>>().join("\n")
    }

    /// Each row in the order of the file, with its FER and its BER.
    fn listed(&self) -> impl Iterator<Item = (&Sample, [Option<Point>; 2])> {
        let worst_share = self.worst_share().unwrap_or(1.0);
        self.samples.iter().map(move |sample| {
            (sample, [Measure::Fer, Measure::Ber].map(|measure| sample.point(measure, worst_share)))
        })
    }
}

fn counts(sample: &Sample) -> [String; 2] {
    match sample.evidence {
        Evidence::Counted { frames, frame_errors, .. } => {
            [frames, frame_errors].map(|n| n.to_string())
        }
        Evidence::Stated { .. } => Default::default(),
    }
}

fn state(sample: &Sample) -> &'static str {
    match sample.state {
        State::Finished => "",
        State::Unfinished => "unfinished",
        State::Settled => "settled",
        State::Unsettled => "not settled",
    }
}
