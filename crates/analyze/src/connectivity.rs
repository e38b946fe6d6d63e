//! The connected parts of a Tanner graph and its diameter, by breadth-first search.

use ldpc_splice_matrix::{Matrix, TannerGraph};

/// The number of connected parts of the Tanner graph. With more than one, the code is several
/// shorter codes side by side. An empty column is a part of its own, and an empty row is none.
pub fn components(matrix: &Matrix) -> usize {
    let graph = TannerGraph::new(matrix);
    Search::new(&graph).far_ends().len()
}

/// The most checks on a shortest path between two columns. This is a lower bound from two searches
/// of each part, the second from where the first ended, which is all but exact on a chain.
pub(crate) fn diameter(matrix: &Matrix) -> usize {
    let graph = TannerGraph::new(matrix);
    let (ends, mut search) = (Search::new(&graph).far_ends(), Search::new(&graph));
    ends.into_iter().map(|end| search.farthest_from(end).1).max().unwrap_or(0)
}

struct Search<'a> {
    graph: &'a TannerGraph,
    seen_variables: Vec<bool>,
    seen_checks: Vec<bool>,
}

impl<'a> Search<'a> {
    fn new(graph: &'a TannerGraph) -> Self {
        Self { graph, seen_variables: vec![false; graph.n()], seen_checks: vec![false; graph.m()] }
    }

    /// For each part, a variable that is farthest from its first.
    fn far_ends(mut self) -> Vec<usize> {
        let variables = 0..self.graph.n();
        let end = |first: usize| (!self.seen_variables[first]).then(|| self.farthest_from(first).0);
        variables.filter_map(end).collect()
    }

    /// Visits the part of `start`, and returns its farthest variable and the checks on the way there.
    fn farthest_from(&mut self, start: usize) -> (usize, usize) {
        self.seen_variables[start] = true;
        let (mut level, mut distance) = (vec![start as u32], 0);
        loop {
            let is_new =
                |seen: &mut [bool], node: u32| !std::mem::replace(&mut seen[node as usize], true);
            let next: Vec<u32> = (level.iter())
                .flat_map(|&variable| self.graph.checks_of(variable as usize))
                .filter(|&&check| is_new(&mut self.seen_checks, check))
                .flat_map(|&check| self.graph.variables_of(check as usize))
                .filter(|&&variable| is_new(&mut self.seen_variables, variable))
                .copied()
                .collect();
            if next.is_empty() {
                return (level[0] as usize, distance);
            }
            (level, distance) = (next, distance + 1);
        }
    }
}
