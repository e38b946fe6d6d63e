//! A line for each one: `row column` or `row column 1`, counted from 0 or from 1.
//!
//! The size is that of a first line `rows columns entries`, or of a last line `rows columns 0` as
//! MATLAB's `spconvert` takes it, or else the largest indices.

use super::ones::{Ones, check_count, entry};
use super::table::Table;
use super::{MatrixFile, ReadOptions, Result, ask};
use crate::{Format, Order};

pub(super) fn read(table: &Table, options: &ReadOptions) -> Result<MatrixFile> {
    let (first, mut notes) = (&table.rows[0], Vec::new());
    let is_header = |&[m, n, entries]: &[usize; 3]| {
        // A small third number is more likely a value that is not binary.
        entries > 1 && (entries >= m.max(n).max(8) || entries == table.rows.len() - 1)
    };
    let header = first.counts("").ok().filter(is_header);
    let body = &table.rows[usize::from(header.is_some())..];
    if let Some([_, _, entries]) = header {
        check_count(first, body, entries, "entries")?;
    }
    let width = table.width(body).clamp(2, 3);
    let entries = body.iter().map(|row| entry(row, width)).collect::<Result<Vec<_>>>()?;
    let origin = usize::from(!entries.iter().any(|(at, _)| at.contains(&0)));
    let largest = [0, 1].map(|axis| entries.iter().map(|(at, _)| at[axis]).max().unwrap_or(0));
    let stated = match (header, &entries[..]) {
        (Some([m, n, _]), _) => Some([m, n]),
        (_, [.., (at, false)] | [(at, false), ..]) if *at == largest => Some(largest),
        _ => None,
    };
    let spanned = largest.map(|index| index + 1 - origin);
    let mut ones = Ones::new(stated.unwrap_or(spanned), origin, table.last_line())?;
    for (&(at, _), row) in entries.iter().zip(body).filter(|((_, is_one), _)| *is_one) {
        ones.push(at, row.line)?;
    }

    let mut options = *options;
    let title = table.titles.last().map_or("", |(_, title)| title);
    if options.order.is_none() && title.starts_with("col") && title.contains(" row") {
        notes.push("read the column before the row, as the title says".to_owned());
        options.order = Some(Order::ColumnsFirst);
    }
    let extent = if stated.is_some() { "" } else { "; the largest indices give the size" };
    notes.push(format!("read as a list of ones, counted from {origin}{extent}"));

    // Nothing marks the end of such a list, but a cut mostly leaves holes.
    let sorted = ones.sorted()?;
    if stated.is_none() && options.format.is_none() {
        for (axis, size) in spanned.into_iter().enumerate() {
            // The first unused index is at most the number of ones, however large the size.
            let mut used = vec![false; size.min(sorted.len() + 1)];
            for one in sorted {
                if let Some(used) = used.get_mut(one.at[axis] as usize) {
                    *used = true;
                }
            }
            if let Some(index) = used.iter().position(|&used| !used) {
                refuse!(
                    table.last_line(),
                    "as a list of ones, the file has none with {} as its {} index; if it is not \
                     cut, give {}",
                    index + origin,
                    ["first", "second"][axis],
                    ask("format", "triplets")
                );
            }
        }
    }
    ones.into_file(Format::Triplets, &options, notes)
}
