//! The frame of one panel: where a value lies in it, and its grid and labels.

use ldpc_splice_simulate::Axis::{EbN0, EsN0, P};
use ldpc_splice_simulate::Model;
use libm::log10;
use plotters::style::{BLACK, RGBColor};

use super::axis::Axis;
use super::scene::{Align, Pen, Scene, Words, Xy, between, rectangle};
use super::{MARGIN, TEXT_SIZE, font};
use crate::results::{Abscissa, Curve, Measure};

pub(super) const PLOT_HEIGHT: f64 = 196.0;
const ABOVE: f64 = 6.0;
const BELOW: f64 = 30.0;
/// The strip for points without errors: its distance from the frame, and the height of a row.
const STRIP_GAP: f64 = 2.5;
const ROW_HEIGHT: f64 = 6.5;
pub(super) const SCRIPT_SIZE: f64 = 0.75 * TEXT_SIZE;
pub(super) const BORDER: Pen = Pen::solid(BLACK, 0.6);
const GRID: Pen = Pen::solid(RGBColor(195, 195, 195), 0.4);
const FINE_GRID: Pen = Pen::solid(RGBColor(230, 230, 230), 0.3);

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) across: Axis,
    pub(super) rate: Axis,
    /// Where the labels of the rate begin.
    outer_left: f64,
    pub(super) left: f64,
    pub(super) right: f64,
    pub(super) top: f64,
    pub(super) bottom: f64,
    /// The rows of the strip below the frame, which stands for a rate of zero.
    pub(super) rows: usize,
}

impl Frame {
    pub(super) fn new(across: Axis, rate: Axis, corner: Xy, width: f64) -> Self {
        let (outer_left, top) = (corner.0 + MARGIN, corner.1 + ABOVE);
        let exponent = rate.label(rate.from.ceil());
        let left = outer_left + 26.0 + font::width(&exponent, SCRIPT_SIZE, false);
        // The last label of a range that was set can stand at the very edge.
        let last = across.ticks().pop().filter(|&tick| across.share(tick) > 0.98);
        let label = last.map_or(0.0, |tick| font::width(&across.label(tick), TEXT_SIZE, false));
        let right = corner.0 + width - (MARGIN + 2.0).max(label / 2.0 + 1.0);
        Self { across, rate, outer_left, left, right, top, bottom: top + PLOT_HEIGHT, rows: 0 }
    }

    pub(super) fn x(&self, value: f64) -> f64 {
        self.left + self.across.share(value) * (self.right - self.left)
    }

    pub(super) fn y(&self, rate: f64) -> f64 {
        self.height_of(log10(rate.max(f64::MIN_POSITIVE)))
    }

    pub(super) fn place(&self, x: f64, rate: f64) -> Xy {
        (self.x(x), self.y(rate))
    }

    /// The middle of a row of the strip.
    pub(super) fn row(&self, row: usize) -> f64 {
        self.bottom + STRIP_GAP + 1.0 + (row as f64 + 0.5) * ROW_HEIGHT
    }

    /// The y below the labels.
    pub(super) fn end(&self) -> f64 {
        self.foot() + BELOW
    }

    pub(super) fn holds_height(&self, y: f64) -> bool {
        (self.top - 0.01..=self.bottom + 0.01).contains(&y)
    }

    /// The pieces of a line that lie within the frame.
    pub(super) fn clip(&self, line: &[Xy]) -> Vec<Vec<Xy>> {
        let mut pieces: Vec<Vec<Xy>> = Vec::new();
        for pair in line.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let (mut enters, mut leaves) = (0f64, 1f64);
            for (start, end, least, most) in
                [(from.0, to.0, self.left, self.right), (from.1, to.1, self.top, self.bottom)]
            {
                // A level line gives infinities, whose signs say whether it lies inside.
                let [a, b] = [least - 1e-6, most + 1e-6].map(|edge| (edge - start) / (end - start));
                (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
            }
            if enters < leaves {
                let end = if leaves < 1.0 { between(from, to, leaves) } else { to };
                match pieces.last_mut().filter(|piece| piece.last() == Some(&from)) {
                    Some(piece) => piece.push(end),
                    None => pieces.push(vec![between(from, to, enters), end]),
                }
            }
        }
        pieces
    }

