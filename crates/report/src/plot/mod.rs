//! Figures of error rates, as PNG, SVG and PDF.
//!
//! A figure is laid out once, in points, as a `Scene`. Each format is written from that.

mod axis;
mod bounds;
mod causes;
mod crowds;
mod font;
mod frame;
mod keys;
mod legend;
mod looks;
mod marks;
mod matrix;
mod panel;
mod pdf;
mod raster;
mod references;
mod scene;
#[cfg(test)]
mod tests;
mod union_bound;

use std::path::Path;

use ldpc_splice_base::text::printable;
use ldpc_splice_base::{Error, Level, Named, Observer, Result, files, named};

use crate::results::{Abscissa, Curve, Measure, labels, on_one_axis};
use axis::Axis;
use bounds::Bounds;
pub use causes::causes_picture;
pub use looks::looks;
pub use matrix::matrix_png;
use panel::Panel;
use scene::{Align, Scene};
pub use union_bound::UnionBound;

/// The widths of one column and of a page in IEEE journals, 3.5 and 7.16 inches.
const COLUMN_WIDTH: f64 = 252.0;
const PAGE_WIDTH: f64 = 516.0;
const PANEL_GAP: f64 = 6.0;
const MARGIN: f64 = 5.0;
const TEXT_SIZE: f64 = 8.0;
const TITLE_SIZE: f64 = 9.5;

/// What a picture shows. Equal figures give equal bytes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Figure {
    /// Left out when empty.
    pub title: String,
    /// In the order of the legend. They must be able to share an axis.
    pub curves: Vec<Curve>,
    /// One panel, instead of one for each rate that the curves have.
    pub only: Option<Measure>,
    /// The Shannon limit of each curve's channel and modulation, at its rate.
    pub shannon: bool,
    /// The bit error rate of each channel and modulation without a code.
    pub uncoded: bool,
    /// Each is drawn for the curves of its code.
    pub floors: Vec<UnionBound>,
    /// The ends of the x axis, the lower one first. Without them, an axis fits the curves.
    pub x_range: Option<(f64, f64)>,
    /// The ends of the BER axis.
    pub ber_range: Option<(f64, f64)>,
    /// The ends of the FER axis.
    pub fer_range: Option<(f64, f64)>,
    /// Leaves out the intervals. The upper limit of a point without errors stays.
    pub no_bars: bool,
}

impl Figure {
    /// BER and FER of these curves.
    pub fn new(title: &str, curves: Vec<Curve>) -> Self {
        Self { title: title.to_owned(), curves, ..Self::default() }
    }

    /// The content of a PNG file.
    pub fn png(&self) -> Result<Vec<u8>> {
        self.scene()?.png()
    }

    /// The content of an SVG file.
    pub fn svg(&self) -> Result<Vec<u8>> {
        self.scene()?.svg()
    }

    /// The content of a PDF file.
    pub fn pdf(&self) -> Result<Vec<u8>> {
        self.scene()?.pdf()
    }

    /// Refuses what [`Self::save`] would refuse before it draws.
    pub fn check(&self, path: &Path) -> Result<()> {
        self.check_settings()?;
        PictureFormat::of(path).map(drop)
    }

    /// Writes the picture in the format that the name's extension gives.
    pub fn save(&self, path: &Path, observer: &dyn Observer) -> Result<()> {
        let (content, with_our_font) = match PictureFormat::of(path)? {
            PictureFormat::Png => (self.png()?, Some("PNG")),
            PictureFormat::Svg => (self.svg()?, None),
            PictureFormat::Pdf => (self.pdf()?, Some("PDF")),
        };
        if let Some((format, character)) = with_our_font.zip(self.beyond_the_font()) {
            let text = format!("a {format} cannot show `{character}` properly; an SVG can");
            observer.note(Level::Note, &text);
        }
        for (curve, label) in self.curves.iter().zip(labels(&self.curves)) {
            let unknown = match curve.link() {
                Some(link) => link.custom.as_ref().map(|_| "it is on a custom channel"),
                None => Some("its file does not tell its channel and modulation"),
            };
            if let Some(cause) = unknown.filter(|_| self.shannon || self.uncoded) {
                let text = format!("no Shannon limit or uncoded curve for {label}: {cause}");
                observer.note(Level::Note, &text);
            } else if self.shannon && curve.setup.sizes.is_none() {
                let text = format!("no Shannon limit for {label}: its file has no columns n and k");
                observer.note(Level::Note, &text);
            }
        }
        files::replace(path, &content)
    }

