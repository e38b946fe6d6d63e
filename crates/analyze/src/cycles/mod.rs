//! Exact counts of the short cycles of a Tanner graph.
//!
//! A cycle of length 2d through a variable is two paths of length d from it that meet only at their
//! ends. The variables of a block column lie on equally many cycles, so one root stands for all.

mod paths;
mod walks;

use std::collections::BTreeMap;

use ldpc_splice_base::{Cancelled, Observer, Stage};
use ldpc_splice_matrix::{Matrix, TannerGraph};

use crate::budget::{Allowance, Budget};

/// The default steps for all lengths below twice the girth.
const WALK_STEPS: u64 = 1_000_000_000;
/// The default steps for all greater lengths.
const PATH_STEPS: u64 = 400_000_000;

/// The numbers of cycles, by length.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycles {
    /// Length -> count, for each even length from the girth up. Every count is exact.
    pub counts: BTreeMap<usize, u64>,
    /// The length from which counts are missing because they would take more than the budget.
    pub left_out_from: Option<usize>,
}

/// Counts the cycles of each length from the girth up to `max_length`, as the stage `cycles`.
///
/// Below twice the girth the time does not depend on how many cycles there are. Longer cycles are
/// met one by one, so the budget ends sooner.
pub fn cycle_spectrum(
    matrix: &Matrix,
    max_length: usize,
    budget: Budget,
    observer: &dyn Observer,
) -> Result<Cycles, Cancelled> {
    let stage = Stage::begin(observer, "cycles");
    let matrix = matrix.with_largest_lift();
    let mut cycles = Cycles::default();
    let Some(girth) = matrix.find_girth(observer)? else { return Ok(cycles) };
    let graph = TannerGraph::new(&matrix);
    let mut for_walks = Allowance::new(budget.of(WALK_STEPS), &stage);
    let mut for_paths = Allowance::new(budget.of(PATH_STEPS), &stage);
    // A cycle passes as many checks as variables, each once.
    let longest = max_length.min(2 * matrix.n().min(matrix.m()));
    for length in (girth..=longest).step_by(2) {
        let count = if length < 2 * girth {
            walks::count(&graph, matrix.lift(), length / 2, &mut for_walks)
        } else {
            paths::count(&graph, matrix.lift(), length / 2, &mut for_paths)
        };
        // A count that was cancelled must not pass for one that the budget left out.
        stage.report(None, &format_args!("length {length}"))?;
        let Some(count) = count.and_then(|count| u64::try_from(count).ok()) else {
            cycles.left_out_from = Some(length);
            break;
        };
        cycles.counts.insert(length, count);
    }
    Ok(cycles)
}

/// The neighbours of the node that lies `depth` edges from a variable.
fn neighbours(graph: &TannerGraph, depth: usize, node: u32) -> &[u32] {
    if depth.is_multiple_of(2) {
        graph.checks_of(node as usize)
    } else {
        graph.variables_of(node as usize)
    }
}
