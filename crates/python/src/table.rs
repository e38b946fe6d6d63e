//! The results of one run or one file, as Python keeps them.

use std::path::PathBuf;

use ldpc_splice_base::Silent;
use ldpc_splice_report::{
    Curve, DeepRow, Row, parse_curves, read_bytes, read_rows, summary, to_csv,
};
use pyo3::prelude::*;

use crate::watch::{Listener, watch};

/// The CSV, that of the causes if `deep` made it, and the table for people. A file that no run wrote
/// also keeps its name and content, from which its curves are read.
pub(crate) type Table = (Vec<u8>, Option<Vec<u8>>, String, Option<(String, Vec<u8>)>);

pub(crate) fn plain(rows: &[Row]) -> Table {
    (to_csv(rows), None, summary(rows), None)
}

pub(crate) fn deep(rows: &[DeepRow]) -> Table {
    (DeepRow::to_csv(rows), Some(DeepRow::causes_to_csv(rows)), DeepRow::summary(rows), None)
}

/// Reads any file that `plot` reads, and that of `deep` together with its causes if they are there.
#[pyfunction]
pub(crate) fn read_results(
    path: PathBuf,
    causes: Option<PathBuf>,
    listener: &Listener,
) -> PyResult<Table> {
    watch(listener, |observer| {
        if let Some(causes) = causes.filter(|causes| causes.exists()) {
            return Ok(deep(&DeepRow::read(&path, &causes)?));
        }
        let content = read_bytes(&path)?;
        let curves = parse_curves(&path, &content, observer)?;
        Ok(match read_rows(&path, &Silent) {
            Ok(rows) => plain(&rows),
            Err(_) => {
                let file = (path.to_string_lossy().into_owned(), content);
                (Curve::to_csv(&curves), None, Curve::summary(&curves), Some(file))
            }
        })
    })
}