    fn check_settings(&self) -> Result<()> {
        let refusal = |cause: &str| Err(Error::usage(cause));
        if self.uncoded && self.only == Some(Measure::Fer) {
            return refusal("--uncoded draws a bit error rate, so it does not go with --only fer");
        }
        let is_sound = |(from, to): (f64, f64)| from >= -1e3 && to <= 1e3 && to - from >= 1e-6;
        if !self.x_range.is_none_or(is_sound) {
            return refusal("--x-range needs two values from -1000 to 1000, the lower one first");
        }
        for &measure in Measure::ALL {
            let (name, rate) = (measure.name(), measure.abbreviation());
            let is_sound = |(low, high): (f64, f64)| 1e-300 <= low && low < high && high <= 1.0;
            if !self.range_of(measure).is_none_or(is_sound) {
                let needs = "two rates above 0 and up to 1, the lower one first, as in 1e-7:1";
                return refusal(&format!("--{name}-range needs {needs}"));
            } else if self.only == Some(measure) && !self.has(measure) {
                return refusal(&format!("--only {name} leaves nothing: no curve has a {rate}"));
            }
        }
        Ok(())
    }

    /// A character of the title or the legend that the embedded font cannot show properly.
    fn beyond_the_font(&self) -> Option<char> {
        let text = printable(&self.title) + &labels(&self.curves).concat();
        text.chars().find(|&character| !font::can_set(character))
    }

    fn scene(&self) -> Result<Scene> {
        self.check_settings()?;
        if self.curves.iter().any(|curve| curve.setup.abscissa != self.abscissa()) {
            return Self { curves: on_one_axis(&self.curves, None)?, ..self.clone() }.scene();
        }
        let is_shown = |&measure: &Measure| match self.only {
            Some(only) => only == measure,
            None => self.has(measure) || self.uncoded && measure == Measure::Ber,
        };
        let measures: Vec<_> = Measure::ALL.iter().copied().filter(is_shown).collect();
        let width = if measures.len() > 1 { PAGE_WIDTH } else { COLUMN_WIDTH };
        let mut scene = Scene::new(width);
        let mut top = MARGIN;
        for line in font::wrap(&printable(&self.title), TITLE_SIZE, width - 2.0 * MARGIN) {
            scene.text((width / 2.0, top + TITLE_SIZE), &line, TITLE_SIZE, Align::Centre);
            top += 1.3 * TITLE_SIZE;
        }
        let bounds = Bounds::new(self);
        let swept = self.curves.iter().flat_map(Curve::xs);
        let shown = swept.chain(bounds.shannon.iter().map(|limit| limit.x));
        let across = match (self.x_range, self.abscissa().0.is_decibels()) {
            (Some(range), true) => Axis::linear_within(range),
            (None, true) => Axis::linear(shown),
            (Some(range), false) => Axis::of_probabilities_within(range),
            (None, false) => Axis::of_probabilities(shown),
        };
        let (looks, each) = (looks(&self.curves), (width + PANEL_GAP) / measures.len() as f64);
        let panel = |(index, &measure): (usize, _)| {
            let corner = (index as f64 * each, top);
            Panel::new((self, &looks, &bounds), measure, across, corner, each - PANEL_GAP)
        };
        let mut panels: Vec<_> = measures.iter().enumerate().map(panel).collect();
        let rows = panels.iter().map(|panel| panel.frame.rows).max().unwrap_or(0);
        for panel in &mut panels {
            panel.frame.rows = rows;
            panel.draw(&mut scene);
        }
        scene.height = legend::draw(self, &looks, &panels, &mut scene) + MARGIN;
        Ok(scene)
    }

    /// A figure without curves has both panels.
    fn has(&self, measure: Measure) -> bool {
        self.curves.is_empty() || self.curves.iter().any(|curve| curve.has(measure))
    }

    fn abscissa(&self) -> Abscissa {
        Abscissa::of(&self.curves)
    }

    fn range_of(&self, measure: Measure) -> Option<(f64, f64)> {
        match measure {
            Measure::Ber => self.ber_range,
            Measure::Fer => self.fer_range,
        }
    }

    fn floor_of(&self, curve: &Curve) -> Option<&UnionBound> {
        self.floors.iter().find(|floor| floor.belongs_to(curve))
    }
}

#[derive(Clone, Copy)]
enum PictureFormat {
    Png,
    Svg,
    Pdf,
}

named!(PictureFormat { Png = "png", Svg = "svg", Pdf = "pdf" });

impl PictureFormat {
    fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format = extension.to_str().and_then(Self::from_name);
        format.ok_or_else(|| {
            Error::in_file(path, None, "the name must end in .png or .svg, or in .pdf")
        })
    }
}
