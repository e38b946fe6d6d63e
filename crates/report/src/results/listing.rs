//! The points of any curves as they were understood, as a table of cells and as one for people.

use super::curve::{Evidence, Sample};
use super::table::{Cell, Table};
use super::{Abscissa, Curve, Measure, Point, State, labels};

const HEADER: &str = "code,label,n,sent,k,decoder,ebn0_db,esn0_db,p,frames,frame_errors,\
    fer,fer_low,fer_high,ber,ber_low,ber_high,state";

impl Table {
    /// The points of curves from any file, in its order, with what is known of each.
    pub fn of_curves(curves: &[Curve]) -> Self {
        let mut rows = Vec::new();
        for (curve @ Curve { setup, .. }, label) in curves.iter().zip(labels(curves)) {
            for (sample, points) in curve.listed() {
                let mut row: Vec<Cell> = vec![setup.code.as_str().into(), label.as_str().into()];
                let sizes = setup.sizes.map(|sizes| [sizes.n, sizes.sent, sizes.k].map(Cell::from));
                row.extend(sizes.unwrap_or_default());
                row.push(setup.decoder.as_str().into());
                row.extend(
                    Abscissa::all().map(|x| (x == setup.abscissa).then_some(sample.x).into()),
                );
                row.extend(counts(sample).map(Cell::from));
                for point in points {
                    let limits = point.and_then(|point| point.limits);
                    let rates =
                        [point.map(|p| p.rate), limits.map(|l| l.low), limits.map(|l| l.high)];
                    row.extend(rates.map(|rate| rate.map(Cell::rate).into()));
                }
                row.push(state(sample).into());
                rows.push(row);
            }
        }
        Self { header: HEADER, rows }
    }
}

impl Curve {
    /// The points of these curves as a table for people, with a heading for each curve.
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
                let [frames, errors] =
                    counts(sample).map(|n| n.map_or(String::new(), |n| n.to_string()));
                let x = abscissa.rounded(sample.x).to_string();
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

fn counts(sample: &Sample) -> [Option<u64>; 2] {
    match sample.evidence {
        Evidence::Counted { frames, frame_errors, .. } => [Some(frames), Some(frame_errors)],
        Evidence::Stated { .. } => [None; 2],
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
