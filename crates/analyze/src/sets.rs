//! Sets of columns, each a rising list: their unsatisfied checks and their cyclic shifts.

use ldpc_splice_matrix::TannerGraph;

/// Sums a list over GF(2): it keeps the items that occur an odd number of times, once and rising.
pub(crate) fn cancel_pairs<T: Copy + Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1).map(|run| run[0]).collect()
}

/// The checks of a column. One beyond H has none.
#[inline]
pub(crate) fn checks_of(graph: &TannerGraph, column: u32) -> &[u32] {
    if (column as usize) < graph.n() { graph.checks_of(column as usize) } else { &[] }
}

/// The checks that meet a set an odd number of times, rising.
pub(crate) fn unsatisfied(graph: &TannerGraph, set: &[u32]) -> Vec<u32> {
    cancel_pairs(set.iter().flat_map(|&column| checks_of(graph, column)).copied())
}

/// A column after a shift of at most the lift.
#[inline]
pub(crate) fn shift(column: u32, by: u32, lift: u32) -> u32 {
    let wrap = if by < lift - column % lift { 0 } else { lift };
    column.wrapping_add(by).wrapping_sub(wrap)
}

/// A set after a shift of at most the lift.
pub(crate) fn shifted(set: &[u32], by: u32, lift: u32) -> Vec<u32> {
    let mut shifted: Vec<u32> = set.iter().map(|&column| shift(column, by, lift)).collect();
    shifted.sort_unstable();
    shifted
}

/// The lexicographically least shift of a set. It has a column at the start of its first block.
pub(crate) fn least_shift(set: &[u32], lift: u32) -> Vec<u32> {
    let first = set.iter().map(|column| column / lift).min();
    let starts = set.iter().filter(|&column| Some(column / lift) == first);
    starts.map(|column| shifted(set, lift - column % lift, lift)).min().unwrap_or_default()
}

/// The least shift above 0 that maps a set onto itself, or `most` if that is less.
pub(crate) fn period(set: &[u32], most: u32, lift: u32) -> u32 {
    let keeps = |by| set.iter().all(|&column| set.binary_search(&shift(column, by, lift)).is_ok());
    (1..most).find(|&by| lift.is_multiple_of(by) && keeps(by)).unwrap_or(most)
}
