//! The picture of which classes of sets carry each code's frame error rate, as Eb/N0 rises.

use std::collections::BTreeMap;

use ldpc_splice_base::Result;
use ldpc_splice_base::text::printable;
use plotters::style::{RGBColor, WHITE};

use super::axis::Axis;
use super::frame::{BORDER, draw_x_label};
use super::scene::{Align, Pen, Scene, Xy, rectangle};
use super::{COLUMN_WIDTH, MARGIN, PAGE_WIDTH, PANEL_GAP, TEXT_SIZE, font};
use crate::Look;
use crate::results::{CauseRow, Row};

const BARS_HEIGHT: f64 = 104.0;
const PANEL_HEIGHT: f64 = BARS_HEIGHT + 54.0;
const KEYS_WIDTH: f64 = 80.0;
const KEY_SIZE: f64 = TEXT_SIZE - 1.5;
/// A class has a colour of its own if it is among so many, and has this share at some point.
const NAMED: (usize, f64) = (6, 0.08);
/// The other trapping sets are grouped by their bits, up to each of these.
const GROUPS: [usize; 2] = [10, 20];
/// Bounds the picture's size.
const MAX_CODES: usize = 60;

/// A colour of the bars. They are stacked in this order, from below.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Band {
    Named(usize),
    OtherCodewords,
    OtherSets(usize),
    Unexplained,
}

/// The content of a PNG file with a panel for each curve of estimates, and in it a bar for each point.
pub fn causes_picture(rows: &[Row]) -> Result<Vec<u8>> {
    let codes: Vec<&[Row]> = rows.chunk_by(Row::shares_curve).take(MAX_CODES).collect();
    let mut scene = Scene::new(if codes.len() > 1 { PAGE_WIDTH } else { COLUMN_WIDTH });
    for (index, rows) in codes.iter().enumerate() {
        let left = (index % 2) as f64 * (PAGE_WIDTH + PANEL_GAP) / 2.0;
        panel(&mut scene, rows, (left, MARGIN + (index / 2) as f64 * PANEL_HEIGHT));
    }
    scene.height = codes.len().div_ceil(2).max(1) as f64 * PANEL_HEIGHT + 2.0 * MARGIN + TEXT_SIZE;
    let mut key = "(a, b): a wrong bits, b unsatisfied checks".to_owned();
    if rows.iter().any(Row::is_unsettled) {
        key += "; ?: not settled";
    }
    scene.text((scene.width / 2.0, scene.height - MARGIN - 2.0), &key, KEY_SIZE, Align::Centre);
    scene.png()
}

/// The classes with a colour of their own, by rising size.
fn named(rows: &[Row]) -> Vec<CauseRow> {
    let mut causes: Vec<CauseRow> = rows.iter().flat_map(Row::causes).copied().collect();
    causes.sort_by(|a, b| b.share.total_cmp(&a.share));
    let mut named: Vec<CauseRow> = Vec::new();
    for cause in causes.into_iter().filter(|cause| cause.class.is_some() && cause.share >= NAMED.1)
    {
        if named.len() < NAMED.0 && named.iter().all(|other| other.class != cause.class) {
            named.push(cause);
        }
    }
    named.sort_by_key(|cause| cause.class);
    named
}

impl Band {
    fn of(cause: &CauseRow, named: &[CauseRow]) -> Self {
        match (named.iter().position(|other| other.class == cause.class), cause.class) {
            (Some(index), _) => Self::Named(index),
            (None, None) => Self::Unexplained,
            (None, Some((_, 0))) => Self::OtherCodewords,
            (None, Some((bits, _))) => Self::OtherSets(GROUPS.partition_point(|&most| most < bits)),
        }
    }

    fn colour(self) -> RGBColor {
        let grey = |level| RGBColor(level, level, level);
        match self {
            // The fourth look is black, which would pass for one of the greys.
            Self::Named(index) => Look::at(index + usize::from(index >= 3)).rgb(),
            Self::OtherCodewords => RGBColor(95, 50, 145),
            Self::OtherSets(group) => grey([70, 125, 180][group]),
            Self::Unexplained => grey(232),
        }
    }

