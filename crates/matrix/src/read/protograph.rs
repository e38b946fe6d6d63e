//! A protograph: for each check, the number of its edges to each variable.

use super::cells::{BLANK, number, quote};
use super::ones::check_count;
use super::table::{Table, check_one_table, skipped};
use super::{ReadError, ReadOptions, Remarks, Result};
use crate::{Circulant, Matrix};

const MAX_CELLS: usize = 1 << 20;

pub(super) fn read(
    table: &Table,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Vec<usize>>> {
    let (first, mut body) = (&table.rows[0], &table.rows[..]);
    let width = table.width(&body[1..]);
    let size = first.counts("").ok().filter(|&[a, b]| width > 2 && (a == width || b == width));
    if let Some([a, b]) = size {
        body = &body[1..];
        check_count(first, body, if b == width { a } else { b }, "rows")?;
    } else {
        table.check_shape(remarks)?;
    }
    let (width, line) = (table.width(body), first.line);
    if body.len().saturating_mul(width) > MAX_CELLS {
        refuse!(line, "a protograph may have {MAX_CELLS} cells, not {} x {width}", body.len());
    }
    let mut edges = Vec::new();
    for row in body {
        row.check_width(row.len, width, table.has_blanks)?;
        let count = |cell| match number(cell).map(usize::try_from) {
            Some(Ok(count)) => Ok(count),
            None if [BLANK, ".", "-"].contains(&cell) => Ok(0),
            _ => refuse!(row.line, "expected a number of edges, but found {}", quote(cell)),
        };
        let mut counts = row.cells().map(count).collect::<Result<Vec<_>>>()?;
        counts.resize(width, 0);
        edges.push(counts);
    }
    if options.is_transposed() {
        edges = (0..width).map(|column| edges.iter().map(|row| row[column]).collect()).collect();
    }
    // A matrix with a circulant wherever there are edges has the sizes and the shape to check.
    let circulants = edges.iter().enumerate().flat_map(|(row, counts)| {
        let columns = (0..counts.len()).filter(|&column| counts[column] > 0);
        columns.map(move |column| Circulant { row, column, shift: 0 })
    });
    let lifted = Matrix::new(edges.len(), edges[0].len(), options.lift.unwrap_or(1), circulants)
        .map_err(|error| ReadError::new(line, error))?;
    if size.is_none() && !options.is_transposed() {
        check_one_table(body, &lifted, remarks)?;
    }
    remarks.warnings.extend(skipped::check(&table.skipped, &lifted, options)?);
    remarks.notes.extend(table.notes_on_skipped());
    Ok(edges)
}
