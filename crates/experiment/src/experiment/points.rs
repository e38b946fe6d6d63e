//! The points of a sweep, from a file's `ebn0_db`, `esn0_db` or `p`, or from the flag of that name.

use ldpc_splice_simulate::{self as simulate, Axis, Model, Point};

use crate::document::Field;

const MAX_POINTS: usize = 1000;

/// The points of a sweep, from the worst channel to the best: at least one, and none twice.
#[derive(Clone, Debug)]
pub struct Points {
    pub(crate) list: Vec<Point>,
    /// Why the points may not be those that were meant.
    pub(super) doubt: Option<String>,
}

impl Points {
    /// The points at these values, given in any order.
    pub fn new(axis: Axis, values: &[f64]) -> crate::Result<Self> {
        list(axis, values).map_err(crate::Error::usage)
    }

    /// Parses `FROM:TO:STEP` or `A,B,C`.
    pub fn parse(axis: Axis, text: &str) -> crate::Result<Self> {
        parse(axis, text).map_err(crate::Error::usage)
    }

    pub(crate) fn admitted_by(&self, model: Model) -> Result<(), simulate::Error> {
        self.list.iter().try_for_each(|&point| model.admit(point))
    }
}

/// A value with its unit.
fn shown(axis: Axis, value: f64) -> String {
    if axis.is_decibels() { format!("{value} dB") } else { value.to_string() }
}

fn parse(axis: Axis, text: &str) -> Result<Points, String> {
    let unit = if axis.is_decibels() { "in dB and " } else { "" };
    let forms = format!("write FROM:TO:STEP or A,B,C, {unit}with decimal points");
    let numbers = |separator: char| -> Result<Vec<f64>, String> {
        let number = |word: &str| {
            let number = word.trim().parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| format!("`{word}` is not a finite number; {forms}"))
        };
        text.split(separator).map(number).collect()
    };
    if !text.contains(':') {
        return list(axis, &numbers(',')?);
    }
    let [from, to, step] = numbers(':')?[..] else { return Err(forms) };
    // MATLAB writes the step in the middle.
    let ask = |text: String| match range(axis, from, step, to) {
        Ok(Points { doubt: None, .. }) => {
            format!("{text}; the order is FROM:TO:STEP, so did you mean {from}:{step}:{to}?")
        }
        _ => text,
    };
    let points = range(axis, from, to, step).map_err(ask)?;
    Ok(Points { doubt: points.doubt.map(ask), ..points })
}

/// Reads `{ from, to, step }`, a list, or one number.
pub(crate) fn read(axis: Axis, value: Field) -> crate::Result<Points> {
    let points = if value.is_table() {
        let table = value.table(&["from", "to", "step"])?;
        range(axis, table.require("from")?, table.require("to")?, table.require("step")?)
    } else if value.items().is_some() {
        list(axis, &value.read::<Vec<f64>>()?)
    } else if value.text().is_some() {
        return Err(value.expected(match axis.is_decibels() {
            true => "a list or `{ from = 1, to = 3, step = 0.25 }`",
            false => "a list or `{ from = 0.1, to = 0.05, step = 0.01 }`",
        }));
    } else {
        list(axis, &[value.read()?])
    };
    let mut points = points.map_err(|cause| value.error(cause))?;
    if let Some(doubt) = points.doubt.take() {
        value.warn(doubt);
    }
    Ok(points)
}

/// A sweep over probabilities goes downward, so their range may fall, by a step of either sign.
fn range(axis: Axis, from: f64, to: f64, step: f64) -> Result<Points, String> {
    let falls = to < from && !axis.is_decibels();
    let size = if falls { step.abs() } else { step };
    if size <= 0.0 {
        return Err(format!("the step must be above 0, but it is {step}"));
    }
    if to < from && !falls {
        return Err(format!("the range must rise, but it goes from {from} to {to}"));
    }
    // The slack keeps `to` itself, although (3 - 1) / 0.2 may round to just under 10.
    let steps = (((to - from).abs() / size + 1e-6) as usize).min(MAX_POINTS);
    let at = |index: usize| from + index as f64 * if falls { -size } else { size };
    let points = list(axis, &(0..=steps).map(at).collect::<Vec<_>>())?;
    let doubt = format!(
        "the step {step} exceeds the span from {from} to {to}, so {} is the only point",
        shown(axis, from)
    );
    Ok(Points { doubt: (steps == 0).then_some(doubt), ..points })
}

fn list(axis: Axis, values: &[f64]) -> Result<Points, String> {
    if !(1..=MAX_POINTS).contains(&values.len()) {
        return Err(format!("a sweep needs 1 to {MAX_POINTS} {axis} points"));
    }
    let point = |&value| Point::new(axis, value).map_err(|error| error.to_string());
    let mut points = values.iter().map(point).collect::<Result<Vec<_>, _>>()?;
    points.sort_unstable();
    match points.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(format!(
            "the point {} occurs twice (points are rounded to {})",
            shown(axis, pair[0].value()),
            if axis.is_decibels() { "1e-6 dB" } else { "1e-12" }
        )),
        None => Ok(Points { list: points, doubt: None }),
    }
}
