//! The sparse part of the elimination: greedy approximate triangulation (Richardson and Urbanke).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ldpc_splice_base::{Cancelled, Stage};

use super::lists::Lists;
use crate::TannerGraph;

/// A parity bit and the check that gives its value.
#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub(super) check: u32,
    pub(super) column: u32,
}

/// A pivot's column meets only its own check, the checks of earlier pivots and the gap.
pub(super) struct Triangle {
    pub(super) pivots: Vec<Pivot>,
    /// The checks of each pivot's column.
    pub(super) pivot_checks: Lists,
    /// The checks that got no pivot, without those that meet none of the columns.
    pub(super) gap: Vec<u32>,
}

impl Triangle {
    /// Takes, again and again, the column with the fewest open checks (the last of equals), and
    /// closes those checks. This order is part of the rule for the information set.
    pub(super) fn new(
        graph: &TannerGraph,
        columns: &[u32],
        stage: &Stage,
    ) -> Result<Self, Cancelled> {
        let mut open_checks = vec![0; graph.n()];
        for &column in columns {
            open_checks[column as usize] = graph.checks_of(column as usize).len() as u32;
        }
        let mut queue: BinaryHeap<_> =
            columns.iter().map(|&column| (Reverse(open_checks[column as usize]), column)).collect();
        let mut closed = vec![false; graph.m()];
        let (mut pivots, mut gap, mut popped) = (Vec::new(), Vec::new(), 0u64);
        while let Some((Reverse(count), column)) = queue.pop() {
            popped += 1;
            if popped.is_multiple_of(1 << 12) {
                let share = (pivots.len() + gap.len()) as f64 / graph.m() as f64;
                stage.report(Some(share), &"sparse elimination")?;
            }
            if count != open_checks[column as usize] {
                continue;
            }
            let mut placed = false;
            for &check in graph.checks_of(column as usize) {
                if std::mem::replace(&mut closed[check as usize], true) {
                    continue;
                }
                if std::mem::replace(&mut placed, true) {
                    gap.push(check);
                } else {
                    pivots.push(Pivot { check, column });
                }
                for &other in graph.variables_of(check as usize) {
                    let count = &mut open_checks[other as usize];
                    *count = count.saturating_sub(1);
                    if *count > 0 {
                        queue.push((Reverse(*count), other));
                    }
                }
            }
        }
        let mut pivot_checks = Lists::default();
        for pivot in &pivots {
            pivot_checks.push(graph.checks_of(pivot.column as usize).iter());
        }
        Ok(Self { pivots, pivot_checks, gap })
    }
}
