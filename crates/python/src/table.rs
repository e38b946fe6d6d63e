//! The results of one run or one file, as Python keeps them.

use std::path::{Path, PathBuf};

use ldpc_splice_base::{Observer, Result, Silent};
use ldpc_splice_report as report;
use ldpc_splice_report::{
    Curve, Format, Row, parse_curves, parse_estimates, parse_rows, read_content,
};
use pyo3::prelude::*;

use crate::json::Json;
use crate::watch::{Listener, watch};

/// All that a pickle holds: a file's name and content, and the content of the causes of `deep`.
type State = (PathBuf, Vec<u8>, Option<Vec<u8>>);

#[pyclass(frozen, module = "ldpc_splice._native")]
pub(crate) struct Table(Content);

enum Content {
    Rows(Format, Vec<Row>),
    /// The curves of a file that no run wrote, with its name and content.
    Curves(Vec<Curve>, PathBuf, Vec<u8>),
}

impl Table {
    pub(crate) fn of_rows(format: Format, rows: Vec<Row>) -> Self {
        Self(Content::Rows(format, rows))
    }

    fn parse(
        (path, content): (PathBuf, Vec<u8>),
        causes: Option<(&Path, Vec<u8>)>,
        observer: &dyn Observer,
    ) -> Result<Self> {
        if let Some((causes_path, causes)) = causes {
            let rows = parse_estimates((&path, &content), (causes_path, &causes), observer)?;
            return Ok(Self::of_rows(Format::Deep, rows));
        }
        let curves = parse_curves(&path, &content, observer)?;
        Ok(match parse_rows(Format::Plain, &path, &content, &Silent) {
            Ok(rows) => Self::of_rows(Format::Plain, rows),
            Err(_) => Self(Content::Curves(curves, path, content)),
        })
    }

    /// `number` tells a run from the others of its `Results`, as a file's name would.
    pub(crate) fn curves(&self, number: usize) -> Vec<Curve> {
        match &self.0 {
            Content::Curves(curves, ..) => curves.clone(),
            Content::Rows(_, rows) => {
                let mut curves = Curve::of_rows(rows);
                curves.iter_mut().for_each(|curve| curve.set_file(format!("run {number}")));
                curves
            }
        }
    }

    fn cells(&self) -> report::Table {
        match &self.0 {
            Content::Rows(format, rows) => report::Table::of_rows(*format, rows),
            Content::Curves(curves, ..) => report::Table::of_curves(curves),
        }
    }

    fn cells_of_causes(&self) -> Option<report::Table> {
        let Content::Rows(Format::Deep, rows) = &self.0 else { return None };
        Some(report::Table::of_causes(rows))
    }
}

#[pymethods]
impl Table {
    #[new]
    fn restore(path: PathBuf, content: Vec<u8>, causes: Option<Vec<u8>>) -> PyResult<Self> {
        let causes = causes.map(|causes| (Path::new(""), causes));
        Self::parse((path, content), causes, &Silent).map_err(crate::error::exception)
    }

    /// Reads any file that `plot` reads, and that of `deep` with its causes if they are there.
    #[staticmethod]
    fn read(path: PathBuf, causes: Option<PathBuf>, listener: &Listener) -> PyResult<Self> {
        watch(listener, |observer| {
            let causes = causes.as_deref().filter(|causes| causes.exists());
            let causes = causes.map(|at| read_content(at).map(|content| (at, content)));
            Self::parse((path.clone(), read_content(&path)?), causes.transpose()?, observer)
        })
    }

    fn rows(&self) -> Json {
        Json(self.cells().to_json())
    }

    fn causes(&self) -> Option<Json> {
        self.cells_of_causes().map(|causes| Json(causes.to_json()))
    }

    fn csv(&self) -> Vec<u8> {
        self.cells().to_csv()
    }

    fn summary(&self) -> String {
        match &self.0 {
            Content::Rows(_, rows) => report::summary(rows),
            Content::Curves(curves, ..) => Curve::summary(curves),
        }
    }

    fn __getnewargs__(&self) -> State {
        match &self.0 {
            Content::Rows(..) => {
                (PathBuf::new(), self.csv(), self.cells_of_causes().map(|c| c.to_csv()))
            }
            Content::Curves(_, path, content) => (path.clone(), content.clone(), None),
        }
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.__getnewargs__() == other.__getnewargs__()
    }

    fn __hash__(&self) -> usize {
        self.csv().len()
    }
}