    pub(super) fn draw(&self, scene: &mut Scene, curves: &[Curve], measure: Measure) {
        self.grid(scene);
        self.labels(scene, curves, measure);
        if self.rows > 0 {
            let (top, bottom) = (self.bottom + STRIP_GAP, self.foot());
            let Self { left, right, .. } = *self;
            for x in self.across.ticks().into_iter().map(|tick| self.x(tick)) {
                scene.line(&[(x, top), (x, bottom)], Pen { width: 0.4, ..FINE_GRID });
            }
            let corners = rectangle([left, right], [top, bottom]);
            scene.outline(&corners, Pen { width: 0.4, ..BORDER });
            scene.text((left - 3.0, (top + bottom) / 2.0 + 3.5), "0", TEXT_SIZE, Align::Right);
        }
    }

    fn height_of(&self, exponent: f64) -> f64 {
        self.bottom - self.rate.share(exponent) * PLOT_HEIGHT
    }

    /// The lower edge of the strip, or of the frame if there is none.
    fn foot(&self) -> f64 {
        match self.rows {
            0 => self.bottom,
            rows => self.row(rows - 1) + ROW_HEIGHT / 2.0 + 1.0,
        }
    }

    fn grid(&self, scene: &mut Scene) {
        let Self { left, right, top, bottom, .. } = *self;
        let mut rules = Vec::new();
        for (ticks, pen, length) in
            [(Axis::fine_ticks as fn(&Axis) -> _, FINE_GRID, 1.6), (Axis::ticks, GRID, 3.2)]
        {
            let upright = ticks(&self.across).into_iter().map(|tick| self.x(tick));
            let level = ticks(&self.rate).into_iter().map(|tick| self.height_of(tick));
            rules.extend(upright.map(|x| ((x, top), (x, bottom), pen, length / PLOT_HEIGHT)));
            rules.extend(level.map(|y| ((left, y), (right, y), pen, length / (right - left))));
        }
        for &(from, to, pen, _) in &rules {
            scene.line(&[from, to], pen);
        }
        for &(from, to, _, tick) in &rules {
            for (edge, across) in [(from, to), (to, from)] {
                scene.line(&[edge, between(edge, across, tick)], Pen { width: 0.4, ..BORDER });
            }
        }
        scene.outline(&rectangle([left, right], [top, bottom]), BORDER);
    }

    fn labels(&self, scene: &mut Scene, curves: &[Curve], measure: Measure) {
        for tick in self.across.ticks() {
            let at = (self.x(tick), self.foot() + 10.0);
            scene.text(at, &self.across.label(tick), TEXT_SIZE, Align::Centre);
        }
        let joint = self.outer_left + 23.0;
        for tick in self.rate.ticks() {
            let y = self.height_of(tick) + 3.0;
            scene.text((joint, y), "10", TEXT_SIZE, Align::Right);
            scene.text((joint + 0.2, y - 3.3), &self.rate.label(tick), SCRIPT_SIZE, Align::Left);
        }
        draw_x_label(scene, ((self.left + self.right) / 2.0, self.foot() + 22.0), curves);
        let name = match measure {
            Measure::Ber => "Bit error rate",
            Measure::Fer => "Frame error rate",
        };
        let at = (self.outer_left + 7.0, self.top + PLOT_HEIGHT / 2.0);
        scene.text_upwards(at, name, TEXT_SIZE, Align::Centre);
    }
}

/// Centres the label of the x axis that these curves share.
pub(super) fn draw_x_label(scene: &mut Scene, (centre, y): Xy, curves: &[Curve]) {
    let text = |text| Words::new((0.0, y), text, TEXT_SIZE, Align::Right);
    let symbol = |letter| Words { italic: true, ..text(letter) };
    let index = |letter| Words::new((0.0, y + 1.6), letter, SCRIPT_SIZE, Align::Right);
    let ratio =
        |of| vec![symbol("E"), index(of), text("/"), symbol("N"), index("0"), text(" (dB)")];
    let links = || curves.iter().map(Curve::link);
    let all_on = |model| links().all(|link| link.is_some_and(|link| link.model == model));
    let pieces = match Abscissa::of(curves).0 {
        EbN0 => ratio("b"),
        EsN0 => ratio("s"),
        P if links().flatten().any(|link| link.custom.is_some()) => vec![symbol("p")],
        P if all_on(Model::Bsc) => vec![text("Crossover probability "), symbol("p")],
        P if all_on(Model::Bec) => vec![text("Erasure probability "), symbol("p")],
        P => vec![text("Crossover or erasure probability "), symbol("p")],
    };
    let width = |piece: &Words| font::width(&piece.text, piece.size, piece.italic);
    let mut x = centre - pieces.iter().map(width).sum::<f64>() / 2.0;
    for piece in pieces {
        x += width(&piece);
        scene.words(Words { at: (x, piece.at.1), text: piece.text.trim_start().into(), ..piece });
    }
}
