//! A basis among given columns of H: the triangle's columns, completed from the right.
//!
//! Adding triangle checks to a gap check clears it on the triangle's columns. The cleared gap
//! checks are dense, so they are never stored whole: each round expands them on just the next
//! columns that can still raise the rank.

use std::ops::Range;

use ldpc_splice_base::bits::transpose;
use ldpc_splice_base::{Cancelled, Stage};

use super::bits::Bits;
use super::triangle::Triangle;
use crate::{CodeError, MAX_DENSE_CHECKS, TannerGraph};

/// Rounds widen while they leave the rank short, until their matrix has this many bits.
const ROUND_BITS: usize = 1 << 31;

pub(super) struct Elimination {
    pub(super) triangle: Triangle,
    /// The columns of the basis that are outside the triangle.
    pub(super) dense_columns: Vec<u32>,
    /// Sums of cleared gap checks. Among the dense columns, row i meets the i-th alone; the rows
    /// beyond meet none.
    pub(super) sums: Bits,
}

impl Elimination {
    /// `columns` must rise.
    pub(super) fn new(
        graph: &TannerGraph,
        columns: &[u32],
        stage: &Stage,
    ) -> Result<Self, CodeError> {
        let triangle = Triangle::new(graph, columns, stage)?;
        let gap = triangle.gap.len();
        if gap > MAX_DENSE_CHECKS {
            return Err(CodeError::TooDense { checks: gap });
        }
        let mut this = Self { triangle, dense_columns: Vec::new(), sums: Bits::identity(gap) };
        let mut candidates = this.outside_basis(graph, columns);
        let mut batch = gap + 64;
        while this.dense_columns.len() < gap {
            this.drop_dependent(graph, &mut candidates, stage)?;
            if candidates.is_empty() {
                break;
            }
            let mut next = candidates.split_off(candidates.len().saturating_sub(batch));
            next.reverse();
            let expanded = this.expand(graph, &next, stage)?;
            let found = expanded.reduce(this.dense_columns.len(), &mut this.sums, stage)?;
            this.dense_columns.extend(found.into_iter().map(|index| next[index]));
            batch = batch.max((2 * batch).min(ROUND_BITS / gap));
        }
        Ok(this)
    }

    pub(super) fn rank(&self) -> usize {
        self.triangle.pivots.len() + self.dense_columns.len()
    }

    /// Those of the columns that are not in the basis.
    pub(super) fn outside_basis(&self, graph: &TannerGraph, columns: &[u32]) -> Vec<u32> {
        let mut in_basis = vec![false; graph.n()];
        let pivots = self.triangle.pivots.iter().map(|pivot| &pivot.column);
        for &column in pivots.chain(&self.dense_columns) {
            in_basis[column as usize] = true;
        }
        columns.iter().copied().filter(|&column| !in_basis[column as usize]).collect()
    }

    /// Removes the columns that the basis spans already: no unused sum meets them.
    fn drop_dependent(
        &self,
        graph: &TannerGraph,
        candidates: &mut Vec<u32>,
        stage: &Stage,
    ) -> Result<(), Cancelled> {
        let mut unmet = std::mem::take(candidates);
        for strip in self.strips(self.dense_columns.len()) {
            stage.report(None, &"dropping dependent columns")?;
            let checks = self.checks_in(graph, strip);
            candidates.extend(unmet.extract_if(.., |&mut j| entries(graph, &checks, j) != 0));
            if unmet.is_empty() {
                break;
            }
        }
        candidates.sort();
        Ok(())
    }

    /// Every sum's entries on these columns.
    fn expand(
        &self,
        graph: &TannerGraph,
        columns: &[u32],
        stage: &Stage,
    ) -> Result<Bits, Cancelled> {
        let mut bits = Bits::zero(self.triangle.gap.len(), columns.len().div_ceil(64));
        for strip in self.strips(0) {
            let share = strip.start as f64 / self.triangle.gap.len() as f64;
            stage.report(Some(share), &"expanding the dense checks")?;
            let checks = self.checks_in(graph, strip.clone());
            for (word, columns) in columns.chunks(64).enumerate() {
                let square = transpose(columns.iter().map(|&j| entries(graph, &checks, j)));
                for (row, entries) in strip.clone().zip(square) {
                    bits.row_mut(row)[word] = entries;
                }
            }
        }
        Ok(bits)
    }

    /// The sums from `first` on, 64 at a time.
    fn strips(&self, first: usize) -> impl Iterator<Item = Range<usize>> {
        let end = self.triangle.gap.len();
        (first..end).step_by(64).map(move |start| start..end.min(start + 64))
    }

    /// For each check of H, a bit for each sum of the strip that includes it.
    fn checks_in(&self, graph: &TannerGraph, strip: Range<usize>) -> Vec<u64> {
        let mut checks = vec![0; graph.m()];
        for (word, gap) in self.triangle.gap.chunks(64).enumerate() {
            let square = transpose(strip.clone().map(|row| self.sums.row(row)[word]));
            for (&check, sums) in gap.iter().zip(square) {
                checks[check as usize] = sums;
            }
        }
        for (pivot, list) in self.triangle.pivots.iter().zip(self.triangle.pivot_checks.iter()) {
            checks[pivot.check as usize] = sum_of(&checks, list);
        }
        checks
    }
}

/// One column of 64 sums of checks.
fn entries(graph: &TannerGraph, checks: &[u64], column: u32) -> u64 {
    sum_of(checks, graph.checks_of(column as usize))
}

fn sum_of(checks: &[u64], list: &[u32]) -> u64 {
    list.iter().fold(0, |sum, &check| sum ^ checks[check as usize])
}
