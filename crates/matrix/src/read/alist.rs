//! MacKay's alist: `n m`, the largest weights, the weights of all columns and of all rows, then
//! the list of ones of each column and of each row.
//!
//! The weights say where each list ends, so line breaks and zero padding do not matter. An
//! abridged alist has no weights, and a line for each list.

use super::cells::{BLANK, number};
use super::ones::{Ones, check_count};
use super::table::{Row, Table};
use super::{ReadOptions, Remarks, Result, ask, trailer};
use crate::write::COLUMNS_FIRST;
use crate::{Matrix, Order};

/// The order of the field, if the header is `n m q`. The largest weights follow it, or, in the
/// Kaiserslautern collection, the weights of the columns and of the rows at once.
pub(super) fn field_size(table: &Table) -> Option<usize> {
    let [header, second, third, ..] = &table.rows[..] else { return None };
    let [n, m, q] = header.counts("").ok()?;
    let weights_follow = [second.len, third.len] == [n, m] && table.rows.len() == m + 3 && n > m;
    (q > 1 && q.is_power_of_two() && (second.len == 2 || weights_follow)).then_some(q)
}

/// Whether the second line could hold the largest weights under the size on the first.
pub(super) fn has_weights(table: &Table) -> bool {
    let pair = |at: usize| table.rows.get(at)?.counts::<2>("").ok();
    let (Some([n, m]), Some([a, b])) = (pair(0), pair(1)) else { return false };
    // A list of ones may start so too, but then every line has two numbers.
    let wide = table.rows.iter().take(4).any(|row| row.len != 2) || table.rows.len() == 2;
    wide && a <= m && b <= n
}

pub(super) fn is_whole(table: &Table) -> bool {
    read_lists(table, &mut Vec::new()).is_ok()
}

pub(super) fn read(table: &Table, options: &ReadOptions, remarks: &mut Remarks) -> Result<Matrix> {
    if let Some(q @ 3..) = field_size(table) {
        refuse!(table.rows[0].line, "this is a non-binary alist over GF({q}); H must be binary");
    }
    let notes = &mut remarks.notes;
    let ones = read_lists(table, notes)?;
    let [first, second] = ones.size;
    let marked = table.text.lines().take(8).any(|line| line.contains(COLUMNS_FIRST));
    let order = options.order.or(marked.then_some(Order::ColumnsFirst)).unwrap_or_else(|| {
        if first < second {
            let other = ask("order", "columns-first");
            notes.push(format!(
                "read rows first, as {first} rows and {second} columns; {other} gives the transpose"
            ));
            return Order::RowsFirst;
        }
        if first == second {
            let other = ask("order", "rows-first");
            notes.push(format!("H is square and was read columns first; {other} transposes it"));
        }
        Order::ColumnsFirst
    });
    let matrix = ones.in_order(order)?;
    trailer::check(&table.trailer, &matrix, remarks).map(|()| matrix)
}

/// The ones as (list, index) of the first set of lists.
fn read_lists(table: &Table, notes: &mut Vec<String>) -> Result<Ones> {
    let mut cells = cells(table);
    let mut header = [0; 4];
    for value in &mut header {
        let Some((row, cell)) = cells.next() else {
            refuse!(table.last_line(), "the file is cut: it ends within the header of an alist");
        };
        *value = row.count(cell)?;
    }
    let (size, largest) = ([header[0], header[1]], [header[2], header[3]]);
    let is_list = |row: &Row| row.len <= largest[0] && row.len != size[0];
    match (full(table, size, notes), &table.rows[..]) {
        (Err(_), [a, b, c, _, ..]) if [a.len, b.len] == [2, 2] && is_list(c) => {
            notes.push("read as an abridged alist, without the lines of weights".to_owned());
            abridged(table, size, largest)
        }
        (result, _) => result,
    }
}

fn cells(table: &Table) -> impl Iterator<Item = (&Row, &str)> + Clone {
    // The 2 of a header `n m 2` says only that the code is binary.
    let field_at = field_size(table).map(|_| 2);
    let kept = Row::all_cells(&table.rows).filter(|&(_, cell)| cell != BLANK).enumerate();
    kept.filter(move |&(at, _)| Some(at) != field_at).map(|(_, cell)| cell)
}

/// Lists are padded with -1, or with 0 if that is no index.
fn is_padding(cell: &str, origin: usize) -> bool {
    number(cell).is_some_and(|value| (-1..origin as i64).contains(&value))
}

fn empty_sides(table: &Table, size: [usize; 2], origin: usize) -> Result<[Ones; 2]> {
    let line = table.rows[0].line;
    Ok([Ones::new(size, origin, line)?, Ones::new([size[1], size[0]], origin, line)?])
}

