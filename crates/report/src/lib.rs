//! Result tables, comparisons and pictures.
//!
//! A run gives a [`Row`] for each point, counted or estimated, and a [`Table`] writes those as a CSV
//! or as JSON. The rows of one code under one decoder form a [`Curve`]; a [`Figure`] draws curves,
//! and a [`Comparison`] tells the channel that each needs.
//!
//! ```
//! use ldpc_splice_matrix::Silent;
//! use ldpc_splice_report::{Comparison, Figure, Measure, read_curves};
//!
//! # let folder = tempfile::tempdir()?;
//! # let (csv, picture) = (folder.path().join("a.csv"), folder.path().join("a.svg"));
//! let text = "code,n,k,ebn0_db,frames,bit_errors,frame_errors\n\
//!             A,200,100,2,1000,900,100\n\
//!             A,200,100,3,100000,700,100\n";
//! std::fs::write(&csv, text)?;
//!
//! let curves = read_curves(&[csv], &Silent)?;
//! let comparison = Comparison::new(&curves, Measure::Fer, 1e-2, &Silent);
//! assert_eq!(comparison.to_json()[0]["ebn0_db"], 2.5);
//! Figure::new("One code", curves).save(&picture, &Silent)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cell;
mod compare;
mod compat;
mod plot;
mod results;
mod style;

pub use compare::Comparison;
pub use compat::*;
pub use plot::{Figure, UnionBound, causes_picture, looks, matrix_png};
pub use results::{
    CauseRow, Curve, Estimate, Format, Limits, Measure, Point, Row, Selection, State, Table,
    labels, parse_causes, parse_curves, parse_estimates, parse_rows, read_content, read_curves,
    read_rows, summary,
};
pub use style::{Line, Look, Marker, Style};
