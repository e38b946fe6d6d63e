//! Lists of columns, and the keys that say with them which bits are sent.

use std::ops::Range;

use ldpc_splice_matrix::{Blueprint, MAX_SENT};

use crate::Result;
use crate::document::{Field, Table};

/// Adds the keys `shorten`, `puncture` and `repeat` to what a family sends.
pub(super) fn apply_lists(table: Table, mut blueprint: Blueprint) -> Result<Blueprint> {
    let n = blueprint.matrix().n();
    if let Some(list) = table.value("shorten") {
        blueprint = blueprint.shorten(&columns(list, n)?).map_err(|error| list.error(error))?;
    }
    if let Some(list) = table.value("puncture") {
        let blamed = table.value("shorten").unwrap_or(list);
        blueprint = blueprint.puncture(&columns(list, n)?).map_err(|error| blamed.error(error))?;
    }
    if let Some(list) = table.value("repeat") {
        let mut repeated = Vec::new();
        for (item, run) in runs(list, n)? {
            repeated.extend(run);
            if repeated.len() > MAX_SENT {
                return Err(item.error(format_args!("a frame may send at most {MAX_SENT} bits")));
            }
        }
        blueprint = blueprint.repeat(&repeated).map_err(|error| list.error(error))?;
    }
    Ok(blueprint)
}

/// A list of columns and of runs `{ from, count }`, all below `n`. Each item comes with its place.
fn runs(list: Field<'_>, n: usize) -> Result<Vec<(Field<'_>, Range<usize>)>> {
    let items = if list.items().is_some() { list.read()? } else { vec![list] };
    let mut runs = Vec::new();
    for item in items {
        let (from, count): (usize, usize) = if item.is_table() {
            let run = item.table(&["from", "count"])?;
            (run.require("from")?, run.require("count")?)
        } else {
            (item.read()?, 1)
        };
        if from.saturating_add(count) > n {
            let (column, last) = (from.max(n), n - 1);
            return Err(item
                .error(format_args!("there is no column {column}: the columns are 0 to {last}")));
        }
        runs.push((item, from..from + count));
    }
    Ok(runs)
}

/// The columns of such a list, rising. None may be in it twice.
pub(super) fn columns(list: Field, n: usize) -> Result<Vec<usize>> {
    let mut listed = vec![false; n];
    for (item, run) in runs(list, n)? {
        if let Some(column) = run.clone().find(|&column| listed[column]) {
            return Err(item.error(format_args!("column {column} is listed twice")));
        }
        listed[run].fill(true);
    }
    Ok((0..n).filter(|&column| listed[column]).collect())
}
