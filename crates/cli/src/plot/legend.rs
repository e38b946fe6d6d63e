//! The legend. It stands below the panels, where it can cover no data.

use super::scene::{Align, Scene, Xy};
use super::style::{ARROW_LENGTH, SHANNON, Style, UNCODED};
use super::{Figure, MARGIN, TEXT_SIZE, font};
use crate::results::{Measure, labels};

const SAMPLE_WIDTH: f64 = 26.0;
/// From the start of a sample to its text.
const INDENT: f64 = SAMPLE_WIDTH + 4.0;
const GAP: f64 = 12.0;
const LINE_HEIGHT: f64 = 11.0;
/// Bounds the picture's size. Long before this, no reader can follow the curves.
const MAX_CURVES: usize = 60;

#[derive(Clone, Copy)]
enum Sample {
    Curve(Style),
    Blank,
    Bar,
    UpperLimit,
    Unfinished,
    Floor,
    Shannon,
    Uncoded,
}

/// Draws the curves' names and then the keys to the signs in use, and gives the y below them.
pub(super) fn draw(figure: &Figure, scene: &mut Scene, top: f64) -> f64 {
    let samples = (0..MAX_CURVES).map(|index| Sample::Curve(Style::of_curve(index)));
    let mut curves: Vec<_> = samples.zip(labels(&figure.curves)).collect();
    if figure.curves.len() > MAX_CURVES {
        curves.push((Sample::Blank, format!("and {} more", figure.curves.len() - MAX_CURVES)));
    }
    let below = block(scene, top, &curves, TEXT_SIZE);

    let points: Vec<_> = figure.curves.iter().flat_map(|c| c.points(Measure::Fer)).collect();
    let has_floor = figure.curves.iter().any(|curve| figure.floor_of(curve).is_some());
    let keys = [
        (points.iter().any(|point| point.rate > 0.0), Sample::Bar, "95% interval"),
        (
            points.iter().any(|point| point.rate == 0.0),
            Sample::UpperLimit,
            "no errors: upper limit",
        ),
        (points.iter().any(|point| point.unfinished), Sample::Unfinished, "unfinished"),
        (has_floor, Sample::Floor, "floor of known codewords"),
        (!figure.shannon_limits().is_empty(), Sample::Shannon, "BPSK Shannon limit"),
        (figure.shows_uncoded(), Sample::Uncoded, "uncoded BPSK"),
    ];
    let used = keys.into_iter().filter(|key| key.0).map(|(_, sample, text)| (sample, text.into()));
    block(scene, below + 3.0, &used.collect::<Vec<_>>(), TEXT_SIZE - 1.0)
}

/// Centres entries in as few rows as the width allows, to be read down each column.
fn block(scene: &mut Scene, top: f64, entries: &[(Sample, String)], size: f64) -> f64 {
    let room = scene.width - 2.0 * MARGIN;
    let wrap = |(sample, text): &(Sample, String)| (*sample, font::wrap(text, size, room - INDENT));
    let entries: Vec<_> = entries.iter().map(wrap).collect();
    let width = |column: &[(Sample, Vec<String>)]| {
        let lines = column.iter().flat_map(|(_, lines)| lines);
        INDENT + lines.map(|line| font::width(line, size, false)).fold(0.0, f64::max)
    };
    let total = |rows| entries.chunks(rows).map(|column| width(column) + GAP).sum::<f64>() - GAP;
    let rows = (1..entries.len()).find(|&rows| total(rows) <= room).unwrap_or(entries.len().max(1));
    let (mut x, mut bottom) = ((scene.width - total(rows)) / 2.0, top);
    for column in entries.chunks(rows) {
        let mut y = top;
        for (sample, lines) in column {
            sample.draw(scene, (x, y + LINE_HEIGHT / 2.0));
            for line in lines {
                scene.text(
                    (x + INDENT, y + LINE_HEIGHT / 2.0 + 0.35 * size),
                    line,
                    size,
                    Align::Left,
                );
                y += LINE_HEIGHT;
            }
        }
        (x, bottom) = (x + width(column) + GAP, bottom.max(y));
    }
    bottom
}

impl Sample {
    fn draw(self, scene: &mut Scene, (x, y): Xy) {
        let line = [(x, y), (x + SAMPLE_WIDTH, y)];
        let (sign, neutral) = (x + SAMPLE_WIDTH - 3.0, Style::NEUTRAL);
        match self {
            Self::Curve(style) => {
                scene.line(&line, style.pen);
                style.marker(scene, (x + SAMPLE_WIDTH / 2.0, y), false);
            }
            Self::Blank => (),
            Self::Bar => neutral.bar(scene, sign, y - 3.5, y + 3.5),
            Self::UpperLimit => {
                let at = (sign, y - ARROW_LENGTH / 2.0 + 1.0);
                neutral.arrow(scene, at);
                neutral.marker(scene, at, false);
            }
            Self::Unfinished => neutral.marker(scene, (sign, y), true),
            Self::Floor => scene.line(&line, neutral.floor_pen()),
            Self::Shannon => scene.line(&line, SHANNON),
            Self::Uncoded => scene.line(&line, UNCODED),
        }
    }
}
