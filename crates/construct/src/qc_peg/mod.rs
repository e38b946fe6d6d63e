//! Progressive edge growth by circulants (Li, Kumar). With lift 1 it is plain PEG.
//!
//! The first variable of each block column gets its edges one by one, each to a check of least
//! degree among the farthest. An edge is copied round its circulant, and the copies can close
//! short cycles of their own, so each choice is tested with them in place.
//!
//! The growth aims at a girth. When it is stuck it restarts the block column, then more and more
//! of the columns before it, and at last lowers its aim by 2.

pub(crate) mod graph;

use std::cmp::Reverse;

use ldpc_splice_base::{Observer, Silent, Stage};
use ldpc_splice_matrix::{Circulant, Matrix};

use crate::error::{Result, require, require_positive};
use crate::random::Random;
use graph::{Graph, UNREACHED};

/// The first aim, unless `min_girth` is higher. Edges still go as far as they can.
const FIRST_AIM: usize = 12;
/// The restarts before the aim is lowered, and before the growth gives up at the lowest aim.
const RESTARTS: usize = 48;
const LAST_RESTARTS: usize = 400;
/// After this many restarts, a restart goes back one more block column.
const RESTARTS_A_COLUMN: usize = 6;
/// The checks tried for one edge.
const CANDIDATES: usize = 32;
/// The limit on circulants x (ones + checks): each circulant costs a search of the whole graph.
const MAX_WORK: u64 = 1 << 32;
/// The edges that one aim may follow, from its first restart, before it stops restarting.
const MAX_RESTART_WORK: u64 = 1 << 30;

/// The parameters of a QC-PEG code.
///
/// Every column has the given weight, and the row weights differ by at most 1. A block may get
/// more than one circulant.
///
/// ```
/// let code = ldpc_splice_construct::QcPeg::new(6, 12, 32, 3).min_girth(8).build(1)?;
/// assert_eq!((code.n(), code.edges()), (384, 3 * 384));
/// # Ok::<(), ldpc_splice_construct::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QcPeg {
    rows: usize,
    columns: usize,
    lift: usize,
    column_weight: usize,
    min_girth: usize,
}

impl QcPeg {
    /// A code of `rows` x `columns` blocks, with as large a girth as the growth reaches.
    pub fn new(rows: usize, columns: usize, lift: usize, column_weight: usize) -> Self {
        Self { rows, columns, lift, column_weight, min_girth: 4 }
    }

    /// Tries harder for this girth, and fails sooner than settle for less.
    #[must_use]
    pub fn min_girth(self, min_girth: usize) -> Self {
        Self { min_girth, ..self }
    }

    /// [`Self::grow`] without an observer.
    pub fn build(&self, seed: u64) -> Result<Matrix> {
        self.grow(seed, &Silent)
    }

    /// Grows the code, breaking ties by the seed, as the observer's stage `edge growth`.
    pub fn grow(&self, seed: u64, observer: &dyn Observer) -> Result<Matrix> {
        self.check()?;
        let stage = Stage::begin(observer, "edge growth");
        let mut graph = Graph::new(self.rows, self.columns, self.lift);
        let mut random = Random::new(seed);
        let mut aim = self.min_girth.max(FIRST_AIM);
        while !self.reach_girth(&mut graph, aim, &mut random, &stage)? {
            require!(
                aim > self.min_girth,
                "min_girth",
                "the edge growth found no code of girth {aim} with regular rows; \
                 try a larger lift, a lower `min_girth` or another seed"
            );
            aim -= 2;
        }
        Ok(Matrix::new(self.rows, self.columns, self.lift, graph.circulants().iter().copied())?)
    }

