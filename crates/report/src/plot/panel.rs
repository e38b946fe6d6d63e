//! One error rate of all the curves: their lines, bars, upper limits and markers.

use libm::{exp10, log10};

use super::Figure;
use super::axis::Axis;
use super::bounds::{Bounds, Uncoded};
use super::crowds::{self, Mark};
use super::frame::{Frame, PLOT_HEIGHT};
use super::marks::Fill;
use super::scene::{Scene, Xy};
use crate::Look;
use crate::results::{Measure, Point};

/// The least length of the arrow below an upper limit, in points.
const ARROW_LENGTH: f64 = 10.0;

pub(super) struct Panel<'a> {
    pub(super) figure: &'a Figure,
    pub(super) looks: &'a [Look],
    pub(super) bounds: &'a Bounds,
    pub(super) measure: Measure,
    pub(super) frame: Frame,
    /// Of each curve.
    points: Vec<Vec<Point>>,
    /// For each curve, the row of the strip in which its points without errors stand.
    rows: Vec<Option<usize>>,
}

impl<'a> Panel<'a> {
    pub(super) fn new(
        (figure, looks, bounds): (&'a Figure, &'a [Look], &'a Bounds),
        measure: Measure,
        across: Axis,
        corner: Xy,
        width: f64,
    ) -> Self {
        let points: Vec<_> = figure.curves.iter().map(|curve| curve.points(measure)).collect();
        let rate = match figure.range_of(measure) {
            Some(range) => Axis::logarithmic_within(range),
            None => fitting_axis((figure, bounds), measure, across, &points),
        };
        let mut frame = Frame::new(across, rate, corner, width);
        let clean = |points: &Vec<Point>| {
            let shown = points.iter().filter(|point| point.rate == 0.0 && across.holds(point.x));
            shown.map(|point| frame.x(point.x)).collect()
        };
        let rows = crowds::rows(&points.iter().map(clean).collect::<Vec<_>>());
        frame.rows = rows.iter().flatten().max().map_or(0, |last| last + 1);
        Self { figure, looks, bounds, measure, frame, points, rows }
    }

    /// The points within the range of the x axis, each with the index of its curve.
    pub(super) fn shown(&self) -> impl Iterator<Item = (usize, &Point)> {
        let all = self.points.iter().enumerate();
        let all = all.flat_map(|(curve, points)| points.iter().map(move |point| (curve, point)));
        all.filter(|(_, point)| self.frame.across.holds(point.x))
    }

    pub(super) fn draw(&self, scene: &mut Scene) {
        self.frame.draw(scene, &self.figure.curves, self.measure);
        self.references(scene);
        self.lines(scene);
        for (curve, point) in self.shown() {
            self.bar(scene, self.looks[curve], point);
        }
        self.upper_limits(scene);
        let mark = |(curve, point): (usize, &Point)| {
            let (x, y) = self.frame.place(point.x, point.rate);
            let y = match point.rate > 0.0 {
                true => Some(y).filter(|&y| self.frame.holds_height(y))?,
                false => self.frame.row(self.rows[curve]?),
            };
            Some(Mark { at: (x, y), curve, fill: Fill::of(point) })
        };
        crowds::draw(scene, &self.shown().filter_map(mark).collect::<Vec<_>>(), self.looks);
    }

    /// The lines with the most ink go first, so that they show through the gaps of the others.
    fn lines(&self, scene: &mut Scene) {
        let pens = self.points.iter().zip(self.looks);
        let mut pens: Vec<_> =
            pens.filter_map(|(points, look)| Some((points, look.pen()?))).collect();
        pens.sort_by(|a, b| b.1.ink().total_cmp(&a.1.ink()));
        for (points, pen) in pens {
            let joined = points.iter().filter(|point| point.is_joined());
            let line: Vec<_> = joined.map(|point| self.frame.place(point.x, point.rate)).collect();
            self.frame.clip(&line).iter().for_each(|piece| scene.line(piece, pen));
        }
    }

    fn upper_limits(&self, scene: &mut Scene) {
        let stroke = |(curve, point): (usize, &Point)| {
            let at = self.frame.place(point.x, point.limits.filter(|_| point.rate == 0.0)?.high);
            self.frame.holds_height(at.1).then_some(Mark { at, curve, fill: Fill::Full })
        };
        let strokes: Vec<_> = self.shown().filter_map(stroke).collect();
        for (&Mark { at, curve, .. }, (_, above)) in strokes.iter().zip(crowds::layers(&strokes)) {
            self.looks[curve].draw_limit(scene, at, [self.frame.left, self.frame.right], above);
        }
    }

    /// An end that the frame cuts off has no cap, and neither has an approximate one.
    fn bar(&self, scene: &mut Scene, look: Look, point: &Point) {
        let (frame, Some(limits)) = (&self.frame, point.limits) else { return };
        let (x, ends) = (frame.x(point.x), [frame.y(limits.high), frame.y(limits.low)]);
        let cut @ [top, bottom] = [ends[0].max(frame.top), ends[1].min(frame.bottom)];
        if point.rate == 0.0 && top < bottom {
            look.draw_arrow(scene, x, cut);
        // A shorter bar would only blur the marker that hides it.
        } else if !self.figure.no_bars && bottom - top > 4.0 {
            let has_cap = |&y: &f64| frame.holds_height(y) && !limits.is_approximate;
            look.draw_bar(scene, x, cut, &ends.into_iter().filter(has_cap).collect::<Vec<_>>());
        }
    }
}

/// The decades that hold the points within the range of the x axis, and what goes with them.
fn fitting_axis(
    (figure, bounds): (&Figure, &Bounds),
    measure: Measure,
    across: Axis,
    points: &[Vec<Point>],
) -> Axis {
    let points = || points.iter().flatten().filter(|point| across.holds(point.x));
    // The bar of a single error would claim two more decades, so it may run into the frame.
    let ends = |point: &Point| match point.limits {
        Some(limits) if point.rate == 0.0 || !figure.no_bars => {
            [limits.low.max(point.rate / 3.0), limits.high]
        }
        _ => [point.rate; 2],
    };
    let mut shown: Vec<_> = points().flat_map(ends).collect();
    if measure == Measure::Ber {
        let highest =
            |Uncoded { ber, .. }: &Uncoded| ber(across.from).max(ber(across.to)).max(1e-12);
        shown.extend(bounds.uncoded.iter().map(highest));
    }
    let measured = Axis::logarithmic(shown.iter().copied());
    // An arrow's length in decades, even if the axis should grow by three of them.
    let arrow = ARROW_LENGTH / PLOT_HEIGHT * (measured.to - measured.from + 3.0);
    let limits = points().filter(|point| point.rate == 0.0).filter_map(|point| point.limits);
    shown.extend(limits.map(|limits| limits.high / exp10(arrow)));
    // A floor just below the data is worth two more decades; one far below is not.
    let floors = figure.curves.iter().filter_map(|curve| {
        let last = curve.xs().filter(|&x| across.holds(x)).reduce(f64::max)?;
        Some(figure.floor_of(curve)?.at(curve, measure, last))
    });
    shown.extend(floors.filter(|&floor| (measured.from - 2.0..0.0).contains(&log10(floor))));
    Axis::logarithmic(shown.into_iter())
}
