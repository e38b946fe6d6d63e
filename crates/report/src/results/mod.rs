//! The result CSV and other tables of error rates: how they are written and read, and the curves
//! that they form.

mod abscissa;
mod aff3ct;
mod bursts;
mod cells;
mod columns;
mod curve;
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
mod read_rows;
mod record;
mod row;
mod selection;
mod shared_axis;
mod summary;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod text_table;

pub(crate) use abscissa::Abscissa;
pub use columns::Format;
pub use curve::Curve;
pub(crate) use curve::Sizes;
pub use label::labels;
pub(crate) use label::link_names;
pub(crate) use point::FEW_ERRORS;
pub use point::{Limits, Measure, Point, State};
pub use read::{parse_curves, read_content, read_curves};
pub use read_rows::{parse_causes, parse_estimates, parse_rows, read_rows};
pub use row::{CauseRow, Estimate, Row};
pub use selection::Selection;
pub(crate) use shared_axis::on_one_axis;
pub use summary::summary;
pub use table::Table;
