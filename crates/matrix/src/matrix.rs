//! H as an array of `lift` x `lift` blocks, each zero, a circulant or a sum of circulants.

/// The most columns, and the most rows, that a matrix may have.
pub const MAX_NODES: usize = 1 << 22;
/// The most ones that a matrix may have.
pub const MAX_EDGES: usize = 1 << 25;

/// One circulant permutation matrix: row `i` of its block has a one in column `(i + shift) % lift`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Circulant {
    /// The block row.
    pub row: usize,
    /// The block column.
    pub column: usize,
    /// The shift, below the lift.
    pub shift: usize,
}

/// Why a matrix cannot exist.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum MatrixError {
    #[error("a matrix needs at least one row, one column and a lift of 1 or more")]
    Empty,
    #[error("the matrix would have {count} {what}, but the limit is {limit}")]
    TooLarge { what: &'static str, count: u128, limit: usize },
    #[error("block ({row}, {column}) lies outside the matrix")]
    OutOfRange { row: usize, column: usize },
    #[error("block ({row}, {column}) has shift {shift}, but the lift is {lift}")]
    Shift { row: usize, column: usize, shift: usize, lift: usize },
    #[error("block ({row}, {column}) has shift {shift} twice")]
    Repeated { row: usize, column: usize, shift: usize },
}

/// A binary parity-check matrix. With lift 1 it is any sparse matrix.
///
/// Equality compares the arrays of circulants, so one H written with two lifts is unequal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    block_rows: usize,
    block_columns: usize,
    lift: usize,
    circulants: Vec<Circulant>,
    row_starts: Vec<usize>,
}

impl Matrix {
    /// Builds a matrix from its circulants, given in any order.
    pub fn new(
        block_rows: usize,
        block_columns: usize,
        lift: usize,
        circulants: impl IntoIterator<Item = Circulant>,
    ) -> Result<Self, MatrixError> {
        Self::check_size(block_rows, block_columns, lift, 0)?;
        let mut circulants: Vec<Circulant> =
            circulants.into_iter().take(MAX_EDGES / lift + 1).collect();
        Self::check_size(block_rows, block_columns, lift, circulants.len())?;
        circulants.sort_unstable();
        let mut row_starts = vec![0; block_rows + 1];
        for (index, &Circulant { row, column, shift }) in circulants.iter().enumerate() {
            if row >= block_rows || column >= block_columns {
                return Err(MatrixError::OutOfRange { row, column });
            }
            if shift >= lift {
                return Err(MatrixError::Shift { row, column, shift, lift });
            }
            if index > 0 && circulants[index - 1] == circulants[index] {
                return Err(MatrixError::Repeated { row, column, shift });
            }
            row_starts[row + 1] += 1;
        }
        for row in 0..block_rows {
            row_starts[row + 1] += row_starts[row];
        }
        Ok(Self { block_rows, block_columns, lift, circulants, row_starts })
    }

    /// Builds a plain sparse matrix (lift 1) from the `(row, column)` of each one.
    pub fn from_ones(
        rows: usize,
        columns: usize,
        ones: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, MatrixError> {
        let circulants = ones.into_iter().map(|(row, column)| Circulant { row, column, shift: 0 });
        Self::new(rows, columns, 1, circulants)
    }

    /// Tests a shape against the limits, so that a caller can refuse it before allocating.
    pub fn check_size(
        block_rows: usize,
        block_columns: usize,
        lift: usize,
        circulants: usize,
    ) -> Result<(), MatrixError> {
        if block_rows == 0 || block_columns == 0 || lift == 0 {
            return Err(MatrixError::Empty);
        }
        for (what, blocks, limit) in [
            ("columns", block_columns, MAX_NODES),
            ("rows", block_rows, MAX_NODES),
            ("ones", circulants, MAX_EDGES),
        ] {
            let count = blocks as u128 * lift as u128;
            if count > limit as u128 {
                return Err(MatrixError::TooLarge { what, count, limit });
            }
        }
        Ok(())
    }

    /// The side of a block.
    pub fn lift(&self) -> usize {
        self.lift
    }

    /// The rows of the array of blocks.
    pub fn block_rows(&self) -> usize {
        self.block_rows
    }

    /// The columns of the array of blocks.
    pub fn block_columns(&self) -> usize {
        self.block_columns
    }

    /// The columns of H: the length of the code.
    pub fn n(&self) -> usize {
        self.block_columns * self.lift
    }

    /// The rows of H, redundant ones included.
    pub fn m(&self) -> usize {
        self.block_rows * self.lift
    }

    /// The ones of H.
    pub fn edges(&self) -> usize {
        self.circulants.len() * self.lift
    }

    /// Every circulant, ordered by row, column and shift.
    pub fn circulants(&self) -> &[Circulant] {
        &self.circulants
    }

    /// The circulants of one block row, ordered by column and shift; none beyond the last row.
    pub fn block_row(&self, row: usize) -> &[Circulant] {
        if row >= self.block_rows {
            return &[];
        }
        &self.circulants[self.row_starts[row]..self.row_starts[row + 1]]
    }

    /// The columns of the ones in one row of H, in the order of the circulants.
    pub fn row(&self, check: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        let (lift, offset) = (self.lift, check % self.lift);
        let circulants = self.block_row(check / lift).iter();
        circulants.map(move |c| c.column * lift + (offset + c.shift) % lift)
    }

    /// Whether the word, one byte of 0 or 1 for each column, satisfies every check.
    pub fn is_codeword(&self, word: &[u8]) -> bool {
        word.len() == self.n()
            && (0..self.m()).all(|check| self.row(check).fold(0, |sum, j| sum ^ word[j]) == 0)
    }
}
