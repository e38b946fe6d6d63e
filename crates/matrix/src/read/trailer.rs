//! The positions of the information bits, which AFF3CT writes below an alist: a comment, their
//! number, and the positions counted from 0.

use super::table::Row;
use super::{Remarks, Result};
use crate::Matrix;

/// Holds the positions against the matrix. AFF3CT writes them below a generator matrix too.
pub(super) fn check(rows: &[Row], matrix: &Matrix, remarks: &mut Remarks) -> Result<()> {
    let (Some(first), Some(last)) = (rows.first(), rows.last()) else { return Ok(()) };
    let (line, m, n) = (first.line, matrix.m(), matrix.n());
    let [count] = first.counts("the number of information bits")?;
    let mut is_listed = vec![false; n];
    for (row, cell) in Row::all_cells(&rows[1..]) {
        let position = row.count(cell)?;
        if is_listed.get_mut(position).is_none_or(|listed| std::mem::replace(listed, true)) {
            refuse!(row.line, "information bit {position} is given twice, or is not below {n}");
        }
    }
    let found = is_listed.iter().filter(|&&listed| listed).count();
    if found != count {
        refuse!(last.line, "the file gives {found} information bits, but announces {count}");
    }
    // G has a row for each information bit, and the identity in their columns.
    let mut listed_ones = (0..m).map(|i| matrix.row(i).filter(|&j| is_listed[j]).count());
    if count == m && listed_ones.all(|ones| ones == 1) {
        refuse!(line, "this is a generator matrix with its information bits; give the file of H");
    }
    if count + m < n {
        refuse!(line, "the file gives {count} information bits, but this H has {} or more", n - m);
    }
    remarks.notes.push(format!(
        "line {line} gives {count} information bits, which do not change H; bit errors are counted \
         on the information set that H itself fixes, which may be another"
    ));
    Ok(())
}
