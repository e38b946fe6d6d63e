//! Weights, and the circulant structure that a matrix has however it is written.

use std::collections::BTreeMap;

use crate::{Circulant, Matrix, TannerGraph};

impl Matrix {
    /// How many columns have each weight.
    pub fn column_weights(&self) -> BTreeMap<usize, usize> {
        let mut weights = vec![0; self.block_columns()];
        for circulant in self.circulants() {
            weights[circulant.column] += 1;
        }
        self.tally(weights)
    }

    /// How many rows have each weight.
    pub fn row_weights(&self) -> BTreeMap<usize, usize> {
        self.tally((0..self.block_rows()).map(|row| self.block_row(row).len()))
    }

    fn tally(&self, block_weights: impl IntoIterator<Item = usize>) -> BTreeMap<usize, usize> {
        let mut counts = BTreeMap::new();
        for weight in block_weights {
            *counts.entry(weight).or_default() += self.lift();
        }
        counts
    }

    /// The same H, in the same order of rows and columns, at the largest lift for which it is an
    /// array of circulants. The result depends on H alone, so two matrices have the same ones
    /// exactly if their results are equal.
    pub fn with_largest_lift(&self) -> Matrix {
        let graph = TannerGraph::new(self);
        let (m, n) = (self.m(), self.n());
        (self.lift() + 1..=m.min(n))
            .rev()
            .filter(|lift| m % lift == 0 && n % lift == 0)
            .find_map(|lift| with_lift(&graph, lift))
            .unwrap_or_else(|| self.clone())
    }
}

/// The graph as an array of circulants of this size, if it is one.
pub(crate) fn with_lift(graph: &TannerGraph, lift: usize) -> Option<Matrix> {
    let rotate = |index: usize| index - index % lift + (index + 1) % lift;
    let invariant = (0..graph.m()).all(|check| {
        let below = graph.variables_of(rotate(check));
        let mut variables = graph.variables_of(check).iter();
        variables.all(|&variable| below.binary_search(&(rotate(variable as usize) as u32)).is_ok())
    });
    if !invariant {
        return None;
    }
    let circulants = (0..graph.m() / lift).flat_map(|row| {
        let variables = graph.variables_of(row * lift).iter().map(|&variable| variable as usize);
        variables.map(move |j| Circulant { row, column: j / lift, shift: j % lift })
    });
    Matrix::new(graph.m() / lift, graph.n() / lift, lift, circulants).ok()
}
