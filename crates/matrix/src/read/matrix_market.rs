//! MatrixMarket files: coordinates or a whole array, general or symmetric.

use super::ones::{Ones, check_count, entry, is_one};
use super::table::{Row, Table};
use super::{ReadOptions, Remarks, Result};
use crate::Matrix;

/// The line of `%%MatrixMarket`, and its text in lower case.
pub(super) fn banner(table: &Table) -> Option<(usize, String)> {
    let head = (1..).zip(table.text.lines()).take(table.rows[0].line);
    let mut lower = head.map(|(line, text)| (line, text.to_ascii_lowercase()));
    lower.find(|(_, text)| text.contains("%matrixmarket"))
}

pub(super) fn read(table: &Table, options: &ReadOptions, remarks: &mut Remarks) -> Result<Matrix> {
    let (header, body) = (&table.rows[0], &table.rows[1..]);
    let (line, banner) = banner(table).unwrap_or_default();
    if banner.contains("complex") {
        refuse!(line, "the matrix is complex, but H must be binary");
    }
    let symmetric = banner.contains("symmetric") || banner.contains("hermitian");
    let is_array = banner.contains("array");
    let [m, n, entries] = if is_array {
        header.counts("rows and columns").map(|[m, n]| [m, n, 0])?
    } else {
        header.counts("rows, columns and entries")?
    };
    let mut ones = Ones::new([m, n], 1, header.line)?;
    if symmetric && m != n {
        refuse!(header.line, "a symmetric matrix must be square, but this one is {m} x {n}");
    }
    let mut push = |[i, j]: [usize; 2], line| {
        ones.push([i, j], line)?;
        if symmetric && i != j { ones.push([j, i], line) } else { Ok(()) }
    };
    if is_array {
        // Column by column; of a symmetric matrix, only the lower triangle.
        let top = |j| if symmetric { j + usize::from(banner.contains("skew")) } else { 1 };
        let mut places = (1..=n).flat_map(|j| (top(j)..=m).map(move |i| [i, j]));
        for (row, cell) in Row::all_cells(body) {
            match places.next() {
                Some(at) if is_one(row, cell)? => push(at, row.line)?,
                Some(_) => {}
                None => refuse!(row.line, "the file goes on after its {m} x {n} entries"),
            }
        }
        if let Some([i, j]) = places.next() {
            refuse!(table.last_line(), "the file is cut: it ends before entry ({i}, {j})");
        }
    } else {
        check_count(header, body, entries, "entries")?;
        let width = table.width(body).clamp(2, 3);
        for row in body {
            if let (at, true) = entry(row, width)? {
                push(at, row.line)?;
            }
        }
    }
    ones.into_matrix(options, remarks)
}
