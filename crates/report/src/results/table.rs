//! Results as typed cells under named columns, which become a CSV, JSON or Python's rows.

use serde_json::Value;

use crate::cell::to_cell;

/// A value, and the way in which a CSV spells it. The default is the empty cell.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Cell {
    value: Value,
    text: String,
}

impl Cell {
    /// The number has the digits that are written, so that it is the same when it is read back.
    /// Rust rounds decimals exactly and without the C library, so they are the same everywhere.
    fn real(text: String) -> Self {
        Self { value: text.parse::<f64>().ok().into(), text }
    }

    pub(super) fn with_decimals(value: f64, decimals: usize) -> Self {
        Self::real(format!("{value:.decimals$}"))
    }

    /// An error rate, with seven digits and an exponent of two, as C's `%e`.
    pub(super) fn rate(rate: f64) -> Self {
        let text = format!("{rate:.6e}");
        let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        Self::real(format!("{digits}e{:+03}", exponent.parse().unwrap_or(0)))
    }
}

/// An error rate as it is read back from a CSV, which must draw the same picture.
pub(super) fn as_written(rate: f64) -> f64 {
    Cell::rate(rate).value.as_f64().unwrap_or(rate)
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        // Adding zero turns -0 into 0.
        Self::real((value + 0.0).to_string())
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self { value: Some(text).filter(|text| !text.is_empty()).into(), text: to_cell(text) }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map(T::into).unwrap_or_default()
    }
}

macro_rules! cells_from {
    ($($exact:ty),*) => {$(
        impl From<$exact> for Cell {
            fn from(value: $exact) -> Self {
                Self { value: value.into(), text: value.to_string() }
            }
        }
    )*};
}
cells_from!(bool, u32, u64, usize);

/// Rows of typed cells under named columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// The names of the columns, between commas.
    pub(super) header: &'static str,
    pub(super) rows: Vec<Vec<Cell>>,
}

impl Table {
    /// The content of a CSV: UTF-8, with a line feed after each row.
    pub fn to_csv(&self) -> Vec<u8> {
        let line = |row: &Vec<Cell>| Vec::from_iter(row.iter().map(|cell| &*cell.text)).join(",");
        let lines = std::iter::once(self.header.to_owned()).chain(self.rows.iter().map(line));
        lines.map(|line| line + "\n").collect::<String>().into_bytes()
    }

    /// A list with an object for each row, keyed by the columns. An empty cell is null.
    pub fn to_json(&self) -> Value {
        let object = |row: &Vec<Cell>| {
            Value::from_iter(self.header.split(',').zip(row.iter().map(|cell| cell.value.clone())))
        };
        self.rows.iter().map(object).collect()
    }
}
