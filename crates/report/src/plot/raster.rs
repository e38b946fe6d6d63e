//! A scene as a PNG. plotters' own bitmaps have jagged wide lines and put glyphs on whole pixels.

use ldpc_splice_base::Result;
use plotters::style::RGBColor;
use tiny_skia::{Color, FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::font;
use super::scene::{ASCENT, Scene, Shape, UNITS_PER_POINT, Words, Xy, failed, units};

const DOTS_PER_INCH: f64 = 300.0;
const PIXELS_PER_UNIT: f32 = (DOTS_PER_INCH / 72.0 / UNITS_PER_POINT) as f32;

impl Scene {
    pub(super) fn png(&self) -> Result<Vec<u8>> {
        let [width, height] = self.size().map(|side| (side as f32 * PIXELS_PER_UNIT - 0.01) as u32);
        let mut pixels = paper(width + 1, height + 1)?;
        let to_pixels = Transform::from_scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
        for shape in &self.shapes {
            match shape {
                Shape::Line(points, pen) => {
                    let Some(path) = self.polyline(points).finish() else { continue };
                    let width = units(pen.width) as f32;
                    let stroke = Stroke { width, line_join: LineJoin::Round, ..Stroke::default() };
                    pixels.stroke_path(&path, &paint(pen.colour), &stroke, to_pixels, None);
                }
                Shape::Area(corners, colour) => {
                    fill(&mut pixels, self.polyline(corners), *colour, to_pixels)
                }
                Shape::Text(words) => {
                    let place = to_units(words).post_scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
                    fill(&mut pixels, font::outline(&words.text, words.italic), words.colour, place)
                }
            }
        }
        encode(&pixels)
    }

    /// In units, and kept on the page as in the SVG.
    fn polyline(&self, points: &[Xy]) -> PathBuilder {
        let (mut path, [width, height]) = (PathBuilder::new(), self.size());
        for &(x, y) in points {
            let step = if path.is_empty() { PathBuilder::move_to } else { PathBuilder::line_to };
            step(&mut path, units(x).clamp(0, width) as f32, units(y).clamp(0, height) as f32);
        }
        path
    }
}

/// From the ems of a text's outline to the units of the page.
fn to_units(words: &Words) -> Transform {
    let [em, x, y] = [words.size, words.top().0, words.top().1].map(|length| units(length) as f32);
    let start = -words.align.share() * font::width(&words.text, 1.0, words.italic);
    let turned = match words.upwards {
        true => Transform::from_row(0.0, -em, -em, 0.0, x, y),
        false => Transform::from_row(em, 0.0, 0.0, -em, x, y),
    };
    turned.pre_translate(start as f32, -ASCENT as f32)
}

/// White pixels.
pub(super) fn paper(width: u32, height: u32) -> Result<Pixmap> {
    let mut paper = Pixmap::new(width, height).ok_or_else(|| failed("it is too large"))?;
    paper.fill(Color::WHITE);
    Ok(paper)
}

pub(super) fn fill(pixels: &mut Pixmap, path: PathBuilder, colour: RGBColor, place: Transform) {
    if let Some(path) = path.finish() {
        pixels.fill_path(&path, &paint(colour), FillRule::Winding, place, None);
    }
}

fn paint(RGBColor(red, green, blue): RGBColor) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    paint
}

/// A PNG without an alpha channel, which publishers refuse, and with its size in print.
pub(super) fn encode(pixels: &Pixmap) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixels.width(), pixels.height());
    let per_metre = (DOTS_PER_INCH / 0.0254).round() as u32;
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    encoder.set_filter(png::Filter::Up);
    let rgba = pixels.data().as_chunks().0;
    let rgb: Vec<_> = rgba.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
    let mut writer = encoder.write_header().map_err(failed)?;
    writer.write_image_data(rgb.as_flattened()).and_then(|()| writer.finish()).map_err(failed)?;
    Ok(file)
}
