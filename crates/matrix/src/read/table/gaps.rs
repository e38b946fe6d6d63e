//! Tells one table with gaps in it from two tables, where no header gives the number of rows.

use std::collections::HashSet;

use super::lines::Gap;
use super::{Remarks, Result, Row};
use crate::Matrix;

/// Refuses rows that fall into parts of which two are each a code. `matrix` has a block row for
/// each of the `rows`.
pub(crate) fn check_one_table(rows: &[Row], matrix: &Matrix, remarks: &mut Remarks) -> Result<()> {
    let (mut start, mut tables, mut long_parts) = (0, Vec::new(), Vec::new());
    for part in rows.chunk_by(|_, next| next.gap == Gap::None) {
        if part.len() > 1 {
            long_parts.push(part[0].line);
            if stands_alone(matrix, start..start + part.len()) {
                tables.push(part);
            }
        }
        start += part.len();
    }
    let is_tall = matrix.m() >= matrix.n();
    match (&tables[..], &long_parts[..]) {
        ([a, b, ..], _) if b[0].gap > Gap::Blank || a.len() == b.len() || is_tall => refuse!(
            b[0].line,
            "the file holds two tables, and the second starts here; keep one matrix, or close the \
             gap above this line if they are one"
        ),
        ([_, b, ..], _) => remarks.warnings.push(format!(
            "the rows above and below the gap before line {} could be two tables, but were read \
             as one; keep one matrix, or close the gap",
            b[0].line
        )),
        (_, [_, line, ..]) => {
            remarks.notes.push(format!("read across the gap before line {line}, as one table"));
        }
        _ => {}
    }
    Ok(())
}

/// The layers and bands of one H miss many columns, or cover each only once.
fn stands_alone(matrix: &Matrix, rows: std::ops::Range<usize>) -> bool {
    let blocks = rows.flat_map(|i| matrix.block_row(i));
    let columns: HashSet<usize> = blocks.clone().map(|block| block.column).collect();
    10 * columns.len() >= 9 * matrix.block_columns() && blocks.count() > columns.len()
}
