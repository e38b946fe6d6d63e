//! The result CSV: its rows, how they are written and read, and the curves that they form.

mod crossing;
mod curve;
mod label;
mod number;
mod read;
mod row;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod word;

pub(crate) use crossing::{Estimate, crossing};
pub(crate) use curve::{Curve, Measure, Point};
pub(crate) use label::labels;
pub(crate) use read::read_curves;
pub(crate) use row::{Row, to_csv};
pub(crate) use text::printable;
pub(crate) use word::{StoppedBy, Word};
