//! Tells the formats apart by shape.
//!
//! A damaged file must reach the reader of its own format, which names the fault, so the tests
//! here look at how a file starts and never fall back on a format that merely accepts it.

use super::cells::number;
use super::table::{Row, Table};
use super::{ReadOptions, Result, alist, dense, matrix_market, nr, qc};
use crate::Format;

pub(super) fn format(table: &Table, options: &ReadOptions) -> Result<Format> {
    let (first, body) = (&table.rows[0], &table.rows[1..]);
    if matrix_market::banner(table).is_some() {
        return Ok(Format::MatrixMarket);
    }
    if nr::matches(table) {
        return Ok(Format::NrCsv);
    }
    // A small alist or qc file can look like anything, but a whole one proves itself.
    if first.len == 2 && alist::is_whole(table) {
        return Ok(Format::Alist);
    }
    if qc::is_whole(table) {
        return Ok(Format::Qc);
    }
    if dense::matches(table, options) {
        return Ok(Format::Dense);
    }
    let mostly =
        |test: &dyn Fn(&Row) -> bool| 2 * body.iter().filter(|&row| test(row)).count() > body.len();
    let ends_in_one = |row: &Row| row.len == 3 && row.cells().last().and_then(number) == Some(1);
    let second = body.first().map_or(0, |row| row.len);
    Ok(match (first.len, second) {
        (2, 2) if mostly(&|row| row.len == 2) && !alist::has_weights(table) => Format::Triplets,
        (3, 3) if mostly(&ends_in_one) => Format::Triplets,
        (3, _) if alist::field_size(table).is_some() => Format::Alist,
        (3, 3) if options.lift.is_none() && body.len() > 8 => Format::Triplets,
        (1..=2, 0..=2) => Format::Alist,
        (3, _) => Format::Qc,
        _ if alist::is_whole(table) => Format::Alist,
        _ => Format::Exponents,
    })
}
