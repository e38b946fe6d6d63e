//! Tells the formats apart by shape.
//!
//! A damaged file must reach the reader of its own format, which names the fault, so the tests
//! here look at how a file starts and never fall back on a format that merely accepts it.

use super::cells::number;
use super::table::{Row, Table};
use super::{ReadOptions, Result, alist, dense, lists, matrix_market, nr, qc};
use crate::Format;

pub(super) fn format(table: &Table, options: &ReadOptions) -> Result<Format> {
    if let Some(format) = proven(table, options)? {
        return Ok(format);
    }
    refuse_lists(table, options)?;
    let (first, body) = (&table.rows[0], &table.rows[1..]);
    Ok(match (first.len, body.first().map_or(0, |row| row.len)) {
        _ if table.is_array => Format::Exponents,
        (3, 3) if options.lift.is_none() && body.len() > 8 => Format::Triplets,
        (1..=2, 0..=2) => Format::Alist,
        (3, _) => Format::Qc,
        _ => Format::Exponents,
    })
}

/// The format that the content leaves little doubt of.
fn proven(table: &Table, options: &ReadOptions) -> Result<Option<Format>> {
    let (first, body) = (&table.rows[0], &table.rows[1..]);
    let mostly =
        |test: &dyn Fn(&Row) -> bool| 2 * body.iter().filter(|&row| test(row)).count() > body.len();
    let ends_in_one = |row: &Row| row.len == 3 && row.cells().last().and_then(number) == Some(1);
    let is_pair = |row: &Row| row.len == 2;
    let counts_body = first.cells().last().and_then(number) == Some(body.len() as i64);
    Ok(Some(match (first.len, body.first().map_or(0, |row| row.len)) {
        _ if table.is_array => return Ok(None),
        _ if matrix_market::banner(table).is_some() => Format::MatrixMarket,
        _ if !table.trailer.is_empty() => Format::Alist,
        _ if table.size.is_some() && table.is_sparse => Format::Triplets,
        _ if nr::matches(table) => Format::NrCsv,
        // A small alist or qc file can look like anything, but a whole one proves itself.
        (2, _) if alist::is_whole(table) => Format::Alist,
        _ if qc::is_whole(table) => Format::Qc,
        _ if options.conventions().next().is_none() && dense::matches(table, options) => {
            Format::Dense
        }
        (2, 2) if mostly(&is_pair) && !alist::has_weights(table) => Format::Triplets,
        (3, 3) if mostly(&ends_in_one) => Format::Triplets,
        (2, 3) if mostly(&ends_in_one) && !qc::has_header(table) => Format::Triplets,
        (3, 2) if counts_body && body.iter().all(is_pair) && !qc::has_header(table) => {
            Format::Triplets
        }
        (3, _) if alist::field_size(table).is_some() => Format::Alist,
        (4.., _) | (1..=2, 3..) if alist::is_whole(table) => Format::Alist,
        _ if is_compressed(table) => refuse!(
            first.line,
            "these are the compressed columns or rows (CSC or CSR) of a sparse matrix, which are \
             not read from text; save it with `scipy.sparse.save_npz`, or as MatrixMarket"
        ),
        _ => return Ok(None),
    }))
}

/// Whether `rows columns entries` is followed by where each column or row starts, then by indices.
fn is_compressed(table: &Table) -> bool {
    let Ok([a, b, entries]) = table.rows[0].counts("") else { return false };
    let values = || table.rows[1..].iter().flat_map(Row::cells).map(number);
    [a, b].into_iter().any(|lines| {
        let starts = || values().take(lines.saturating_add(1));
        let Some(Some(origin @ 0..=1)) = starts().next() else { return false };
        let ends_right = values().nth(lines) == Some((entries as i64).checked_add(origin));
        ends_right && starts().is_sorted() && values().count() > lines.saturating_add(entries)
    })
}

/// Refuses lists of indices whose shape no table of shifts has: tall, or with uneven rows.
fn refuse_lists(table: &Table, options: &ReadOptions) -> Result<()> {
    let rows = &table.rows[..];
    let width = rows.iter().map(|row| row.len).max().unwrap_or(0);
    // The first row may be a header, and the last may be cut.
    let inner = &rows[usize::from(rows[0].len <= 3).min(rows.len() - 1)..rows.len() - 1];
    let uneven = inner.iter().find(|row| row.len != inner[0].len && !table.has_blanks);
    let is_tall = rows.len() > width && !options.is_transposed();
    let is_numbered = rows[0].cells().take(2).any(|cell| cell.ends_with(':'));
    let may_be_alist = alist::has_weights(table)
        && rows[0]
            .counts("")
            .is_ok_and(|[n, m]| n.saturating_add(m) >= rows.len().saturating_sub(4));
    let is_suspect = is_tall || is_numbered || uneven.is_some();
    if !is_suspect || width < 3 || may_be_alist || qc::has_header(table) {
        return Ok(());
    }
    let Some(lists::Advice { text, .. }) = lists::advice(table) else { return Ok(()) };
    match uneven {
        Some(row) => refuse!(
            row.line,
            "this row has {} entries and the first has {}, so this is no whole table of shifts; \
             {text}",
            row.len,
            inner[0].len
        ),
        None if is_numbered => refuse!(rows[0].line, "{text}"),
        None => refuse!(
            rows[0].line,
            "{text}. As shifts, {} rows of {width} would leave next to no message; `--order \
             columns-first` transposes them, and `--format exponents` takes them as they stand",
            rows.len()
        ),
    }
}