    fn check(&self) -> Result<()> {
        let Self { rows, columns, lift, column_weight, min_girth } = *self;
        require_positive(&[
            ("rows", rows),
            ("columns", columns),
            ("lift", lift),
            ("column_weight", column_weight),
        ])?;
        let circulants = columns.saturating_mul(column_weight);
        Matrix::check_size(rows, columns, lift, circulants)?;
        let checks = rows * lift;
        require!(
            column_weight <= checks,
            "column_weight",
            "the column weight is {column_weight}, but there are only {checks} checks"
        );
        require!(
            min_girth >= 4 && min_girth % 2 == 0,
            "min_girth",
            "a girth is even and at least 4, but `min_girth` is {min_girth}"
        );
        let work = circulants as u64 * (circulants * lift + checks) as u64;
        require!(
            work <= MAX_WORK,
            "columns",
            "the code is too large for edge growth: circulants x (ones + checks) is {work}, \
             but the limit is {MAX_WORK}; use fewer blocks and a larger lift"
        );
        Ok(())
    }

    /// Adds the remaining block columns without a cycle shorter than `aim`, or as many as it can.
    fn reach_girth(
        &self,
        graph: &mut Graph,
        aim: usize,
        random: &mut Random,
        stage: &Stage,
    ) -> Result<bool> {
        let allowed = if aim == self.min_girth { LAST_RESTARTS } else { RESTARTS };
        let (mut restarts, mut work_limit) = (0, None);
        while graph.circulants().len() < self.columns * self.column_weight {
            let column = graph.circulants().len() / self.column_weight;
            if self.add_circulant(graph, column, aim, random, stage)? {
                continue;
            }
            let back = restarts / RESTARTS_A_COLUMN;
            graph.truncate(column.saturating_sub(back) * self.column_weight);
            restarts += 1;
            if restarts > allowed
                || graph.work > *work_limit.get_or_insert(graph.work + MAX_RESTART_WORK)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn add_circulant(
        &self,
        graph: &mut Graph,
        column: usize,
        aim: usize,
        random: &mut Random,
        stage: &Stage,
    ) -> Result<bool> {
        // An edge to a check at distance d closes a cycle of length d + 1, and d is odd.
        let too_near = u32::try_from(aim - 3).unwrap_or(UNREACHED - 1);
        let count = graph.circulants().len();
        let share = column as f64 / self.columns as f64;
        let report = || stage.report(Some(share), &format_args!("aiming at girth {aim}"));
        report()?;
        for check in self.candidates(graph, column, too_near, random) {
            let (row, offset) = (check / self.lift, check % self.lift);
            graph.push(Circulant { row, column, shift: (self.lift - offset) % self.lift });
            if self.lift == 1 || graph.search(column, too_near, Some(check))[check] == UNREACHED {
                return Ok(true);
            }
            graph.truncate(count);
            report()?;
        }
        Ok(false)
    }

    /// The best checks whose rows have room: the farthest first, then those of least degree.
    fn candidates(
        &self,
        graph: &mut Graph,
        column: usize,
        too_near: u32,
        random: &mut Random,
    ) -> Vec<usize> {
        let weights: Vec<usize> = (0..self.rows).map(|row| graph.row_weight(row)).collect();
        let total = self.columns * self.column_weight;
        let (share, spare) = (total / self.rows, total % self.rows);
        let heavy = weights.iter().filter(|&&weight| weight > share).count();
        let limit = share + usize::from(heavy < spare);

        let blocks = graph.search(column, UNREACHED, None).chunks(self.lift).enumerate();
        let mut ranked = Vec::new();
        for (row, distances) in blocks.filter(|&(row, _)| weights[row] < limit) {
            for (offset, &distance) in distances.iter().enumerate().filter(|&(_, &d)| d > too_near)
            {
                let tie_break = random.below(u32::MAX as usize);
                ranked.push((Reverse(distance), weights[row], tie_break, row * self.lift + offset));
            }
        }
        if ranked.len() > CANDIDATES {
            ranked.select_nth_unstable(CANDIDATES);
            ranked.truncate(CANDIDATES);
        }
        ranked.sort_unstable();
        ranked.into_iter().map(|(.., check)| check).collect()
    }
}
