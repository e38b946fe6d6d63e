//! The result CSV and other tables of error rates: how they are written and read, and the curves
//! that they form.

mod abscissa;
mod aff3ct;
mod bursts;
mod cells;
mod curve;
mod deep;
mod evidence;
mod further;
mod gather;
mod header;
mod label;
mod layout;
mod line;
mod link;
mod listing;
mod number;
mod parting;
mod point;
mod read;
mod record;
mod row;
mod selection;
mod summary;
mod table;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use abscissa::{Abscissa, Piece, on_one_axis};
pub use curve::Curve;
pub(crate) use curve::Sizes;
pub use deep::{CauseRow, DeepRow};
pub use label::labels;
pub(crate) use label::link_names;
pub(crate) use point::FEW_ERRORS;
pub use point::{Limits, Measure, Point, State};
pub use read::{parse_curves, read_bytes, read_curves, read_rows};
pub use row::{Row, to_csv};
pub use selection::Selection;
pub use summary::summary;
