//! Shapes in points, with y downwards, and their way through plotters into an SVG.

use ldpc_splice_base::{Error, Result};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// plotters has whole coordinates only, so they are made far finer than a pixel.
pub(super) const UNITS_PER_POINT: f64 = 50.0;
/// The font size of plotters, in ems.
const SIZE_PER_EM: f64 = 1.24;
/// How far plotters puts the baseline below the top of a text, in ems.
pub(super) const ASCENT: f64 = 0.76;
/// Verdana, which most systems have, is about as wide as DejaVu Sans.
const FAMILY: &str = "DejaVu Sans, Verdana, sans-serif";

pub(super) type Xy = (f64, f64);

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
}

impl Align {
    /// The share of a text's width that lies before its anchor.
    pub(super) fn share(self) -> f64 {
        match self {
            Self::Left => 0.0,
            Self::Centre => 0.5,
            Self::Right => 1.0,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) colour: RGBColor,
    pub(super) width: f64,
    /// The lengths of dashes and gaps in turn; empty for a solid line.
    pub(super) dashes: &'static [f64],
}

impl Pen {
    pub(super) const fn solid(colour: RGBColor, width: f64) -> Self {
        Self { colour, width, dashes: &[] }
    }

    /// The share of its length that a line covers.
    pub(super) fn ink(&self) -> f64 {
        let gaps: f64 = self.dashes.iter().skip(1).step_by(2).sum();
        1.0 - gaps / self.dashes.iter().sum::<f64>().max(f64::MIN_POSITIVE)
    }
}

/// One line of text. `at` lies on its baseline.
pub(super) struct Words {
    pub(super) at: Xy,
    pub(super) text: String,
    pub(super) size: f64,
    pub(super) align: Align,
    pub(super) italic: bool,
    pub(super) upwards: bool,
    pub(super) colour: RGBColor,
}

impl Words {
    pub(super) fn new(at: Xy, text: &str, size: f64, align: Align) -> Self {
        let text = text.to_owned();
        Self { at, text, size, align, italic: false, upwards: false, colour: BLACK }
    }

    /// The anchor at the top of the text, the only one that does not depend on the viewer's font.
    pub(super) fn top(&self) -> Xy {
        let ((x, y), ascent) = (self.at, ASCENT * self.size);
        if self.upwards { (x - ascent, y) } else { (x, y - ascent) }
    }
}

pub(super) enum Shape {
    Line(Vec<Xy>, Pen),
    Area(Vec<Xy>, RGBColor),
    Text(Words),
}

pub(super) struct Scene {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) shapes: Vec<Shape>,
}

impl Scene {
    pub(super) fn new(width: f64) -> Self {
        Self { width, height: 0.0, shapes: Vec::new() }
    }

    pub(super) fn line(&mut self, points: &[Xy], pen: Pen) {
        let mut pattern = pen.dashes.iter().copied().cycle();
        let (mut left, mut inked) = (pattern.next().unwrap_or(f64::INFINITY), true);
        let mut dash: Vec<_> = points.first().copied().into_iter().collect();
        for pair in points.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let length = libm::hypot(to.0 - from.0, to.1 - from.1);
            while left < length {
                let turn = between(from, to, left / length);
                dash.push(turn);
                let ended = std::mem::replace(&mut dash, vec![turn]);
                if inked {
                    self.shapes.push(Shape::Line(ended, pen));
                }
                (left, inked) = (left + pattern.next().unwrap_or(f64::INFINITY), !inked);
            }
            left -= length;
            dash.push(to);
        }
        if inked && dash.len() > 1 {
            self.shapes.push(Shape::Line(dash, pen));
        }
    }

    /// A closed line. It runs on past its start, so that this corner too is joined.
    pub(super) fn outline(&mut self, corners: &[Xy], pen: Pen) {
        let round: Vec<_> = corners.iter().chain(corners.iter().take(2)).copied().collect();
        self.line(&round, pen);
    }

    pub(super) fn area(&mut self, corners: &[Xy], colour: RGBColor) {
        self.shapes.push(Shape::Area(corners.to_vec(), colour));
    }

    pub(super) fn words(&mut self, words: Words) {
        self.shapes.push(Shape::Text(words));
    }

    pub(super) fn text(&mut self, at: Xy, text: &str, size: f64, align: Align) {
        self.words(Words::new(at, text, size, align));
    }

    pub(super) fn text_upwards(&mut self, at: Xy, text: &str, size: f64, align: Align) {
        self.words(Words { upwards: true, ..Words::new(at, text, size, align) });
    }

    pub(super) fn svg(&self) -> Result<Vec<u8>> {
        let mut svg = String::new();
        let [width, height] = self.size();
        self.draw(SVGBackend::with_string(&mut svg, (width as u32, height as u32)))?;
        // plotters takes its units for pixels, and has no setting for joins.
        let in_units = format!(r#"width="{width}" height="{height}""#);
        let [width, height] = [width, height].map(|units| f64::from(units) / UNITS_PER_POINT);
        let in_points = format!(r#"width="{width}pt" height="{height}pt" stroke-linejoin="round""#);
        Ok(svg.replacen(&in_units, &in_points, 1).into_bytes())
    }

    /// The width and the height, in units.
    pub(super) fn size(&self) -> [i32; 2] {
        [self.width, self.height.ceil()].map(units)
    }

    fn draw(&self, backend: SVGBackend) -> Result<()> {
        let page = backend.into_drawing_area();
        page.fill(&WHITE).map_err(failed)?;
        let place = |&(x, y): &Xy| (units(x), units(y));
        let path = |points: &[Xy]| points.iter().map(place).collect::<Vec<_>>();
        for shape in &self.shapes {
            let drawn = match shape {
                Shape::Line(points, pen) => {
                    let style = pen.colour.stroke_width(units(pen.width) as u32);
                    page.draw(&PathElement::new(path(points), style))
                }
                Shape::Area(corners, colour) => page.draw(&Polygon::new(path(corners), colour)),
                Shape::Text(words) => {
                    page.draw_text(&words.text, &font(words), place(&words.top()))
                }
            };
            drawn.map_err(failed)?;
        }
        page.present().map_err(failed)
    }
}

fn font(words: &Words) -> TextStyle<'static> {
    let slant = if words.italic { FontStyle::Italic } else { FontStyle::Normal };
    let size = f64::from(units(words.size)) * SIZE_PER_EM;
    let turn = if words.upwards { FontTransform::Rotate270 } else { FontTransform::None };
    let side = match words.align {
        Align::Left => HPos::Left,
        Align::Centre => HPos::Center,
        Align::Right => HPos::Right,
    };
    let font = FontDesc::new(FontFamily::Name(FAMILY), size, slant).transform(turn);
    font.color(&words.colour).pos(Pos::new(side, VPos::Top))
}

pub(super) fn rectangle([left, right]: [f64; 2], [top, bottom]: [f64; 2]) -> [Xy; 4] {
    [(left, top), (right, top), (right, bottom), (left, bottom)]
}

pub(super) fn between(from: Xy, to: Xy, share: f64) -> Xy {
    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
}

pub(super) fn units(points: f64) -> i32 {
    (points * UNITS_PER_POINT).round() as i32
}

pub(super) fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Failed(format!("cannot draw the figure: {cause}"))
}
