//! A protograph as a pattern of zero blocks, and what that tells of every code that has it.

use ldpc_splice_analyze::Ensemble;
use ldpc_splice_construct::exponents;

use super::Protograph;
use crate::Design;
use crate::random::Random;

/// The sigma that stands in for a missing threshold: very bad, but annealing can leave it.
const NO_THRESHOLD: f64 = 0.05;

impl Protograph {
    /// This protograph with at least so many edges in each block.
    pub(crate) fn filled(mut self, least: usize) -> Self {
        self.0.iter_mut().flatten().for_each(|count| *count = least.max(*count));
        self
    }

    /// The number of violated constraints: rows and columns have at least 2 edges, columns at most
    /// `max_weight`, and those of weight 2 are few and form no cycle, which would lift to
    /// low-weight codewords.
    pub(crate) fn faults(&self, most_of_weight_2: usize, max_weight: usize) -> usize {
        let mut links = Vec::new();
        let mut faults: usize =
            self.0.iter().map(|row| 2usize.saturating_sub(row.iter().sum())).sum();
        for column in self.columns() {
            let ends: Vec<usize> = self.ends(column).collect();
            match ends[..] {
                [] | [_] => faults += 4 - ends.len(),
                [one, other] => links.push([one, other]),
                _ => faults += ends.len().saturating_sub(max_weight),
            }
        }
        faults + self.cycles_among(&links) + links.len().saturating_sub(most_of_weight_2)
    }

    /// How far the weights of the rows stray beyond 1 from their mean.
    pub(crate) fn imbalance(&self) -> usize {
        let weights = self.0.iter().map(|row| row.iter().sum::<usize>());
        let (rows, total) = (self.0.len(), weights.clone().sum());
        weights.map(|weight| (weight * rows).abs_diff(total).saturating_sub(rows)).sum()
    }

    /// The threshold as sigma.
    pub(crate) fn threshold(&self) -> f64 {
        let lift = self.0.iter().flatten().fold(2, |lift, &count| count.max(lift));
        let matrix = exponents(&self.shifts(), lift).ok();
        let ensemble = matrix.and_then(|matrix| Ensemble::new(&matrix, &[], &[]).ok());
        let threshold = ensemble.and_then(|ensemble| ensemble.threshold_for_ranking());
        threshold.map_or(NO_THRESHOLD, |threshold| threshold.sigma)
    }

    /// The row of each circulant of a column.
    fn ends(&self, column: usize) -> impl Iterator<Item = usize> {
        let rows = self.0.iter().enumerate();
        rows.flat_map(move |(row, counts)| std::iter::repeat_n(row, counts[column]))
    }

    /// This pattern with one to four blocks emptied, or filled as in `full`. The blocks are corners
    /// of a rectangle, so that many steps keep the weights of the columns, or of the rows, or both.
    pub(crate) fn neighbour(&self, full: &Self, random: &mut Random) -> Self {
        let (rows, columns) = (self.0.len(), self.0[0].len());
        let (row, column) = (random.below(rows), random.below(columns));
        let is_unlike = |i: usize, j: usize| (self.0[i][j] == 0) != (self.0[row][column] == 0);
        let other_row = random.order(rows).into_iter().find(|&i| is_unlike(i, column));
        let other_column = random.order(columns).into_iter().find(|&j| is_unlike(row, j));
        let others = match (random.below(4), other_row, other_column) {
            (1, Some(i), _) => vec![(i, column)],
            (2, _, Some(j)) => vec![(row, j)],
            (3, Some(i), Some(j)) => vec![(i, column), (row, j), (i, j)],
            _ => Vec::new(),
        };
        let mut next = self.clone();
        for (i, j) in others.into_iter().chain([(row, column)]) {
            next.0[i][j] = full.0[i][j] - next.0[i][j];
        }
        next
    }

    /// Gives a design this pattern; a new block gets the shift 0. Where all blocks of the design are
    /// alike, the rows and columns are shuffled, which keeps the threshold and changes the code.
    pub(crate) fn apply(&self, design: &mut Design, random: &mut Random) {
        let (rows, columns) = (design.rows(), design.columns());
        let (rows, columns) = if design.shifts.iter().flatten().all(|block| block.len() == 1) {
            (random.order(rows), random.order(columns))
        } else {
            ((0..rows).collect(), (0..columns).collect())
        };
        for (blocks, &row) in design.shifts.iter_mut().zip(&rows) {
            for (block, &column) in blocks.iter_mut().zip(&columns) {
                block.resize(self.0[row][column], 0);
            }
        }
    }
}
