//! The lines that come from a formula. Words say whose each is, since a marker would look like data.

use ldpc_splice_base::text::printable;

use super::bounds::Uncoded;
use super::font;
use super::frame::{BORDER, SCRIPT_SIZE};
use super::marks::{SHANNON, SHANNON_BAND, UNCODED};
use super::panel::Panel;
use super::scene::{Align, Scene, Words, Xy, rectangle};
use crate::results::Measure;

/// Two Shannon limits closer than this, in points, leave no room for the words between them.
const LEAST_LINE_GAP: f64 = 8.0;
const FORMULA_STEPS: u32 = 64;
const LONGEST_NAME: f64 = 90.0;

impl Panel<'_> {
    pub(super) fn references(&self, scene: &mut Scene) {
        self.shannon_limits(scene);
        let uncoded = self.bounds.uncoded.iter().filter(|_| self.measure == Measure::Ber);
        for Uncoded { name, ber } in uncoded {
            let line = self.trace(self.frame.across.from, ber);
            scene.line(&line, UNCODED);
            // Near their right ends the lines of several channels lie furthest apart.
            if let Some(&(x, y)) = line.get(line.len() * 19 / 20).filter(|_| !name.is_empty()) {
                let y = if y > line[0].1 { y + SCRIPT_SIZE + 0.5 } else { y - 1.5 };
                let at = (x - 1.0, y.min(self.frame.bottom - 4.0));
                scene.words(Words::new(at, name, SCRIPT_SIZE, Align::Right));
            }
        }
        for (index, (curve, look)) in self.figure.curves.iter().zip(self.looks).enumerate() {
            let Some(floor) = self.figure.floor_of(curve) else { continue };
            let start = curve.xs().fold(self.frame.across.to, f64::min).max(self.frame.across.from);
            let line = self.trace(start, |x| floor.at(curve, self.measure, x));
            scene.line(&line, look.floor_pen());
            // The names are staggered, so that those of floors that lie together stay apart.
            if let Some(&at) = line.get(line.len() * (1 + 3 * (index % 5)) / 20) {
                let name = printable(curve.label.as_deref().unwrap_or(curve.code()));
                let name = font::wrap(&name, SCRIPT_SIZE, LONGEST_NAME).into_iter().next();
                scene.words(Words {
                    colour: look.rgb(),
                    ..self.beside(at, &name.unwrap_or_default())
                });
            }
        }
    }

    /// Words above and to the right of a place on a falling line, as far as the frame allows.
    fn beside(&self, (x, y): Xy, text: &str) -> Words {
        let last = self.frame.right - 2.0 - font::width(text, SCRIPT_SIZE, false);
        let at = ((x + 1.5).min(last), (y - 1.5).max(self.frame.top + SCRIPT_SIZE + 1.0));
        Words::new(at, text, SCRIPT_SIZE, Align::Left)
    }

    /// Limits that lie together, as those of nearly equal rates do, become one band.
    fn shannon_limits(&self, scene: &mut Scene) {
        let frame = &self.frame;
        let limits = self.bounds.shannon.iter().filter(|limit| frame.across.holds(limit.x));
        let mut lines: Vec<_> = limits.map(|limit| (frame.x(limit.x), limit)).collect();
        lines.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (top, bottom) = (frame.top + BORDER.width / 2.0, frame.bottom - BORDER.width / 2.0);
        for band in lines.chunk_by(|a, b| b.0 - a.0 < LEAST_LINE_GAP) {
            let (from, to) = (band[0].0, band[band.len() - 1].0);
            if from < to {
                scene.area(&rectangle([from, to], [top, bottom]), SHANNON_BAND);
                scene.line(&[(to, bottom), (to, top)], SHANNON);
            }
            scene.line(&[(from, bottom), (from, top)], SHANNON);
            let rates = band.iter().map(|(_, limit)| limit.rate);
            let ends = [rates.clone().fold(1.0, f64::min), rates.fold(0.0, f64::max)];
            let text = match ends.map(|rate| format!("{rate:.3}")) {
                [least, most] if least == most => format!("R = {least}"),
                [least, most] => format!("R = {least} to {most}"),
            };
            let mut names: Vec<&str> = band.iter().map(|(_, limit)| &*limit.name).collect();
            names.dedup();
            let text = match names.join("; ") {
                names if names.is_empty() => text,
                names => format!("{names}, {text}"),
            };
            // Upright words lie to the left of their baseline.
            let x = if to + LEAST_LINE_GAP < frame.right { to + SCRIPT_SIZE } else { from - 1.5 };
            scene.text_upwards((x, bottom - 5.0), &text, SCRIPT_SIZE, Align::Left);
        }
    }

    /// The part of a steadily falling or rising function that lies within the frame, from `start` on.
    fn trace(&self, start: f64, rate: impl Fn(f64) -> f64) -> Vec<Xy> {
        // On a linear axis a probability's line bends sharply near 0, and the margins hold none.
        let is_decibels = self.figure.abscissa().0.is_decibels();
        let count = FORMULA_STEPS * if is_decibels { 1 } else { 16 };
        let at = |step| self.frame.across.between(start, f64::from(step) / f64::from(count));
        let steps = (0..=count).map(at).filter(|&x| is_decibels || x > 0.0 && rate(x) < 0.5);
        self.frame.clip(&steps.map(|x| self.frame.place(x, rate(x))).collect::<Vec<_>>()).concat()
    }
}
