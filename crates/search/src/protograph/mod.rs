//! Protographs with punctured columns, parity columns of weight 1 and parallel edges.
//!
//! A column of weight 1 is a *leaf*, and its check an *outer* row. The other rows are the *core*,
//! a code of high rate that the outer rows extend, as in 5G NR and in the codes of Chen, Vakilinia,
//! Divsalar and Wesel (2015, "Protograph-based Raptor-like LDPC codes").

mod anneal;
mod shape;
mod spectrum;
mod zeros;

pub(crate) use anneal::{Loss, pool};
pub(crate) use shape::{DEFAULT_ORDER, Shape};

use ldpc_splice_base::Silent;
use ldpc_splice_matrix::Matrix;

use crate::Design;
use crate::design::cyclic_square;
use crate::minors::lightest_forced;
use crate::random::Random;
use crate::rate_matching::RateMatching;

/// The most edges that a step puts into one block. Three would close cycles of length 6.
const MAX_PARALLEL: usize = 2;
/// The fewest edges of a row.
const MIN_ROW_WEIGHT: usize = 3;

/// The number of edges in each block.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Protograph(pub(crate) Vec<Vec<usize>>);

impl Protograph {
    pub(crate) fn of(design: &Design) -> Self {
        Self(design.shifts.iter().map(|row| row.iter().map(Vec::len).collect()).collect())
    }

    /// A design of this protograph with the cyclic square. Its shifts and labels are yet to be chosen.
    pub(crate) fn design(&self, lift: usize, order: usize, rate_matching: RateMatching) -> Design {
        let labels = vec![vec![0; self.columns().len()]; self.0.len()];
        Design { lift, shifts: self.shifts(), labels, square: cyclic_square(order), rate_matching }
    }

    /// The shifts 0, 1, ... for the edges of each block.
    fn shifts(&self) -> Vec<Vec<Vec<usize>>> {
        let blocks = |row: &Vec<usize>| row.iter().map(|&count| (0..count).collect()).collect();
        self.0.iter().map(blocks).collect()
    }

    fn columns(&self) -> std::ops::Range<usize> {
        0..self.0[0].len()
    }

    fn weight(&self, column: usize) -> usize {
        self.0.iter().map(|row| row[column]).sum()
    }

    /// How many of these links between two rows close a cycle with those before them.
    fn cycles_among(&self, links: &[[usize; 2]]) -> usize {
        let mut parts: Vec<usize> = (0..self.0.len()).collect();
        let closes_cycle = |link: &&[usize; 2]| {
            let [one, other] = link.map(|row| parts[row]);
            parts.iter_mut().filter(|part| **part == one).for_each(|part| *part = other);
            one == other
        };
        links.iter().filter(closes_cycle).count()
    }

    fn edges(&self) -> usize {
        self.0.iter().flatten().sum()
    }

    /// The redundant rows that a lift has at least: those of the counts mod 2.
    fn redundant_rows(&self) -> usize {
        let rows = self.0.iter().enumerate();
        let odd = rows
            .flat_map(|(i, row)| self.columns().filter(|&j| row[j] % 2 == 1).map(move |j| (i, j)));
        let matrix = Matrix::from_ones(self.0.len(), self.columns().len(), odd).ok();
        self.0.len() - matrix.and_then(|matrix| matrix.find_rank(&Silent).ok()).unwrap_or(0)
    }
}

/// Which rows are the core, and which columns are leaves. No step of annealing changes that.
pub(crate) struct Core {
    /// The columns that are no leaves.
    inner: Vec<usize>,
    rows: Vec<usize>,
}

impl Core {
    fn of(protograph: &Protograph) -> Self {
        let (leaves, inner): (Vec<_>, _) =
            protograph.columns().partition(|&j| protograph.weight(j) == 1);
        let is_core = |&row: &usize| leaves.iter().all(|&leaf| protograph.0[row][leaf] == 0);
        Self { inner, rows: (0..protograph.0.len()).filter(is_core).collect() }
    }

    /// The number of violated constraints: on the weights of rows and columns, and on the core.
    /// Each inner column needs two edges in the core. Those with just two, and a weight of at most
    /// 3, must form no cycle there, which would lift to low-weight codewords.
    fn faults(&self, protograph: &Protograph, max_weight: usize) -> usize {
        let (rows, mut links) = (&protograph.0, Vec::new());
        let missing = |row: &Vec<usize>| MIN_ROW_WEIGHT.saturating_sub(row.iter().sum());
        let mut faults: usize = rows.iter().map(missing).sum();
        for &column in &self.inner {
            let weight = protograph.weight(column);
            let mut ends = self.rows.iter().flat_map(|&i| std::iter::repeat_n(i, rows[i][column]));
            faults += weight.saturating_sub(max_weight);
            match [ends.next(), ends.next(), ends.next()] {
                [None, ..] => faults += 2,
                [_, None, _] => faults += 1,
                [Some(one), Some(other), None] if weight <= 3 => links.push([one, other]),
                _ => {}
            }
        }
        faults + protograph.cycles_among(&links)
    }

    /// The protograph with an edge added, removed or moved, or with two that trade their ends.
    fn neighbour(&self, protograph: &Protograph, random: &mut Random) -> Option<Protograph> {
        let mut next = protograph.0.clone();
        let mut draw = |needs_edge: bool| {
            let cell = || (random.below(next.len()), self.inner[random.below(self.inner.len())]);
            std::iter::repeat_with(cell).take(100).find(|&(i, j)| !needs_edge || next[i][j] > 0)
        };
        let ((i, j), (k, l), (row, column)) = (draw(true)?, draw(true)?, draw(false)?);
        let (removed, added): (&[_], &[_]) = match random.below(6) {
            0 => (&[], &[(row, column)]),
            1 => (&[(i, j)], &[]),
            2 => (&[(i, j)], &[(row, j)]),
            3 => (&[(i, j)], &[(i, column)]),
            4 => (&[(i, j)], &[(row, column)]),
            _ => (&[(i, j), (k, l)], &[(i, l), (k, j)]),
        };
        for &(i, j) in removed {
            next[i][j] = next[i][j].checked_sub(1)?;
        }
        added.iter().for_each(|&(i, j)| next[i][j] += 1);
        let fits = added.iter().all(|&(i, j)| next[i][j] <= MAX_PARALLEL);
        (fits && next != protograph.0).then_some(Protograph(next))
    }

    /// The fewest bits sent of a codeword that the core's minors force. Each of its ones brings its
    /// own `copies`, and a leaf in each outer row.
    fn lightest_forced(&self, protograph: &Protograph, copies: &[f64]) -> u64 {
        let of_inner = |row: &Vec<usize>| self.inner.iter().map(|&j| row[j]).collect();
        let core: Vec<Vec<usize>> = self.rows.iter().map(|&i| of_inner(&protograph.0[i])).collect();
        let price = |(at, &column): (usize, &usize)| {
            let outer = protograph.weight(column) - core.iter().map(|row| row[at]).sum::<usize>();
            outer as u64 + copies[column].round() as u64
        };
        lightest_forced(&core, &self.inner.iter().enumerate().map(price).collect::<Vec<_>>())
    }
}
