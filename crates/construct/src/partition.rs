//! Partitions of a base's cells. Label k on a cell means that the paper's M_k is 1 there.

use ldpc_splice_base::random::GOLDEN_GAMMA;
use ldpc_splice_matrix::Matrix;

use crate::error::{Result, require};
use crate::grid;

/// A label for each cell of an m x n array of blocks.
#[derive(Clone, Debug)]
pub struct Partition {
    rows: usize,
    columns: usize,
    rule: Rule,
}

/// The named rules store no table, since a base of lift 1 can have 10^12 cells.
#[derive(Clone, Debug)]
enum Rule {
    Diagonal,
    Triangle,
    Hamming,
    Table { what: &'static str, labels: Vec<usize> },
}

impl Partition {
    /// The paper's D partition: label 1 where j mod m = i, and 0 elsewhere.
    pub fn diagonal(rows: usize, columns: usize) -> Self {
        Self { rows, columns, rule: Rule::Diagonal }
    }

    /// The paper's T partition: label 1 where j mod m > i, and 0 elsewhere.
    pub fn triangle(rows: usize, columns: usize) -> Self {
        Self { rows, columns, rule: Rule::Triangle }
    }

    /// A Hamming-like partition of any size: a mask whose columns are as distinct as possible.
    ///
    /// Up to 2^(m - 1) columns differ pairwise in two rows or more, as those of an extended
    /// Hamming code's H do. Up to 2^m are distinct, and further ones repeat them in turn.
    pub fn hamming(rows: usize, columns: usize) -> Self {
        Self { rows, columns, rule: Rule::Hamming }
    }

    /// The partition with this M0: label 0 where the mask is true, and 1 elsewhere.
    pub fn from_mask(mask: &[impl AsRef<[bool]>]) -> Result<Self> {
        Self::from_table("the mask", mask, |&kept| usize::from(!kept))
    }

    /// Any partition, from its rows of labels.
    pub fn from_labels(labels: &[impl AsRef<[usize]>]) -> Result<Self> {
        Self::from_table("the partition", labels, |&label| label)
    }

    fn from_table<T>(
        what: &'static str,
        table: &[impl AsRef<[T]>],
        label: impl Fn(&T) -> usize,
    ) -> Result<Self> {
        let (rows, columns) = grid::shape("partition", what, table)?;
        let labels = table.iter().flat_map(AsRef::as_ref).map(label).collect();
        Ok(Self { rows, columns, rule: Rule::Table { what, labels } })
    }

    /// The label of a cell, or `None` outside the array.
    pub fn get(&self, row: usize, column: usize) -> Option<usize> {
        (row < self.rows && column < self.columns).then(|| self.label(row, column))
    }

    pub(crate) fn label(&self, row: usize, column: usize) -> usize {
        match &self.rule {
            Rule::Diagonal => usize::from(column % self.rows == row),
            Rule::Triangle => usize::from(column % self.rows > row),
            Rule::Hamming => usize::from(!self.hamming_mask(row, column)),
            Rule::Table { labels, .. } => labels[row * self.columns + column],
        }
    }

    /// Each column is a word of a systematic code. Its first b rows count the columns from 1, the
    /// next makes their weight odd (or even, once the odd words are used up), and each further row
    /// is another parity of the count, so that a tall mask is still half ones.
    fn hamming_mask(&self, row: usize, column: usize) -> bool {
        let needed = usize::BITS - (self.columns - 1).leading_zeros();
        let bits = (needed.clamp(1, 63) as usize).min(self.rows - 1);
        let (column, ones) = (column as u64, (1u64 << bits) - 1);
        let parity = |taps: u64| ((column + 1) & taps).count_ones() % 2 == 1;
        match row.cmp(&bits) {
            std::cmp::Ordering::Less => parity(1 << row),
            std::cmp::Ordering::Equal => parity(ones) == (column >> bits & 1 == 1),
            std::cmp::Ordering::Greater => {
                parity(((row as u64).wrapping_mul(GOLDEN_GAMMA) >> 32) % ones + 1)
            }
        }
    }

    pub(crate) fn largest_label(&self) -> usize {
        match &self.rule {
            Rule::Table { labels, .. } => labels.iter().copied().max().unwrap_or(0),
            _ => usize::from(self.first_row_reaching(1).is_some()),
        }
    }

    fn first_row_reaching(&self, label: usize) -> Option<usize> {
        (0..self.rows).find(|&row| (0..self.columns).any(|column| self.label(row, column) >= label))
    }

    /// Requires the base's shape, and labels below the order.
    pub(crate) fn check(&self, base: &Matrix, order: usize) -> Result<()> {
        let what = if let Rule::Table { what, .. } = self.rule { what } else { "the partition" };
        grid::require_shape_of(base, "partition", what, (self.rows, self.columns))?;
        let largest = self.largest_label();
        require!(
            largest < order,
            "partition"[self.first_row_reaching(largest).unwrap_or(0)],
            "the partition has the label {largest}, but labels must be below the order, {order}"
        );
        Ok(())
    }
}