fn full(table: &Table, size: [usize; 2], notes: &mut Vec<String>) -> Result<Ones> {
    empty_sides(table, size, 1)?;
    let lists = size[0] + size[1];
    let mut cells = cells(table).skip(4);
    let weights = cells.by_ref().take(lists).map(|(row, cell)| row.count(cell));
    let weights: Vec<usize> = weights.collect::<Result<_>>()?;
    if weights.len() < lists {
        let found = weights.len();
        refuse!(table.last_line(), "the file is cut: it ends after {found} of {lists} weights");
    }
    // Zeros are padding, unless the weights leave no room for any.
    let total = weights.iter().fold(0usize, |sum, &weight| sum.saturating_add(weight));
    let values = || cells.clone().filter_map(|(_, cell)| number(cell));
    if values().filter(|&value| value >= 0).count() == total
        && values().any(|value| value == 0)
        && let Ok(ones) = fill(table, size, &weights, 0)
    {
        notes.push("read the indices as counted from 0".to_owned());
        return Ok(ones);
    }
    fill(table, size, &weights, 1)
        .or_else(|error| check_lengths(table, size, &weights).and(Err(error)))
}

fn fill(table: &Table, size: [usize; 2], weights: &[usize], origin: usize) -> Result<Ones> {
    let mut sides = empty_sides(table, size, origin)?;
    let lists = cells(table).skip(4 + weights.len());
    let mut cells = lists.filter(|&(_, cell)| !is_padding(cell, origin));
    for (list, &weight) in weights.iter().enumerate() {
        let (side, own) = list.checked_sub(size[0]).map_or((0, list), |own| (1, own));
        for _ in 0..weight {
            let Some((row, cell)) = cells.next() else {
                let all = weights.len();
                refuse!(table.last_line(), "the file is cut: it ends after {list} of {all} lists");
            };
            sides[side].push([own + origin, row.count(cell)?], row.line)?;
        }
    }
    if let Some((row, _)) = cells.next() {
        refuse!(row.line, "the file goes on after its last list");
    }
    agree(sides, origin)
}

/// A list of the wrong length puts all later ones out of step, so it is the fault to report.
fn check_lengths(table: &Table, size: [usize; 2], weights: &[usize]) -> Result<()> {
    let [_, _, first, second, lists @ .., _] = &table.rows[..] else { return Ok(()) };
    if [first.len, second.len] != size {
        return Ok(());
    }
    let indices = |row: &Row| row.cells().filter(|cell| !is_padding(cell, 1)).count();
    let lists = lists.iter().map(|row| (row.line, indices(row))).filter(|list| list.1 > 0);
    for ((line, len), &weight) in lists.zip(weights.iter().filter(|&&weight| weight > 0)) {
        if len != weight {
            let pairs = if len / 2 == weight { "; a non-binary alist is not read" } else { "" };
            refuse!(line, "this list has {len} indices, but its weight is {weight}{pairs}");
        }
    }
    Ok(())
}

/// The first set of lists, once the second has the same ones.
fn agree([mut first, mut second]: [Ones; 2], origin: usize) -> Result<Ones> {
    let sorted = [first.sorted()?, second.sorted()?];
    for (own, other) in [(sorted[0], sorted[1]), (sorted[1], sorted[0])] {
        for one in own {
            if other.binary_search_by_key(&[one.at[1], one.at[0]], |one| one.at).is_err() {
                let [list, index] = one.at.map(|value| value as usize + origin);
                refuse!(
                    one.line,
                    "the column lists and the row lists disagree: list {list} here has {index}, \
                     but list {index} of the other kind lacks {list}"
                );
            }
        }
    }
    Ok(first)
}

fn abridged(table: &Table, size: [usize; 2], largest: [usize; 2]) -> Result<Ones> {
    let mut sides = empty_sides(table, size, 1)?;
    let lists = &table.rows[2..];
    let has_both = lists.len() > size[0];
    let promised = size[0] + if has_both { size[1] } else { 0 };
    check_count(&table.rows[1], lists, promised, "lists")?;
    for (side, rows) in sides.iter_mut().zip([&lists[..size[0]], &lists[size[0]..]]) {
        for (list, row) in (1..).zip(rows) {
            for cell in row.cells().filter(|cell| !is_padding(cell, 1)) {
                side.push([list, row.count(cell)?], row.line)?;
            }
        }
    }
    if has_both {
        return agree(sides, 1);
    }
    // With one set of lists, only the largest weights and a regular shape can show damage.
    if let [others @ .., last] = lists
        && others.len() > 1
        && others.iter().all(|row| row.len == largest[0])
    {
        last.check_width(last.len, largest[0], false)?;
    }
    let [mut ones, _] = sides;
    let sorted = ones.sorted()?;
    let found = [0, 1].map(|axis| {
        let mut indices: Vec<u32> = sorted.iter().map(|one| one.at[axis]).collect();
        indices.sort_unstable();
        indices.chunk_by(|a, b| a == b).map(<[u32]>::len).max().unwrap_or(0)
    });
    if found != largest {
        refuse!(table.rows[1].line, "the largest weights are {found:?}, not these {largest:?}");
    }
    Ok(ones)
}
