//! The legend. It stands below the panels, where it can cover no data.

use super::keys::{Sample, keys};
use super::marks::{Fill, SHANNON, UNCODED};
use super::panel::Panel;
use super::scene::{Align, Scene, Xy};
use super::{Figure, MARGIN, TEXT_SIZE, font};
use crate::Look;
use crate::results::labels;

const LINE_WIDTH: f64 = 26.0;
const SIGN_WIDTH: f64 = 6.0;
/// Between a sample and its text.
const SPACE: f64 = 4.0;
/// Between columns.
const GAP: f64 = 14.0;
const LINE_HEIGHT: f64 = 11.0;
/// Bounds the picture's size. Long before this, no reader can follow the curves.
const MAX_CURVES: usize = 60;

/// Draws the curves' names and then the keys to the signs in use, and gives the y below them.
pub(super) fn draw(figure: &Figure, looks: &[Look], panels: &[Panel], scene: &mut Scene) -> f64 {
    let samples = looks.iter().take(MAX_CURVES).map(|&look| Sample::Curve(look));
    let labels = labels(&figure.curves);
    // The distance also speaks for a floor that lies below the picture.
    let with_distance = |(curve, label): (_, &String)| match figure.floor_of(curve) {
        Some(floor) => format!("{label}, d ≤ {}", floor.weight()),
        None => label.clone(),
    };
    let names = figure.curves.iter().zip(&labels).map(with_distance);
    let mut curves: Vec<_> = samples.zip(names).collect();
    if figure.curves.len() > MAX_CURVES {
        curves.push((Sample::Blank, format!("and {} more", figure.curves.len() - MAX_CURVES)));
    }
    let top = panels.iter().map(|panel| panel.frame.end()).fold(0.0, f64::max);
    let below = block(scene, top, &curves, TEXT_SIZE);
    block(scene, below + 3.0, &keys(figure, panels, &labels), TEXT_SIZE - 1.0)
}

/// Centres entries in as many even columns as the width allows, to be read down each column.
fn block(scene: &mut Scene, top: f64, entries: &[(Sample, String)], size: f64) -> f64 {
    type Entry = (Sample, Vec<String>);
    let room = scene.width - 2.0 * MARGIN;
    let wrap = |text| font::wrap(text, size, room - LINE_WIDTH - SPACE);
    let entries: Vec<Entry> = entries.iter().map(|(sample, text)| (*sample, wrap(text))).collect();
    let indent = |column: &[Entry]| column.iter().map(|entry| entry.0.width()).fold(0.0, f64::max);
    let width = |column: &[Entry]| {
        let lines = column.iter().flat_map(|(_, lines)| lines);
        let text = lines.map(|line| font::width(line, size, false)).fold(0.0, f64::max);
        indent(column) + SPACE + text
    };
    let total = |rows| entries.chunks(rows).map(|column| width(column) + GAP).sum::<f64>() - GAP;
    let mut choices = (2..=entries.len()).rev().map(|columns| entries.len().div_ceil(columns));
    let rows = choices.find(|&rows| total(rows) <= room).unwrap_or(entries.len().max(1));
    let (mut x, mut bottom) = ((scene.width - total(rows)) / 2.0, top);
    for column in entries.chunks(rows) {
        let (mut y, indent) = (top, indent(column));
        for (sample, lines) in column {
            sample.draw(scene, (x + indent / 2.0, y + LINE_HEIGHT / 2.0));
            for line in lines {
                let at = (x + indent + SPACE, y + LINE_HEIGHT / 2.0 + 0.35 * size);
                scene.text(at, line, size, Align::Left);
                y += LINE_HEIGHT;
            }
        }
        (x, bottom) = (x + width(column) + GAP, bottom.max(y));
    }
    bottom
}

impl Sample {
    fn width(self) -> f64 {
        match self {
            Self::Blank => 0.0,
            Self::Bar { .. } | Self::UpperLimit | Self::Marker(_) => SIGN_WIDTH,
            Self::Curve(_) | Self::Floor | Self::Shannon | Self::Uncoded => LINE_WIDTH,
        }
    }

    fn draw(self, scene: &mut Scene, centre @ (x, y): Xy) {
        let line = [(x - LINE_WIDTH / 2.0, y), (x + LINE_WIDTH / 2.0, y)];
        let (neutral, ends) = (Look::NEUTRAL, [y - 3.5, y + 3.5]);
        match self {
            Self::Curve(look) => {
                look.pen().into_iter().for_each(|pen| scene.line(&line, pen));
                look.draw_marker(scene, centre, 1.0, Fill::Full);
            }
            Self::Blank => (),
            Self::Bar { has_caps: true } => neutral.draw_bar(scene, x, ends, &ends),
            Self::Bar { has_caps: false } => neutral.draw_bar(scene, x, ends, &[]),
            Self::UpperLimit => {
                neutral.draw_arrow(scene, x, ends);
                neutral.draw_limit(scene, (x, ends[0]), [x - 4.0, x + 4.0], 0);
            }
            Self::Marker(fill) => neutral.draw_marker(scene, centre, 1.0, fill),
            Self::Floor => scene.line(&line, neutral.floor_pen()),
            Self::Shannon => scene.line(&line, SHANNON),
            Self::Uncoded => scene.line(&line, UNCODED),
        }
    }
}
