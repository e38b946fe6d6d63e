//! A scene as a PDF of one page. Its text stays text, in a subset of the font that it embeds.

use ldpc_splice_base::Result;
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Name, Pdf, Rect, Ref, Str};
use plotters::style::RGBColor;
use subsetter::GlyphRemapper;

use super::font;
use super::scene::{Scene, Shape, Words, Xy, failed};

/// The names of the upright and of the slanted face, in the page and in PostScript.
const FACES: [(Name, &str); 2] = [(Name(b"F0"), "DejaVuSans"), (Name(b"F1"), "DejaVuSans-Oblique")];
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

/// The characters that are set in one face. The code of each is its place here, from 1.
type Characters = Vec<char>;

impl Scene {
    pub(super) fn pdf(&self) -> Result<Vec<u8>> {
        let (width, height) = (self.width as f32, self.height.ceil() as f32);
        let mut faces: [Characters; 2] = Default::default();
        let mut content = Content::new();
        // A scene's y runs downwards.
        content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        for shape in &self.shapes {
            match shape {
                Shape::Line(points, pen) => {
                    let [red, green, blue] = shares(pen.colour);
                    content.set_stroke_rgb(red, green, blue).set_line_width(pen.width as f32);
                    path(&mut content, points).stroke();
                }
                Shape::Area(corners, colour) => {
                    let [red, green, blue] = shares(*colour);
                    path(content.set_fill_rgb(red, green, blue), corners).fill_nonzero();
                }
                Shape::Text(words) => {
                    text(&mut content, words, &mut faces[usize::from(words.italic)])
                }
            }
        }

        let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
        // The version that every TeX and every publisher takes.
        pdf.set_version(1, 4);
        let [catalog, tree, page, stream] = [(); 4].map(|()| next.bump());
        let mut fonts = Vec::new();
        for (face, characters) in faces.iter().enumerate().filter(|(_, set)| !set.is_empty()) {
            fonts.push((FACES[face].0, embed(&mut pdf, &mut next, face, characters)?));
        }
        pdf.catalog(catalog).pages(tree);
        pdf.pages(tree).kids([page]).count(1);
        let frame = Rect::new(0.0, 0.0, width, height);
        pdf.page(page)
            .parent(tree)
            .media_box(frame)
            .contents(stream)
            .resources()
            .fonts()
            .pairs(fonts);
        pdf.stream(stream, &packed(&content.finish())).filter(Filter::FlateDecode);
        Ok(pdf.finish())
    }
}

fn shares(RGBColor(red, green, blue): RGBColor) -> [f32; 3] {
    [red, green, blue].map(|part| rounded(f64::from(part) / 255.0))
}

fn rounded(value: f64) -> f32 {
    ((value * 1000.0).round() / 1000.0) as f32
}

fn packed(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(bytes, 6)
}

fn path<'a>(content: &'a mut Content, points: &[Xy]) -> &'a mut Content {
    for (index, &(x, y)) in points.iter().enumerate() {
        let step = if index == 0 { Content::move_to } else { Content::line_to };
        step(content, rounded(x), rounded(y));
    }
    content
}

fn text(content: &mut Content, words: &Words, characters: &mut Characters) {
    let Words { at: (x, y), ref text, size, italic, .. } = *words;
    let back = font::width(text, size, italic) * words.align.share();
    let matrix = match words.upwards {
        true => [0.0, -1.0, -1.0, 0.0, x, y + back],
        false => [1.0, 0.0, 0.0, -1.0, x - back, y],
    };
    let [red, green, blue] = shares(words.colour);
    content.set_fill_rgb(red, green, blue).begin_text();
    content
        .set_font(FACES[usize::from(italic)].0, size as f32)
        .set_text_matrix(matrix.map(rounded));
    let mut shown = content.show_positioned();
    let (mut items, mut end) = (shown.items(), 0.0);
    font::set(text, italic, |character, start| {
        // Kerning is given in thousandths of an em, against the direction of writing.
        let kerning = (1000.0 * (end - start)).round();
        if kerning != 0.0 {
            items.adjust(kerning);
        }
        let place = characters.iter().position(|&known| known == character).unwrap_or_else(|| {
            characters.push(character);
            characters.len() - 1
        });
        items.show(Str(&(place as u16 + 1).to_be_bytes()));
        end = start + font::glyph(character, italic).1;
    });
    drop(items);
    drop(shown);
    content.end_text();
}

/// Writes a face with the glyphs of these characters, and the way back from their codes to them.
fn embed(pdf: &mut Pdf, next: &mut Ref, face: usize, characters: &[char]) -> Result<Ref> {
    let [font, glyphs, descriptor, file, to_glyph, to_unicode] = [(); 6].map(|()| next.bump());
    let (italic, mut kept) = (face == 1, GlyphRemapper::new());
    let mut unicode = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    let (mut glyph_of_code, mut widths) = (vec![0; 2], Vec::new());
    for (code, &character) in (1..=u16::MAX).zip(characters) {
        let (glyph, advance) = font::glyph(character, italic);
        glyph_of_code.extend(kept.remap(glyph).to_be_bytes());
        widths.push(1000.0 * advance);
        unicode.pair(code, character);
    }
    let subset = subsetter::subset(font::file(italic), 0, &kept).map_err(failed)?;
    // Six letters mark a subset, and tell it from those of other figures in the same paper.
    let hash =
        subset.iter().fold(0u32, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let tag: String =
        (0..6).map(|at| char::from(b'A' + (hash / 26u32.pow(at) % 26) as u8)).collect();
    let name = format!("{tag}+{}", FACES[face].1);
    let name = Name(name.as_bytes());

    pdf.type0_font(font)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyphs)
        .to_unicode(to_unicode);
    pdf.cid_font(glyphs)
        .subtype(CidFontType::Type2)
        .base_font(name)
        .system_info(IDENTITY)
        .font_descriptor(descriptor)
        .cid_to_gid_map_stream(to_glyph)
        .widths()
        .consecutive(1, widths);
    // The measures are those of DejaVu Sans, in thousandths of an em.
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::SYMBOLIC | if italic { FontFlags::ITALIC } else { FontFlags::empty() })
        .bbox(Rect::new(-1021.0, -463.0, 1793.0, 1232.0))
        .italic_angle(if italic { -11.0 } else { 0.0 })
        .ascent(760.0)
        .descent(-240.0)
        .cap_height(729.0)
        .stem_v(90.0)
        .font_file2(file);
    pdf.stream(file, &packed(&subset))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), subset.len() as i32);
    pdf.stream(to_glyph, &glyph_of_code);
    pdf.cmap(to_unicode, &unicode.finish());
    Ok(font)
}