    fn name(self, named: &[CauseRow]) -> String {
        match self {
            Self::Named(index) => named[index].name(),
            Self::OtherCodewords => "other codewords".to_owned(),
            Self::OtherSets(0) => format!("other, a ≤ {}", GROUPS[0]),
            Self::OtherSets(1) => format!("other, a = {}–{}", GROUPS[0] + 1, GROUPS[1]),
            Self::OtherSets(_) => format!("other, a > {}", GROUPS[1]),
            Self::Unexplained => CauseRow::default().name(),
        }
    }
}

fn panel(scene: &mut Scene, rows: &[Row], (outer, above): Xy) {
    let (left, right) = (outer + MARGIN + 34.0, outer + COLUMN_WIDTH - KEYS_WIDTH);
    let (top, bottom) = (above + 21.0, above + 21.0 + BARS_HEIGHT);
    let Row { code, sent, k, .. } = &rows[0];
    let title =
        font::wrap(&format!("{} ({sent}, {k})", printable(code)), TEXT_SIZE, COLUMN_WIDTH - 44.0);
    scene.text(
        (left, above + 9.0),
        title.first().map_or("", String::as_str),
        TEXT_SIZE,
        Align::Left,
    );

    let gaps = rows.windows(2).map(|pair| (pair[1].quality() - pair[0].quality()).abs());
    let gap = gaps.reduce(f64::min).unwrap_or(0.5).max(1e-3);
    let across =
        Axis::linear(rows.iter().flat_map(|row| [-0.4, 0.4].map(|by| row.quality() + by * gap)));
    let x = |db: f64| left + across.share(db) * (right - left);
    let y = |share: f64| bottom - share.min(1.0) * BARS_HEIGHT;
    let (named, mut used) = (named(rows), BTreeMap::new());
    for row in rows {
        let (mut shares, mut sum) = (BTreeMap::<Band, f64>::new(), 0.0);
        row.causes()
            .iter()
            .for_each(|cause| *shares.entry(Band::of(cause, &named)).or_default() += cause.share);
        for (&band, share) in &shares {
            let corners = rectangle(
                [-0.42, 0.42].map(|by| x(row.quality() + by * gap)),
                [y(sum + share), y(sum)],
            );
            scene.area(&corners, band.colour());
            scene.line(&corners[..2], Pen::solid(WHITE, 0.25));
            sum += share;
        }
        used.extend(shares);
        if row.is_unsettled() {
            scene.text((x(row.quality()), top - 2.0), "?", TEXT_SIZE, Align::Centre);
        }
    }

    scene.outline(&rectangle([left, right], [top, bottom]), BORDER);
    let ticks = across.ticks();
    for &tick in ticks.iter().step_by(if ticks.len() > 6 { 2 } else { 1 }) {
        scene.line(&[(x(tick), bottom), (x(tick), bottom + 2.5)], BORDER);
        scene.text((x(tick), bottom + 11.0), &across.label(tick), TEXT_SIZE - 1.0, Align::Centre);
    }
    for percent in (0..=100).step_by(25) {
        let height = y(f64::from(percent) / 100.0);
        scene.line(&[(left - 2.5, height), (left, height)], BORDER);
        scene.text(
            (left - 4.0, height + 2.5),
            &format!("{percent}%"),
            TEXT_SIZE - 1.0,
            Align::Right,
        );
    }
    draw_x_label(scene, ((left + right) / 2.0, bottom + 23.0), &[]);
    let at = (outer + MARGIN + 6.0, (top + bottom) / 2.0);
    scene.text_upwards(at, "Share of the FER", TEXT_SIZE, Align::Centre);
    for (index, band) in used.keys().enumerate() {
        let foot = bottom - 9.5 * index as f64;
        scene.area(&rectangle([right + 4.0, right + 10.5], [foot - 6.5, foot]), band.colour());
        scene.text((right + 13.0, foot - 1.0), &band.name(&named), KEY_SIZE, Align::Left);
    }
}
