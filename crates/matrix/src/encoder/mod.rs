//! Rank, information set and systematic encoding, for any H.

mod batch;
mod bits;
mod elimination;
mod lists;
mod triangle;

use std::ops::BitXor;

use ldpc_splice_base::{Observer, Stage};

use crate::code_error::sorted_columns;
use crate::{CodeError, MAX_DENSE_CHECKS, Matrix, TannerGraph};
use bits::Bits;
use elimination::Elimination;
use lists::Lists;

impl Matrix {
    /// The rank over GF(2), as the observer's stage `rank`. H may be too dense for that: see
    /// [`MAX_DENSE_CHECKS`].
    pub fn find_rank(&self, observer: &dyn Observer) -> Result<usize, CodeError> {
        self.rank_in(&Stage::begin(observer, "rank"))
    }

    fn rank_in(&self, stage: &Stage) -> Result<usize, CodeError> {
        let columns: Vec<u32> = (0..self.n() as u32).collect();
        Ok(Elimination::new(&TannerGraph::new(self), &columns, stage)?.rank())
    }
}

/// A systematic encoder.
///
/// The message goes into the first k unshortened columns if those can carry it. Otherwise the
/// parity bits are chosen among the unshortened columns as follows, and the message gets the rest.
///
/// 1. All checks start open. Of the columns with an open check, take the one with the fewest (the
///    last of equals) and close its checks. Repeat until no column has an open check.
/// 2. From the last column to the first, take each that is no sum of those taken so far.
///
/// The set depends on H alone, not on its lift or on the order of its rows, and will not change.
#[derive(Clone, Debug)]
pub struct Encoder {
    n: usize,
    information_set: Vec<usize>,
    /// The checks of the triangle in the order of solving, each with its parity bit first.
    triangle: Lists,
    gap: Lists,
    dense_columns: Vec<u32>,
    /// Maps the gap's syndrome to the bits of the dense columns.
    inverse: Bits,
}

impl Encoder {
    /// Prepares the encoder of the codewords that are 0 in the `shortened` columns, as the
    /// observer's stage `rank`.
    pub fn prepare(
        matrix: &Matrix,
        shortened: &[usize],
        observer: &dyn Observer,
    ) -> Result<Self, CodeError> {
        Self::with_message_first(matrix, shortened, 0, observer)
    }

    /// Applies the rule to the columns from `leading` on, if they have the whole rank.
    pub(crate) fn with_message_first(
        matrix: &Matrix,
        shortened: &[usize],
        leading: usize,
        observer: &dyn Observer,
    ) -> Result<Self, CodeError> {
        let stage = Stage::begin(observer, "rank");
        let shortened = sorted_columns(shortened, "shortened", matrix.n())?;
        let graph = TannerGraph::new(matrix);
        let unshortened = (0..matrix.n()).filter(|j| shortened.binary_search(j).is_err());
        let columns: Vec<u32> = unshortened.map(|j| j as u32).collect();
        let Elimination { triangle, dense_columns, sums } = {
            let greedy = Elimination::new(&graph, &columns, &stage)?;
            let later = &columns[columns.partition_point(|&j| (j as usize) < leading)..];
            let placed = (leading > 0).then(|| Elimination::new(&graph, later, &stage));
            match placed.transpose()?.filter(|placed| placed.rank() == greedy.rank()) {
                Some(placed) => placed,
                None => prefer_last_columns(matrix, &graph, &columns, greedy, &stage)?,
            }
        };

        let mut is_parity = vec![false; matrix.n()];
        dense_columns.iter().for_each(|&column| is_parity[column as usize] = true);
        let (mut solved, mut gap) = (Lists::default(), Lists::default());
        for pivot in triangle.pivots.iter().rev() {
            is_parity[pivot.column as usize] = true;
            let variables = graph.variables_of(pivot.check as usize).iter();
            let others = variables.filter(|&&column| column != pivot.column);
            solved.push(std::iter::once(&pivot.column).chain(others));
        }
        for &check in &triangle.gap {
            gap.push(graph.variables_of(check as usize).iter());
        }
        let information_set =
            columns.iter().map(|&j| j as usize).filter(|&j| !is_parity[j]).collect();
        let n = matrix.n();
        Ok(Self { n, information_set, triangle: solved, gap, dense_columns, inverse: sums })
    }

