//! A line for each one: `row column` or `row column 1`, counted from 0 or from 1.
//!
//! The size is that of a first line `rows columns` or `rows columns entries`, or of a last line
//! `rows columns 0` as MATLAB's `spconvert` takes it, or else the largest indices.

use std::collections::BTreeSet;

use super::ones::{Ones, check_count, entry};
use super::table::{Row, Table};
use super::{ReadOptions, Remarks, Result, ask};
use crate::{Matrix, Order};

/// The indices on a line, and whether a one is there.
type Entry = ([usize; 2], bool);

/// The size that the first line states, if it is no entry.
fn header(first: &Row, rest: &[Entry], width: usize) -> Option<[usize; 2]> {
    if let Ok([m, n, entries]) = first.counts("") {
        // A small third number is more likely a value that is not binary.
        let is_count = entries > 1 && (entries >= m.max(n).max(8) || entries == rest.len());
        return is_count.then_some([m, n]);
    }
    let [a, b] = first.counts("").ok().filter(|_| rest.len() > 1)?;
    let [rows, columns] = extent(rest);
    let size = [[a, b], [b, a]].into_iter().find(|&[m, n]| m >= rows && n >= columns)?;
    // Counted from 1, the size is also the last place of H, where a falling list may start.
    let places = || std::iter::once([a, b]).chain(rest.iter().map(|entry| entry.0));
    let falls = places().rev().is_sorted_by(|x, y| x < y)
        || places().rev().map(|[i, j]| [j, i]).is_sorted_by(|x, y| x < y);
    let is_entry = width == 2 && falls && size == [rows, columns] && origin(rest) == 1;
    (!is_entry).then_some(size)
}

fn origin(entries: &[Entry]) -> usize {
    usize::from(!entries.iter().any(|(at, _)| at.contains(&0)))
}

/// The smallest size that holds the entries.
fn extent(entries: &[Entry]) -> [usize; 2] {
    let largest = [0, 1].map(|axis| entries.iter().map(|(at, _)| at[axis]).max().unwrap_or(0));
    let origin = origin(entries);
    largest.map(|index| (index + 1).saturating_sub(origin))
}

pub(super) fn read(table: &Table, options: &ReadOptions, remarks: &mut Remarks) -> Result<Matrix> {
    let (first, mut body, notes) = (&table.rows[0], &table.rows[1..], &mut remarks.notes);
    let width = table.width(if body.is_empty() { &table.rows } else { body }).clamp(2, 3);
    let mut entries = body.iter().map(|row| entry(row, width)).collect::<Result<Vec<_>>>()?;
    let may_have_header = table.size.is_none() && !table.is_array;
    let header = may_have_header.then(|| header(first, &entries, width)).flatten();
    if header.is_none() {
        entries.insert(0, entry(first, width)?);
        body = &table.rows;
    } else if let Ok([_, _, count]) = first.counts("") {
        check_count(first, body, count, "entries")?;
    } else {
        notes.push(format!("read line {} as the size, not as a one", first.line));
    }
    let origin = origin(&entries);
    let stated = match (header.or(table.size.filter(|_| table.is_sparse)), &entries[..]) {
        (Some(size), _) => Some(size),
        (_, [rest @ .., (at, false)] | [(at, false), rest @ ..])
            if rest.iter().all(|(other, _)| other[0] <= at[0] && other[1] <= at[1]) =>
        {
            Some(*at)
        }
        // As an entry, it would be alone in its row and its column.
        (_, [rest @ .., (at, true)])
            if width == 2 && origin == 0 && rest.len() > 1 && *at == extent(rest) =>
        {
            let size = *at;
            notes.push(format!("read line {} as the size, not as a one", table.last_line()));
            entries.pop();
            Some(size)
        }
        _ => None,
    };
    let size = stated.unwrap_or_else(|| extent(&entries));
    let mut ones = Ones::new(size, origin, table.last_line())?;
    for (&(at, _), row) in entries.iter().zip(body).filter(|((_, is_one), _)| *is_one) {
        ones.push(at, row.line)?;
    }

    let mut options = *options;
    let title = table.titles.last().map_or("", String::as_str);
    if options.order.is_none() && title.starts_with("col") && title.contains(" row") {
        notes.push("read the column before the row, as the title says".to_owned());
        options.order = Some(Order::ColumnsFirst);
    }
    let sized = if stated.is_some() { "" } else { "; the largest indices give the size" };
    notes.push(format!("read as a list of ones, counted from {origin}{sized}"));

    // Nothing marks the end of such a list, but a cut mostly leaves holes.
    let sorted = ones.sorted()?;
    let is_bare_size = header.is_some() && first.len == 2;
    if (stated.is_none() || is_bare_size) && options.format.is_none() {
        for (axis, name) in ["first", "second"].into_iter().enumerate() {
            let used: BTreeSet<usize> = sorted.iter().map(|one| one.at[axis] as usize).collect();
            if let Some(index) = (0..size[axis]).find(|index| !used.contains(index)) {
                refuse!(
                    table.last_line(),
                    "as a list of ones, the file has none with {} as its {name} index; if it is \
                     not cut, give {}, or `--format lists` if each line lists a whole row or column",
                    index + origin,
                    ask("format", "triplets")
                );
            }
        }
    }
    ones.into_matrix(&options, remarks)
}
