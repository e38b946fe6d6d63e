//! The shortest cycle, by breadth-first search from one check of each block row.
//!
//! Rotating every block maps cycles to cycles, so one search covers a whole block row. That row
//! is then deleted, with every node that is left on no cycle, which keeps trees and long cycles
//! linear in time.

use ldpc_splice_base::{Cancelled, Observer, Silent, Stage};

use crate::{Matrix, TannerGraph};

impl Matrix {
    /// [`Self::find_girth`] without an observer.
    pub fn girth(&self) -> Option<usize> {
        Silent::complete(|observer| self.find_girth(observer))
    }

    /// The length of the shortest cycle of the Tanner graph, if it has one, as the stage `girth`.
    pub fn find_girth(&self, observer: &dyn Observer) -> Result<Option<usize>, Cancelled> {
        let stage = Stage::begin(observer, "girth");
        let graph = TannerGraph::new(self);
        let mut search = Search::new(&graph);
        let mut girth = None;
        for root in (0..self.m()).step_by(self.lift()) {
            stage.advance(root, self.m())?;
            girth = search.cycle_below(root, girth.unwrap_or(usize::MAX)).or(girth);
            if girth == Some(4) {
                break;
            }
            search.delete((root..root + self.lift()).collect());
        }
        Ok(girth)
    }
}

/// Nodes are numbered with the checks first.
struct Search<'a> {
    graph: &'a TannerGraph,
    /// The neighbours that a node has left; 0 once it is deleted.
    degrees: Vec<u32>,
    /// The root of the last search that reached a node.
    reached_from: Vec<u32>,
}

fn neighbours(graph: &TannerGraph, node: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
    let (list, offset) = match node.checked_sub(graph.m()) {
        Some(variable) => (graph.checks_of(variable), 0),
        None => (graph.variables_of(node), graph.m()),
    };
    list.iter().map(move |&other| other as usize + offset)
}

impl<'a> Search<'a> {
    fn new(graph: &'a TannerGraph) -> Self {
        let nodes = graph.m() + graph.n();
        let degrees: Vec<u32> = (0..nodes).map(|v| neighbours(graph, v).len() as u32).collect();
        let leaves = (0..nodes).filter(|&node| degrees[node] == 1).collect();
        let mut search = Self { graph, degrees, reached_from: vec![u32::MAX; nodes] };
        search.delete(leaves);
        search
    }

    fn delete(&mut self, mut nodes: Vec<usize>) {
        while let Some(node) = nodes.pop() {
            if std::mem::take(&mut self.degrees[node]) == 0 {
                continue;
            }
            for other in neighbours(self.graph, node) {
                self.degrees[other] = self.degrees[other].saturating_sub(1);
                if self.degrees[other] == 1 {
                    nodes.push(other);
                }
            }
        }
    }

    /// The length of the first two paths from `root` that meet, if it is below `bound`.
    fn cycle_below(&mut self, root: usize, bound: usize) -> Option<usize> {
        if self.degrees[root] == 0 {
            return None;
        }
        let (mut level, mut next) = (vec![(root, root)], Vec::new());
        let mut length = 2;
        while length < bound && !level.is_empty() {
            for (node, parent) in level.drain(..) {
                for other in neighbours(self.graph, node) {
                    if other == parent || self.degrees[other] == 0 {
                        continue;
                    }
                    if self.reached_from[other] == root as u32 {
                        return Some(length);
                    }
                    self.reached_from[other] = root as u32;
                    next.push((other, node));
                }
            }
            std::mem::swap(&mut level, &mut next);
            length += 2;
        }
        None
    }
}
