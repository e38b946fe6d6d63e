//! The picture of H, drawn in whole pixels so that it stays sharp and small at any size of H.

mod splice;

use std::ops::Range;

use ldpc_splice_base::Result;
use ldpc_splice_base::text::printable;
use ldpc_splice_matrix::{Circulant, Code, Matrix};
use plotters::style::{BLACK, RGBColor};
use tiny_skia::{Pixmap, Transform};

use super::{font, raster};
use splice::Splice;

/// The most dots along a side. In a larger matrix a dot stands for several rows and columns.
const MAX_DOTS: usize = 1024;
/// A very flat or very narrow matrix is stretched to about this many dots, or twice as many pixels.
const MIN_DOTS: usize = 48;
/// These and the following are in pixels.
const SIDE: usize = 2048;
const MAX_DOT: usize = 64;
/// Smaller blocks get no lines, which would hide the ones.
const MIN_RULED: usize = 12;
const MIN_WIDTH: usize = 1400;
const MARGIN: usize = 40;
const TITLE_SIZE: usize = 44;
const TEXT_SIZE: usize = 33;

const INK: RGBColor = RGBColor(20, 20, 20);
const RULE: RGBColor = RGBColor(205, 205, 205);

/// H as a PNG, under the code's name and above a caption that says what is drawn.
pub fn matrix_png(name: &str, code: &Code) -> Result<Vec<u8>> {
    let folded = (code.matrix().lift() == 1).then(|| code.matrix().with_largest_lift());
    let matrix = folded.as_ref().unwrap_or(code.matrix());
    let splice = Splice::find(matrix);
    let longer = matrix.n().max(matrix.m());
    let (mut across, mut down) = (Side::new(matrix.n(), longer), Side::new(matrix.m(), longer));

    let width = across.length().max(MIN_WIDTH) + 2 * MARGIN;
    let wrap = |text: &str, size| font::wrap(text, size as f64, (width - 2 * MARGIN) as f64);
    let title = wrap(&format!("{} ({}, {})", printable(name), code.sent(), code.k()), TITLE_SIZE);
    let caption = caption(matrix, splice.as_ref(), (&down, &across));
    let caption: Vec<_> = caption.lines().flat_map(|line| wrap(line, TEXT_SIZE)).collect();
    across.start = (width - across.length()) / 2;
    down.start = MARGIN + title.len() * line_height(TITLE_SIZE) + MARGIN / 2;
    let below = down.start + down.length() + MARGIN / 2;
    let height = below + caption.len() * line_height(TEXT_SIZE) + MARGIN / 2;

    let pixels = raster::paper(width as u32, height as u32)?;
    let mut picture = Picture { pixels, across, down, matrix, splice: splice.as_ref() };
    picture.blocks();
    picture.ones();
    picture.tiles();
    picture.text(&title, TITLE_SIZE, MARGIN);
    picture.text(&caption, TEXT_SIZE, below);
    raster::encode(&picture.pixels)
}

fn caption(matrix: &Matrix, splice: Option<&Splice>, (down, across): (&Side, &Side)) -> String {
    let (rows, columns, lift) = (matrix.block_rows(), matrix.block_columns(), matrix.lift());
    let mut text = format!("H is {} × {}", matrix.m(), matrix.n());
    if lift > 1 {
        text += &format!(": {rows} × {columns} blocks of size {lift}");
    }
    if let Some(&Splice { base: (height, width), .. }) = splice {
        let (rows, columns) = (rows / height, columns / width);
        text += &format!(", spliced from {rows} × {columns} parts; equal parts have one colour");
    }
    if down.merged * across.merged > 1 {
        text += &format!(".\nA dot stands for {} × {} entries", down.merged, across.merged);
    }
    text + "."
}

fn line_height(size: usize) -> usize {
    size * 4 / 3
}

/// How the rows, or the columns, map to pixels.
struct Side {
    nodes: usize,
    /// The nodes in a dot.
    merged: usize,
    /// The pixels of a dot.
    dot: usize,
    start: usize,
}

impl Side {
    fn new(nodes: usize, longer: usize) -> Self {
        let square = longer.div_ceil(MAX_DOTS);
        let merged = square.min(nodes.div_ceil(MIN_DOTS));
        let dot = (SIDE / longer.div_ceil(square)).min(MAX_DOT);
        let stretched = (2 * MIN_DOTS / nodes.div_ceil(merged)).min(MAX_DOT);
        Self { nodes, merged, dot: dot.max(stretched), start: 0 }
    }

    fn dots(&self) -> usize {
        self.nodes.div_ceil(self.merged)
    }

    fn length(&self) -> usize {
        self.dots() * self.dot
    }

    /// The pixel at which a node starts.
    fn pixel(&self, node: usize) -> usize {
        self.start + if node < self.nodes { node * self.dot / self.merged } else { self.length() }
    }

    /// Whether lines fit between groups of so many nodes.
    fn can_rule(&self, group: usize) -> bool {
        group * self.dot / self.merged >= MIN_RULED
    }
}

