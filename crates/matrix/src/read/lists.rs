//! A line for each check with the indices of its bits, or for each bit with those of its checks.
//!
//! The same shape holds shifts, or the addresses of DVB-S2, so only `--format lists` reads it.

use std::collections::HashSet;

use super::cells::{BLANK, number};
use super::ones::{Ones, check_count};
use super::table::{Row, Table, check_one_table};
use super::{ReadOptions, Remarks, Result, ask};
use crate::{Matrix, Order};

struct Lists<'a> {
    rows: &'a [Row],
    /// The indices of each row, without the padding that is not 0.
    indices: Vec<Vec<usize>>,
    /// The number of indices, if a first line gives it beside the number of lists.
    width: Option<usize>,
}

impl<'a> Lists<'a> {
    fn parse(table: &'a Table, empty: Option<i64>, notes: &mut Vec<String>) -> Result<Self> {
        let (mut rows, mut indices, mut labels) = (&table.rows[..], Vec::new(), Vec::new());
        for row in rows {
            let (label, list) = row.text.split_once(':').unzip();
            if let Some(label) = label {
                labels.push((row.count(label.trim())?, row.line));
            }
            let is_padding = |cell: &&str| {
                [BLANK, "-"].contains(cell)
                    || number(cell).is_some_and(|v| v == -1 || Some(v) == empty)
            };
            let cells = list.unwrap_or(&row.text).split_whitespace().rev().skip_while(is_padding);
            let mut list = cells.map(|cell| row.count(cell)).collect::<Result<Vec<_>>>()?;
            list.reverse();
            indices.push(list);
        }
        let largest = indices[1..].iter().flatten().max().copied().unwrap_or(0);
        let count = rows.len() - 1;
        let is_labelled = rows[0].text.contains(':');
        let width = match indices[0][..] {
            _ if is_labelled || table.is_array => None,
            [a, b] | [a, b, _] if a == count && b >= largest => Some(b),
            [a, b] | [a, b, _] if b == count && a >= largest => Some(a),
            _ => None,
        };
        let ones = || indices[1..].iter().map(Vec::len).sum::<usize>();
        let width = width.filter(|_| indices[0].get(2).is_none_or(|&entries| entries == ones()));
        if width.is_some() || indices[0] == [count] && !is_labelled && rows[0].len == 1 {
            notes.push(format!("read line {} as the size", rows[0].line));
            rows = &rows[1..];
            indices.remove(0);
        }
        if let Some(&(start, _)) = labels.first() {
            let mut labels = labels.into_iter();
            for (label, row) in (start.min(1)..).zip(rows) {
                if labels.next() != Some((label, row.line)) {
                    refuse!(row.line, "expected the list numbered {label}");
                }
            }
        } else if let Some(what) = leading_column(&indices) {
            notes.push(format!("read the first number of each list as its {what}"));
            indices.iter_mut().for_each(|list| _ = list.remove(0));
        }
        Ok(Self { rows, indices, width })
    }

    /// The first index: 0 or 1. Removes the zeros if they are padding.
    fn origin(&mut self, options: &ReadOptions, is_padded: bool) -> Result<usize> {
        let with_zero = || self.indices.iter().zip(self.rows).filter(|(list, _)| list.contains(&0));
        let length = |list: &[usize]| list.iter().take_while(|&&index| index > 0).count();
        let trails = |list: &[usize]| list[0] > 0 && list[length(list)..].iter().all(|&i| i == 0);
        let rises = |list: &[usize]| list[..length(list)].is_sorted() && list.len() > 2;
        let is_even = self.indices.iter().all(|list| list.len() == self.indices[0].len());
        let origin = match (options.shifts_from, with_zero().next()) {
            (Some(origin), _) => origin,
            (None, None) => 1,
            _ if is_padded || !is_even || !with_zero().all(|(list, _)| trails(list)) => 0,
            _ if with_zero().any(|(list, _)| length(list) + 1 < list.len()) => 1,
            _ if self.indices.iter().all(|list| rises(list)) => 1,
            (None, Some((_, row))) => refuse!(
                row.line,
                "every 0 ends its list; give {} if it is padding, or `--shifts-from 0` if it is \
                 the first index",
                ask("empty", "0")
            ),
        };
        for list in self.indices.iter_mut().filter(|_| origin == 1) {
            while list.pop_if(|index| *index == 0).is_some() {}
        }
        Ok(origin)
    }

    /// The indices in use, rising, each with the number of lists that have it.
    fn uses(&self) -> Vec<(usize, usize)> {
        let mut all = self.indices.concat();
        all.sort_unstable();
        all.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
    }
}

