//! One lift by circulants.
//!
//! The block columns are filled from the lightest to the heaviest. Each edge gets the shift that
//! closes no cycle below the girth aimed at, and the least costly ones above it. When the growth
//! is stuck it starts some columns again, and at last lowers its aim by 2.

use ldpc_splice_base::Stage;
use ldpc_splice_matrix::{Circulant, Matrix};

use super::MAX_WORK;
use super::cycle_cost::CycleCost;
use crate::error::{Result, require};
use crate::qc_peg::graph::{Graph, UNREACHED};
use crate::random::Random;

/// The first aim, unless `min_girth` is higher. Longer cycles are judged by their cost alone.
const FIRST_AIM: usize = 8;
/// The restarts before the aim is lowered, and before the growth gives up at the lowest aim.
const RESTARTS: usize = 16;
const LAST_RESTARTS: usize = 200;
/// The shifts tried for one edge, and those among them whose cost is found with all copies in place.
const CANDIDATES: usize = 32;
const FINALISTS: usize = 4;

/// A graph to be lifted.
pub(super) struct Base {
    rows: usize,
    column_weights: Vec<usize>,
    /// The row and the column of each edge, in the order of growth.
    edges: Vec<(usize, usize)>,
}

impl Base {
    pub(super) fn of_table(table: &[Vec<usize>]) -> Self {
        let edges = table.iter().enumerate().flat_map(|(row, counts)| {
            let counts = counts.iter().enumerate();
            counts.flat_map(move |(column, &count)| std::iter::repeat_n((row, column), count))
        });
        Self::new(table.len(), table[0].len(), edges.collect())
    }

    pub(super) fn of_matrix(matrix: &Matrix) -> Self {
        let ones = (0..matrix.m()).flat_map(|row| matrix.row(row).map(move |column| (row, column)));
        Self::new(matrix.m(), matrix.n(), ones.collect())
    }

    fn new(rows: usize, columns: usize, mut edges: Vec<(usize, usize)>) -> Self {
        let mut column_weights = vec![0; columns];
        edges.iter().for_each(|&(_, column)| column_weights[column] += 1);
        edges.sort_unstable_by_key(|&(row, column)| (column_weights[column], column, row));
        Self { rows, column_weights, edges }
    }

    pub(super) fn lift(
        &self,
        lift: usize,
        min_girth: usize,
        random: &mut Random,
        stage: &Stage,
    ) -> Result<Matrix> {
        let (rows, columns) = (self.rows, self.column_weights.len());
        let mut growth = Growth {
            graph: Graph::new(rows, columns, lift),
            cost: CycleCost::new(rows, &self.column_weights, lift),
            lift,
            random,
            stage,
        };
        let mut aim = min_girth.max(FIRST_AIM);
        // Each try of an edge costs about this much of `MAX_WORK`.
        let spare_tries = MAX_WORK / 4 / ((self.edges.len() + rows + columns) * lift);
        while !growth.grow(&self.edges, aim, aim == min_girth, spare_tries)? {
            require!(
                aim > min_girth,
                "min_girth",
                "the edge growth found no lift of girth {aim}; \
                 try a larger lift, a lower `min_girth` or another seed"
            );
            aim -= 2;
        }
        Ok(Matrix::new(rows, columns, lift, growth.graph.circulants().iter().copied())?)
    }
}

struct Growth<'a> {
    graph: Graph,
    cost: CycleCost,
    lift: usize,
    random: &'a mut Random,
    stage: &'a Stage<'a>,
}

impl Growth<'_> {
    /// Adds the remaining edges without a cycle shorter than `aim`, or as many as it can.
    fn grow(
        &mut self,
        edges: &[(usize, usize)],
        aim: usize,
        last: bool,
        mut spare: usize,
    ) -> Result<bool> {
        let mut restarts = 0;
        while let Some(&(row, column)) = edges.get(self.graph.circulants().len()) {
            self.stage.advance(self.graph.circulants().len(), edges.len())?;
            if self.add(row, column, aim) {
                continue;
            }
            restarts += 1;
            let placed = self.graph.circulants().len();
            let columns = edges[..=placed].chunk_by(|a, b| a.1 == b.1);
            let undone: usize = columns.rev().take(1 + restarts / 4).map(<[_]>::len).sum();
            if restarts > if last { LAST_RESTARTS } else { RESTARTS } || undone > spare {
                return Ok(false);
            }
            spare -= undone;
            self.graph.truncate(placed + 1 - undone);
        }
        Ok(true)
    }

    fn add(&mut self, row: usize, column: usize, aim: usize) -> bool {
        let Self { graph, cost, lift, random, .. } = self;
        let (lift, placed) = (*lift, graph.circulants().len());
        // An edge to a check at distance d closes a cycle of length d + 1, and d is odd.
        let too_near = u32::try_from(aim - 3).unwrap_or(UNREACHED - 1);
        let costs = cost.of_paths(graph.circulants(), row, column, None);
        let distances = &graph.search(column, too_near, None)[row * lift..][..lift];
        let mut ranked: Vec<(f64, usize, usize)> = (0..lift)
            .filter(|&offset| distances[offset] == UNREACHED)
            .map(|offset| (costs[offset], random.below(u32::MAX as usize), offset))
            .collect();
        ranked.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1, a.2).cmp(&(b.1, b.2))));

        // The copies of an edge close cycles of their own, which only add to its cost.
        let mut finalists: Vec<(f64, Circulant)> = Vec::new();
        for &(least_cost, _, offset) in ranked.iter().take(CANDIDATES) {
            if finalists.len() == FINALISTS || finalists.iter().any(|f| f.0 <= 1.5 * least_cost) {
                break;
            }
            let circulant = Circulant { row, column, shift: (lift - offset) % lift };
            let check = row * lift + offset;
            graph.push(circulant);
            if graph.search(column, too_near, Some(check))[check] == UNREACHED {
                let costs = cost.of_paths(graph.circulants(), row, column, Some(placed));
                finalists.push((costs[offset], circulant));
            }
            graph.truncate(placed);
        }
        let best = finalists.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, circulant)| graph.push(circulant)).is_some()
    }
}