struct Picture<'a> {
    pixels: Pixmap,
    across: Side,
    down: Side,
    matrix: &'a Matrix,
    splice: Option<&'a Splice>,
}

impl Picture<'_> {
    fn colour(&self, circulant: &Circulant) -> RGBColor {
        self.splice.map_or(INK, |splice| crate::Look::at(splice.part(circulant)).rgb())
    }

    /// Tints the blocks that are not zero, and rules all.
    fn blocks(&mut self) {
        let lift = self.matrix.lift();
        if !(self.across.can_rule(lift) && self.down.can_rule(lift)) {
            return;
        }
        for circulant in self.matrix.circulants() {
            let [x, y] = [(&self.across, circulant.column), (&self.down, circulant.row)]
                .map(|(side, block)| side.pixel(block * lift)..side.pixel((block + 1) * lift));
            self.fill(x, y, paler(self.colour(circulant), 0.12));
        }
        self.rule((lift, lift), 0, RULE);
    }

    /// Shades each dot by its ones. A single one stays plain to see, however full other dots are.
    fn ones(&mut self) {
        let (lift, width) = (self.matrix.lift(), self.across.dots());
        let mut dots = vec![(0u32, INK); width * self.down.dots()];
        for circulant in self.matrix.circulants() {
            let colour = self.colour(circulant);
            for offset in 0..lift {
                let row = circulant.row * lift + offset;
                let column = circulant.column * lift + (offset + circulant.shift) % lift;
                let dot = &mut dots[row / self.down.merged * width + column / self.across.merged];
                *dot = (dot.0 + 1, colour);
            }
        }
        let mut counts: Vec<u32> = dots.iter().map(|dot| dot.0).filter(|&ones| ones > 0).collect();
        counts.sort_unstable();
        // A few crowded dots must not make all others pale.
        let full = counts.get(counts.len() * 9 / 10).map_or(1.0, |&ones| ones as f32);
        // Where most dots have ones, only their number shows a structure.
        let least = if 4 * counts.len() > dots.len() { 0.1 } else { 0.55 };
        for (index, &(ones, colour)) in dots.iter().enumerate().filter(|(_, dot)| dot.0 > 0) {
            let [x, y] = [(&self.across, index % width), (&self.down, index / width)]
                .map(|(side, dot)| side.start + dot * side.dot..side.start + (dot + 1) * side.dot);
            self.fill(x, y, paler(colour, least + (1.0 - least) * (ones as f32 / full).min(1.0)));
        }
    }

    /// Rules the parts of a splice, and frames H.
    fn tiles(&mut self) {
        if let Some(&Splice { base, .. }) = self.splice {
            let (rows, columns) = (base.0 * self.matrix.lift(), base.1 * self.matrix.lift());
            if self.down.can_rule(rows) && self.across.can_rule(columns) {
                self.rule((rows, columns), 1, INK);
            }
        }
        self.rule((self.matrix.m(), self.matrix.n()), 1, INK);
    }

    /// A line before every so many rows and columns, `bold` pixels wider on each side.
    fn rule(&mut self, (rows, columns): (usize, usize), bold: usize, colour: RGBColor) {
        // The first line lies outside H, and so does the last.
        let line = |side: &Side, node: usize| match side.pixel(node) {
            at if node == 0 => at - 1 - 2 * bold..at,
            at if node == side.nodes => at..at + 1 + 2 * bold,
            at => at - bold..at + 1 + bold,
        };
        let whole = |side: &Side| line(side, 0).start..line(side, side.nodes).end;
        for row in (0..=self.down.nodes).step_by(rows) {
            self.fill(whole(&self.across), line(&self.down, row), colour);
        }
        for column in (0..=self.across.nodes).step_by(columns) {
            self.fill(line(&self.across, column), whole(&self.down), colour);
        }
    }

    fn fill(&mut self, x: Range<usize>, y: Range<usize>, RGBColor(red, green, blue): RGBColor) {
        let width = self.pixels.width() as usize;
        let pixels = self.pixels.data_mut().as_chunks_mut().0;
        for row in y {
            pixels[row * width..][x.clone()].fill([red, green, blue, u8::MAX]);
        }
    }

    /// Centred lines of text.
    fn text(&mut self, lines: &[String], size: usize, top: usize) {
        for (index, line) in lines.iter().enumerate() {
            let x =
                (self.pixels.width() as f32 - font::width(line, size as f64, false) as f32) / 2.0;
            let (em, y) = (size as f32, (top + index * line_height(size) + size) as f32);
            let place = Transform::from_row(em, 0.0, 0.0, -em, x, y);
            raster::fill(&mut self.pixels, font::outline(line, false), BLACK, place);
        }
    }
}

/// A colour at this strength on white.
fn paler(RGBColor(red, green, blue): RGBColor, strength: f32) -> RGBColor {
    let mix = |channel: u8| u8::MAX - (f32::from(u8::MAX - channel) * strength) as u8;
    RGBColor(mix(red), mix(green), mix(blue))
}
