//! The working matrix: H as a decoder iterates on it, and the way between its columns and H's.

mod accumulator;
mod unsent;

use ldpc_splice_base::bits::{insert, low_bits, set_bits};
use ldpc_splice_matrix::{Circulant, Matrix};

pub(crate) use unsent::{DroppedRow, Edge};

/// The least lift whose blocks fill a vector of every arithmetic on every CPU.
pub(crate) const WIDE_LIFT: usize = 64;

#[derive(Debug)]
pub(crate) struct Working {
    /// H as circulants, with the dropped rows empty and without the columns that they fill.
    pub(crate) matrix: Matrix,
    /// Whether the last edge of the first check is not in H, and so must carry nothing.
    pub(crate) has_gap: bool,
    /// In the order of filling. Their block columns are numbered on from those of `matrix`.
    pub(crate) dropped: Vec<DroppedRow>,
    /// For each block column, the filled ones too, its columns in H.
    columns: Vec<Columns>,
    /// Whether every bit has the number of its column in H.
    in_order: bool,
}

/// Lane `i` of a block column is column `first + step * i` of H.
#[derive(Clone, Copy, Debug)]
struct Columns {
    first: usize,
    step: usize,
}

impl Working {
    /// Unless it `keeps_row_order`, this looks for circulants in an accumulator code too.
    pub(crate) fn new(matrix: &Matrix, punctured: &[usize], keeps_row_order: bool) -> Self {
        let whole = matrix.with_largest_lift();
        match (!keeps_row_order).then(|| accumulator::with_circulants(&whole)).flatten() {
            Some(matrix) => Self::of_accumulator(matrix),
            None => Self::without_unsent_parity(&whole, punctured),
        }
    }

    fn of_accumulator(matrix: Matrix) -> Self {
        let (lift, rows, k) = (matrix.lift(), matrix.block_rows(), matrix.n() - matrix.m());
        let message = (0..k).step_by(lift).map(|first| Columns { first, step: 1 });
        let parity = (k..k + rows).map(|first| Columns { first, step: rows });
        let columns = message.chain(parity).collect();
        Self { matrix, has_gap: true, dropped: Vec::new(), columns, in_order: rows == 1 }
    }

    fn without_unsent_parity(whole: &Matrix, punctured: &[usize]) -> Self {
        let lift = whole.lift();
        let pivots = unsent::pivots(whole, punctured);
        let (mut is_dropped, mut is_filled) =
            (vec![false; whole.block_rows()], vec![false; whole.block_columns()]);
        pivots.iter().for_each(|c| (is_dropped[c.row], is_filled[c.column]) = (true, true));
        let mut order: Vec<usize> = (0..whole.block_columns()).collect();
        order.sort_by_key(|&column| is_filled[column]);
        let mut numbers = vec![0; order.len()];
        order.iter().enumerate().for_each(|(number, &column)| numbers[column] = number);

        let dropped = pivots.iter().rev().map(|&pivot| DroppedRow::new(whole, pivot, &numbers));
        let dropped: Vec<DroppedRow> = dropped.collect();
        let kept = whole.circulants().iter().filter(|c| !is_dropped[c.row]);
        let kept = kept.map(|&c| Circulant { column: numbers[c.column], ..c });
        let matrix = Matrix::new(whole.block_rows(), order.len() - pivots.len(), lift, kept)
            .expect("a code sends some column, and a part of a matrix is within the limits");
        let columns =
            order.iter().map(|column| Columns { first: column * lift, step: 1 }).collect();
        Self { matrix, has_gap: false, dropped, columns, in_order: order.is_sorted() }
    }

    /// The columns of H.
    pub(crate) fn n(&self) -> usize {
        self.columns.len() * self.matrix.lift()
    }

    pub(crate) fn is_in_order(&self) -> bool {
        self.in_order
    }

    /// The column of H that holds this bit.
    #[inline]
    pub(crate) fn column(&self, bit: usize) -> usize {
        if self.in_order {
            return bit;
        }
        let Columns { first, step } = self.columns[bit / self.matrix.lift()];
        first + step * (bit % self.matrix.lift())
    }

    /// Picks the values of the working matrix from those of H's columns.
    pub(crate) fn gather(&self, of_columns: &[f32], values: &mut [f32]) {
        let blocks = values[..self.matrix.n()].chunks_mut(self.matrix.lift());
        for (block, &Columns { first, step }) in blocks.zip(&self.columns) {
            match step {
                1 => block.copy_from_slice(&of_columns[first..][..block.len()]),
                _ => (0..).zip(block).for_each(|(i, value)| *value = of_columns[first + step * i]),
            }
        }
    }

    /// Puts a packed word into H's order.
    pub(crate) fn scatter(&self, bits: &[u64], of_columns: &mut [u64]) {
        let lift = self.matrix.lift();
        of_columns.fill(0);
        for (block, &Columns { first, step }) in self.columns.iter().enumerate() {
            for lane in (0..lift).step_by(64) {
                let (from, to) = (block * lift + lane, first + step * lane);
                let next = u128::from(bits.get(from / 64 + 1).copied().unwrap_or(0));
                let word = ((next << 64 | u128::from(bits[from / 64])) >> (from % 64)) as u64;
                let word = word & low_bits((lift - lane).min(64) as u32);
                match step {
                    1 => insert(of_columns, to, word),
                    _ => set_bits(word).map(|i| to + step * i).for_each(|column| {
                        of_columns[column / 64] |= 1 << (column % 64);
                    }),
                }
            }
        }
    }

    /// For each circulant, its rank among those of its block column. That is their order in the
    /// matrix, except that the one with the gap comes last, where it changes no rounding.
    pub(crate) fn ranks(&self) -> Vec<u32> {
        let circulants = self.matrix.circulants();
        let gap = self.has_gap.then(|| self.matrix.block_row(0).len() - 1);
        let (mut seen, mut ranks) = (vec![0; self.columns.len()], vec![0; circulants.len()]);
        for index in (0..circulants.len()).filter(|&index| Some(index) != gap).chain(gap) {
            ranks[index] = seen[circulants[index].column];
            seen[circulants[index].column] += 1;
        }
        ranks
    }

    /// Each check's variables, with each edge's rank among its variable's edges. This order of the
    /// edges is the one that every decoder follows.
    pub(crate) fn ranked_rows(&self) -> impl Iterator<Item = Vec<(usize, u32)>> {
        let (matrix, ranks, mut first) = (&self.matrix, self.ranks(), 0);
        (0..matrix.m()).map(move |check| {
            let edges = matrix.row(check).zip(ranks[first..].iter().copied());
            let weight = edges.len();
            first += if (check + 1) % matrix.lift() == 0 { weight } else { 0 };
            edges.take(weight - usize::from(self.has_gap && check == 0)).collect()
        })
    }

    /// Each dropped check, in the order of filling: the column of H that it fills, and its others.
    pub(crate) fn dropped_checks(
        &self,
    ) -> impl Iterator<Item = (usize, impl Iterator<Item = usize> + Clone)> {
        let lift = self.matrix.lift();
        self.dropped.iter().flat_map(move |row| {
            (0..lift).map(move |lane| {
                let column = move |to: u32, shift: u32| {
                    self.column(to as usize * lift + (lane + shift as usize) % lift)
                };
                (column(row.filled, 0), row.others.iter().map(move |e| column(e.to, e.shift)))
            })
        })
    }
}
