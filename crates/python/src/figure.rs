//! Result tables as a comparison, as our picture, and as points for another program to draw.

use std::path::PathBuf;

use ldpc_splice_base::Named;
use ldpc_splice_experiment::{Error, Experiment, Result, floors_of_curves};
use ldpc_splice_report::{
    Comparison, Curve, Figure, Look, Measure, Point, Selection, State, labels, looks,
};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::code::Code;
use crate::json::Json;
use crate::keys::word;
use crate::table::Table;
use crate::watch::{Listener, watch, watch_in_pool};

/// Tables, and the choice among their curves.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Curves {
    tables: Vec<Py<Table>>,
    curves: Vec<String>,
    rename: Vec<(String, String)>,
    style: Vec<(String, String)>,
    x: Option<String>,
}

/// The other flags of `plot`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Drawing {
    title: String,
    only: Option<String>,
    x_range: Option<(f64, f64)>,
    ber_range: Option<(f64, f64)>,
    fer_range: Option<(f64, f64)>,
    bars: bool,
    shannon: bool,
    uncoded: bool,
    floors: Vec<Py<Code>>,
}

impl Curves {
    /// The work of choosing them.
    fn reader(self) -> PyResult<impl FnOnce() -> Result<Vec<Curve>>> {
        let mut selection = Selection::default();
        (selection.curves, selection.labels) = (self.curves, self.rename);
        selection.axis = self.x.as_deref().map(word).transpose()?;
        Ok(move || {
            for (name, style) in self.style {
                selection.styles.push((name, style.parse()?));
            }
            let curves = self.tables.iter().zip(1..).flat_map(|(table, at)| table.get().curves(at));
            selection.apply(curves.collect())
        })
    }
}

/// What `compare --json` prints.
#[pyfunction]
pub(crate) fn compare(
    curves: Curves,
    measure: &str,
    target: f64,
    listener: &Listener,
) -> PyResult<Json> {
    let (read, measure) = (curves.reader()?, word(measure)?);
    watch(listener, |observer| {
        if !(target > 0.0 && target < 1.0) {
            return Err(Error::usage("an error rate lies above 0 and below 1, such as 1e-3"));
        }
        Ok(Json(Comparison::new(&read()?, measure, target, observer).to_json()))
    })
}

/// Returns the picture as a PNG, and writes it to `path` in that name's format.
#[pyfunction]
pub(crate) fn picture(
    curves: Curves,
    drawing: Drawing,
    path: Option<PathBuf>,
    listener: &Listener,
) -> PyResult<Vec<u8>> {
    let (read, only) = (curves.reader()?, drawing.only.as_deref().map(word).transpose()?);
    watch_in_pool(listener, |observer| {
        let mut figure = Figure::new(&drawing.title, read()?);
        (figure.only, figure.no_bars) = (only, !drawing.bars);
        (figure.shannon, figure.uncoded) = (drawing.shannon, drawing.uncoded);
        (figure.ber_range, figure.fer_range) = (drawing.ber_range, drawing.fer_range);
        figure.x_range = drawing.x_range;
        path.iter().try_for_each(|path| figure.check(path))?;
        let codes =
            Vec::from_iter(drawing.floors.iter().map(|c| Experiment::new(vec![c.get().0.clone()])));
        figure.floors = floors_of_curves(&codes, &figure.curves, None, observer)?;
        path.iter().try_for_each(|path| figure.save(path, observer))?;
        figure.png()
    })
}

/// A list with the label, the look and the points of each curve.
#[pyfunction]
pub(crate) fn series(curves: Curves, measure: &str, listener: &Listener) -> PyResult<Json> {
    let (read, measure) = (curves.reader()?, word(measure)?);
    watch(listener, |_| {
        let curves = read()?;
        let described = curves.iter().zip(labels(&curves)).zip(looks(&curves));
        let objects = described.map(|((curve, label), look)| object(curve, label, look, measure));
        Ok(Json(objects.collect()))
    })
}

fn object(curve: &Curve, label: String, look: Look, measure: Measure) -> Value {
    let point = |point: Point| {
        json!({
            "x": point.x,
            "rate": point.rate,
            "low": point.limits.map_or(point.rate, |limits| limits.low),
            "high": point.limits.map_or(point.rate, |limits| limits.high),
            "is_joined": point.is_joined(),
            "is_doubtful": !matches!(point.state, State::Finished | State::Settled),
        })
    };
    json!({
        "label": label,
        "x_column": curve.x_column(),
        "is_deep": curve.is_deep(),
        "colour": look.colour,
        "marker": look.marker.name(),
        "dashes": look.line.dashes(),
        "points": Value::from_iter(curve.points(measure).into_iter().map(point)),
    })
}