    /// The number of message bits.
    pub fn k(&self) -> usize {
        self.information_set.len()
    }

    /// The columns that hold the message, rising.
    pub fn information_set(&self) -> &[usize] {
        &self.information_set
    }

    /// Writes the codeword of a message, one byte of 0 or 1 for each bit, without allocating.
    ///
    /// Like `copy_from_slice`, this panics unless the lengths are k and n.
    pub fn encode(&self, message: &[u8], codeword: &mut [u8]) {
        assert_eq!((message.len(), codeword.len()), (self.k(), self.n), "lengths must be (k, n)");
        codeword.fill(0);
        for (&column, &bit) in self.information_set.iter().zip(message) {
            codeword[column] = bit & 1;
        }
        self.solve_triangle(codeword);
        if self.dense_columns.is_empty() {
            return;
        }
        let mut syndrome = [0u64; MAX_DENSE_CHECKS / 64];
        for (index, check) in self.gap.iter().enumerate() {
            syndrome[index / 64] |= u64::from(parity(check, codeword)) << (index % 64);
        }
        for (row, &column) in self.dense_columns.iter().enumerate() {
            let terms = self.inverse.row(row).iter().zip(&syndrome);
            let sum = terms.fold(0, |sum, (a, b)| sum ^ (a & b));
            codeword[column as usize] = (sum.count_ones() & 1) as u8;
        }
        self.solve_triangle(codeword);
    }

    fn solve_triangle<T: Copy + Default + BitXor<Output = T>>(&self, word: &mut [T]) {
        for check in self.triangle.iter() {
            word[check[0] as usize] = parity(&check[1..], word);
        }
    }
}

/// The basis made of the last columns, if they are one; else the `greedy` one.
fn prefer_last_columns(
    matrix: &Matrix,
    graph: &TannerGraph,
    columns: &[u32],
    greedy: Elimination,
    stage: &Stage,
) -> Result<Elimination, CodeError> {
    let (first, last) = columns.split_at(columns.len() - greedy.rank());
    let mut met = vec![false; graph.m()];
    let checks_of = |&column: &u32| graph.checks_of(column as usize);
    last.iter().flat_map(checks_of).for_each(|&check| met[check as usize] = true);
    // A basis meets every check that any column meets: this spares most random codes the attempt.
    let possible = first.iter().flat_map(checks_of).all(|&check| met[check as usize]);
    if !possible
        || has_dependent_blocks(matrix, last, stage)
        || greedy.outside_basis(graph, last).is_empty()
    {
        return Ok(greedy);
    }
    let trailing = Elimination::new(graph, last, stage)?;
    Ok(if trailing.rank() == last.len() { trailing } else { greedy })
}

/// Whether some whole block columns among `columns` add up to zero, as in most regular arrays.
///
/// The columns of a circulant add up to all ones, so the array of blocks, taken mod 2, decides this.
fn has_dependent_blocks(matrix: &Matrix, columns: &[u32], stage: &Stage) -> bool {
    let lift = matrix.lift();
    if lift == 1 {
        return false;
    }
    let block_of = |column: &u32| *column as usize / lift;
    let runs = columns.chunk_by(|a, b| block_of(a) == block_of(b));
    let whole: Vec<usize> =
        runs.filter(|run| run.len() == lift).map(|run| block_of(&run[0])).collect();
    let sums = matrix.circulants().chunk_by(|a, b| (a.row, a.column) == (b.row, b.column));
    let odd = sums.filter(|sum| sum.len() % 2 == 1).map(|sum| sum[0]);
    let ones = odd.filter_map(|block| Some((block.row, whole.binary_search(&block.column).ok()?)));
    let base = Matrix::from_ones(matrix.block_rows(), whole.len(), ones);
    base.is_ok_and(|base| base.rank_in(stage).is_ok_and(|rank| rank < whole.len()))
}

fn parity<T: Copy + Default + BitXor<Output = T>>(columns: &[u32], word: &[T]) -> T {
    columns.iter().fold(T::default(), |sum, &column| sum ^ word[column as usize])
}
