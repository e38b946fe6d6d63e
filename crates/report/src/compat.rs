//! Released items that have moved or been replaced. Nothing else in the project uses them.

pub use ldpc_splice_base::{Error, Result};
