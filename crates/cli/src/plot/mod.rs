//! Figures of error rates, as PNG and SVG.
//!
//! A figure is laid out once, in points, as a `Scene`. plotters draws that on either backend.

mod axis;
mod bounds;
mod floor;
mod font;
mod legend;
mod matrix;
mod panel;
mod raster;
mod scene;
mod style;
#[cfg(test)]
mod tests;

pub(crate) use floor::{Floor, floors, same_code};
pub(crate) use matrix::matrix_png;

use crate::failure::Result;
use crate::results::{Curve, Measure, Row, labels, printable};
use axis::Axis;
use panel::Panel;
use scene::{Align, Scene};

/// The widths of one column and of a page in IEEE journals, 3.5 and 7.16 inches.
const COLUMN_WIDTH: f64 = 252.0;
const PAGE_WIDTH: f64 = 516.0;
const PANEL_GAP: f64 = 6.0;
const MARGIN: f64 = 5.0;
const TEXT_SIZE: f64 = 8.0;
const TITLE_SIZE: f64 = 9.5;

/// What a picture shows. Equal figures give equal bytes.
#[derive(Default)]
pub(crate) struct Figure {
    /// Left out when empty.
    pub(crate) title: String,
    pub(crate) curves: Vec<Curve>,
    /// One panel instead of both.
    pub(crate) only: Option<Measure>,
    /// The BPSK Shannon limit at each curve's rate.
    pub(crate) shannon: bool,
    /// Uncoded BPSK, in the BER panel.
    pub(crate) uncoded: bool,
    /// Each is drawn for the curves of its code.
    pub(crate) floors: Vec<Floor>,
}

impl Figure {
    /// BER and FER of a run's rows.
    pub(crate) fn new(title: &str, rows: &[Row]) -> Self {
        Self { title: title.to_owned(), curves: Curve::of_rows(rows), ..Self::default() }
    }

    pub(crate) fn png(&self) -> Result<Vec<u8>> {
        self.scene().png()
    }

    pub(crate) fn svg(&self) -> Result<Vec<u8>> {
        self.scene().svg()
    }

    /// A character of the title or the legend that a PNG cannot show properly.
    pub(crate) fn beyond_the_font(&self) -> Option<char> {
        let text = printable(&self.title) + &labels(&self.curves).concat();
        text.chars().find(|&character| !font::can_set(character))
    }

    fn scene(&self) -> Scene {
        let (measures, width) = match self.only {
            Some(measure) => (vec![measure], COLUMN_WIDTH),
            None => (vec![Measure::Ber, Measure::Fer], PAGE_WIDTH),
        };
        let mut scene = Scene::new(width);
        let mut top = MARGIN;
        for line in font::wrap(&printable(&self.title), TITLE_SIZE, width - 2.0 * MARGIN) {
            scene.text((width / 2.0, top + TITLE_SIZE), &line, TITLE_SIZE, Align::Centre);
            top += 1.3 * TITLE_SIZE;
        }
        let limits = self.shannon_limits();
        let swept = self.curves.iter().flat_map(Curve::ebn0_db);
        let ebn0 = Axis::linear(swept.chain(limits.iter().map(|&(_, limit)| limit)));
        let each = (width + PANEL_GAP) / measures.len() as f64;
        for (index, &measure) in measures.iter().enumerate() {
            let corner = (index as f64 * each, top);
            Panel::new(self, measure, ebn0, corner, each - PANEL_GAP).draw(&mut scene, &limits);
        }
        scene.height =
            legend::draw(self, !limits.is_empty(), &mut scene, top + panel::HEIGHT) + MARGIN;
        scene
    }

    /// The Shannon limits that were asked for, each with the index of its curve.
    fn shannon_limits(&self) -> Vec<(usize, f64)> {
        let curves = self.curves.iter().enumerate().filter(|_| self.shannon);
        curves.filter_map(|(index, curve)| Some((index, bounds::shannon_limit(curve)?))).collect()
    }

    fn floor_of(&self, curve: &Curve) -> Option<&Floor> {
        self.floors.iter().find(|floor| floor.belongs_to(curve))
    }

    fn shows_uncoded(&self) -> bool {
        self.uncoded && self.only != Some(Measure::Fer)
    }
}
