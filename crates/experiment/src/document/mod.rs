//! Reading an experiment's values so that every error shows its key, and in a file its line.
//!
//! serde would lose the place of a value as soon as it is read, and most errors here are found
//! later, by a construction. So the readers walk a tree of values that keep their places.

mod field;
mod origin;
mod syntax;

pub(crate) use field::{Field, Table};
pub(crate) use origin::{Document, MAX_BYTES};
pub(crate) use syntax::{is_comment, parse_value};
