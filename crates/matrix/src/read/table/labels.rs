//! The labels and numberings that other programs put beside and above a matrix.

use super::Row;
use super::cells::{BLANK, is_data, number};

/// Whether the cells count up from 0 or 1, and further than bits could.
pub(crate) fn counts_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    cells.clone().nth(2).is_some() && is_numbering(cells)
}

fn is_numbering<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let from = |start| cells.clone().zip(start..).all(|(cell, index)| number(cell) == Some(index));
    from(0) || from(1)
}

/// Removes the labels of a data frame, which pandas and R put beside and below an empty corner.
/// Returns whether there were any.
pub(super) fn drop_labels(titles: &mut [Row], rows: &mut Vec<Row>) -> bool {
    let has_corner = |row: &Row| row.cells().next() == Some(BLANK);
    let numbered = has_corner(&rows[0]) && counts_up(rows[0].cells().skip(1));
    let body = &rows[usize::from(numbered)..];
    let heading = if numbered { rows.first() } else { titles.last() };
    let Some(heading) = heading.filter(|row| has_corner(row)) else { return false };
    let mut labels = body.iter().filter_map(|row| row.cells().next());
    let labelled = body.len() > 1
        && body.iter().all(|row| row.len == heading.len)
        && (is_numbering(labels.clone()) || labels.all(|label| !is_data(label)));
    if labelled {
        let title = titles.last_mut().filter(|_| !numbered);
        rows.drain(..usize::from(numbered));
        rows.iter_mut().chain(title).for_each(Row::drop_first_cell);
    }
    labelled
}