/// What the first number of every list is, if it cannot be an index.
fn leading_column(lists: &[Vec<usize>]) -> Option<&'static str> {
    let counts_from = |start| (start..).zip(lists).all(|(at, list)| list.first() == Some(&at));
    // The checks of [I P] and of a triangular H count up too, but then no index is smaller.
    let has_smaller =
        |list: &Vec<usize>| list[1..].iter().any(|index| (1..=list[0]).contains(index));
    let is_weight = |list: &Vec<usize>| {
        list.split_first().is_some_and(|(&first, rest)| {
            first <= rest.len() && rest[first..].iter().all(|&index| index == 0)
        })
    };
    match lists.len() {
        0..3 => None,
        _ if (counts_from(0) || counts_from(1)) && lists.iter().any(has_smaller) => Some("number"),
        _ => lists.iter().all(is_weight).then_some("length"),
    }
}

pub(super) fn read(table: &Table, options: &ReadOptions, remarks: &mut Remarks) -> Result<Matrix> {
    let mut lists = Lists::parse(table, options.empty, &mut remarks.notes)?;
    let is_padded = table.rows.iter().flat_map(Row::cells).any(|cell| number(cell) == Some(-1));
    let origin = lists.origin(options, is_padded || options.empty.is_some())?;
    let (uses, count) = (lists.uses(), lists.rows.len());
    let Some(&(largest, times)) = uses.last() else {
        refuse!(table.last_line(), "the lists hold no index");
    };
    let width = lists.width.unwrap_or(largest + 1 - origin);
    let padding = format!("if {largest} is padding, give {}", ask("empty", &largest.to_string()));
    if lists.width.is_none() && 4 * uses.len() / 3 < width {
        let used = uses.len();
        refuse!(
            table.last_line(),
            "the lists use only {used} of {width} indices; {padding}; {AS_ADDRESSES}"
        );
    }
    let heaviest_other = uses.iter().rev().skip(1).map(|&(_, times)| times).max().unwrap_or(0);
    if options.empty.is_none() && times > 2 * heaviest_other.max(2) {
        remarks.warnings.push(format!("index {largest} is in the lists {times} times; {padding}"));
    }
    if let Some([rows, _]) = table.size {
        check_count(&table.rows[0], lists.rows, rows, "rows")?;
    }
    let mut ones = Ones::new([count, width], origin, table.last_line())?;
    for (at, (list, row)) in lists.indices.iter().zip(lists.rows).enumerate() {
        if list.iter().filter(|&&index| index == largest).count() > 1 {
            refuse!(row.line, "an index is twice in this list; {padding}");
        }
        list.iter().try_for_each(|&index| ones.push([at + origin, index], row.line))?;
    }
    let by_shape = if count > width { Order::ColumnsFirst } else { Order::RowsFirst };
    let order = options.order.unwrap_or(by_shape);
    let (side, other) = match order {
        Order::RowsFirst => ("row", Order::ColumnsFirst),
        Order::ColumnsFirst => ("column", Order::RowsFirst),
    };
    remarks.notes.push(format!(
        "read each list as a {side} of H, counted from {origin}; {} gives the transpose",
        ask("order", &other.to_string())
    ));
    let matrix = ones.in_order(order)?;
    if lists.width.is_none() && order == Order::RowsFirst {
        check_one_table(lists.rows, &matrix, remarks)?;
    }
    Ok(matrix)
}

const AS_ADDRESSES: &str = "a table of addresses in the style of DVB-S2 is for the family \
    `accumulator`, with this file as its `path` and the number of `checks`";

/// What to do with rows that could be lists of indices.
pub(super) struct Advice {
    pub(super) text: String,
    /// Whether they are more likely that than shifts, even in the shape of a table of shifts.
    pub(super) is_likely: bool,
}

/// The advice for a table in which no row has a number twice, or padding before its end.
pub(super) fn advice(table: &Table) -> Option<Advice> {
    let lists = Lists::parse(table, None, &mut Vec::new()).ok()?;
    let is_set = |list: &Vec<usize>| {
        let mut seen = HashSet::new();
        list.iter().rev().skip_while(|&&index| index == 0).all(|&index| seen.insert(index))
    };
    let uses = lists.uses();
    let &(largest, _) = uses.last().filter(|_| lists.indices.iter().all(is_set))?;
    let covers = 10 * uses.len() / 9 >= largest;
    let is_rising = |list: &Vec<usize>| list.iter().filter(|&&index| index > 0).is_sorted();
    // Array codes and other algebraic tables rise too, but from a row or column of zeros.
    let from_zero = lists.indices.iter().all(|list| list.iter().take(1).all(|&index| index == 0));
    let rises = lists.indices.len() > 2 && lists.indices.iter().all(is_rising) && !from_zero;
    let as_lists = ask("format", "lists");
    let text = match covers {
        true => format!("the lines look like lists of the ones of H; if so, give {as_lists}"),
        false => format!(
            "the lines look like lists of indices, but leave many unused; {AS_ADDRESSES}, and \
             lists of the ones of H take {as_lists}"
        ),
    };
    Some(Advice { text, is_likely: rises && (covers || largest >= 360) })
}
