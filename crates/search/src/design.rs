//! The pieces of a splice, as the tables that a search changes.

use ldpc_splice_base::Silent;
use ldpc_splice_construct::{LatinSquare, Partition, exponents, splice};
use ldpc_splice_matrix::{Code, Matrix};

use crate::error::{Result, refuse};
use crate::random::Random;
use crate::rate_matching::RateMatching;

pub(crate) const MAX_LENGTH: usize = 1 << 17;
pub(crate) const MAX_BLOCKS: usize = 4096;
pub(crate) const MAX_ORDER: usize = 64;
const MAX_ONES: usize = 1 << 21;

/// A base, a partition, a Latin square and the bits that are sent: all that rebuilds a spliced code.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Design {
    pub(crate) lift: usize,
    pub(crate) shifts: Vec<Vec<Vec<usize>>>,
    pub(crate) labels: Vec<Vec<usize>>,
    pub(crate) square: Vec<Vec<usize>>,
    pub(crate) rate_matching: RateMatching,
}

impl Design {
    /// The design of this splice, which may have 2^17 columns, 2^21 ones, an order of 64, and 4096
    /// blocks in its base.
    pub fn new(base: &Matrix, partition: &Partition, square: &LatinSquare) -> Result<Self> {
        let (rows, columns, order) = (base.block_rows(), base.block_columns(), square.order());
        Self::check_blocks(rows, columns)?;
        for (what, count, limit) in [
            ("rows in its Latin square", order, MAX_ORDER),
            ("columns", base.n().saturating_mul(order), MAX_LENGTH),
            ("rows", base.m().saturating_mul(order), MAX_LENGTH),
            ("ones", base.edges().saturating_mul(order), MAX_ONES),
        ] {
            if count > limit {
                let cause = format!("the start has {count} {what}, but a search takes {limit}");
                return refuse("start", cause);
            }
        }
        splice(base, partition, square)?;
        let mut shifts = vec![vec![Vec::new(); columns]; rows];
        base.circulants().iter().for_each(|c| shifts[c.row][c.column].push(c.shift));
        let labels = table(rows, columns, |row, column| partition.get(row, column));
        let (square, rate_matching) = (rows_of(square), RateMatching::default());
        let mut design = Self { lift: base.lift(), shifts, labels, square, rate_matching };
        design.tidy();
        Ok(design)
    }

    /// Any quasi-cyclic code, as a splice of order 1 within the limits of [`Self::new`].
    ///
    /// What tells the decoder nothing is left out: each block column that is shortened, and each
    /// unsent one of weight 1 with its checks.
    pub fn of_code(code: &Code) -> Result<Self> {
        let base = code.matrix().with_largest_lift();
        let (rows, columns) = (base.block_rows(), base.block_columns());
        Self::check_blocks(rows, columns)?;
        let partition = Partition::from_labels(&vec![vec![0; columns]; rows])?;
        let mut design = Self::new(&base, &partition, &LatinSquare::cyclic(1)?)?.sent_as(code)?;
        let is_all =
            |design: &Self, j, copies| design.rate_matching.column(j).iter().all(|&c| c == copies);
        let is_useless = |design: &Self, j| {
            is_all(design, j, None) || is_all(design, j, Some(0)) && design.column_weight(j) == 1
        };
        while let Some(column) = (0..design.columns()).find(|&j| is_useless(&design, j)) {
            if is_all(&design, column, Some(0)) && design.rows() > 1 {
                let row = design.shifts.iter().position(|row| !row[column].is_empty());
                row.into_iter().for_each(|row| _ = design.shifts.remove(row));
            } else if is_all(&design, column, Some(0)) {
                break;
            }
            design.shifts.iter_mut().for_each(|row| _ = row.remove(column));
            design.rate_matching = design.rate_matching.only(|other| other != column);
        }
        design.labels = vec![vec![0; design.columns()]; design.rows()];
        Ok(design)
    }

    /// This design with the punctured, shortened and repeated bits of a code of its length.
    pub fn sent_as(self, code: &Code) -> Result<Self> {
        if code.n() != self.length() {
            let (own, other) = (self.length(), code.n());
            return refuse("start", format!("the splice has {own} columns, but the code {other}"));
        }
        Ok(Self { rate_matching: RateMatching::of_code(code, self.columns(), self.lift), ..self })
    }

    fn check_blocks(rows: usize, columns: usize) -> Result<()> {
        let count = rows.saturating_mul(columns);
        if count <= MAX_BLOCKS {
            return Ok(());
        }
        let cause =
            format!("the start has {count} blocks in its base, but a search takes {MAX_BLOCKS}");
        refuse("start", cause)
    }

    /// A shape for a search that varies the shifts, which are all 0 here.
    ///
    /// The base has 3 to 12 rows and the lowest design rate that gives `k`. Among such bases it has
    /// nearest to 8 rows, if the code is 64 times as long as the base, and else the fewest from 4 up.
    /// The order is the first of 4, 3, 2 and 1 that fits.
    pub fn of_size(length: usize, k: usize) -> Result<Self> {
        if !(1..=MAX_LENGTH).contains(&length) {
            return refuse("length", format!("the length must be from 1 to {MAX_LENGTH}"));
        }
        check_k(k, length)?;
        let widths = (4..=128).filter(|&width| length.is_multiple_of(width) && length >= 4 * width);
        let shapes = widths.flat_map(|width| (3..width.min(13)).map(move |rows| (rows, width)));
        let ranked = shapes.map(|(rows, width)| {
            let copies = length / width;
            let oddness = if copies >= 64 { rows.abs_diff(8) } else { 8 + rows };
            (copies * (width - rows), (rows < 4, oddness), rows, width)
        });
        let Some((_, _, rows, columns)) = ranked.filter(|shape| shape.0 >= k).min() else {
            let cause = format!(
                "no base of 3 to 12 rows and up to 128 columns gives the length {length} with \
                 k = {k}; take a length with more small factors, or give a start"
            );
            return refuse("length", cause);
        };
        let copies = length / columns;
        let order = (2..=4).rev().find(|&order| copies.is_multiple_of(order)).unwrap_or(1);
        let block = |row, column| if (row + column) % rows < 4 { vec![0] } else { Vec::new() };
        Ok(Self {
            lift: copies / order,
            shifts: table(rows, columns, |row, column| Some(block(row, column))),
            labels: vec![vec![0; columns]; rows],
            square: cyclic_square(order),
            rate_matching: RateMatching::default(),
        })
    }

    /// The same base and length as a plain lift, for a search in which the labels stay. With all its
    /// labels equal, a splice of order N would fall into N shorter codes.
    #[must_use]
    pub fn unspliced(self) -> Self {
        let labels = vec![vec![0; self.columns()]; self.rows()];
        Self { lift: self.lift * self.order(), labels, square: vec![vec![0]], ..self }
    }

    /// The size of the circulants.
    pub fn lift(&self) -> usize {
        self.lift
    }

    /// The base: for each row and column, the shifts of the block's circulants.
    pub fn shifts(&self) -> &[Vec<Vec<usize>>] {
        &self.shifts
    }

    /// The partition: a label for each block of the base.
    pub fn labels(&self) -> &[Vec<usize>] {
        &self.labels
    }

    /// The rows of the Latin square.
    pub fn square(&self) -> &[Vec<usize>] {
        &self.square
    }

    /// The length n of the code.
    pub fn length(&self) -> usize {
        self.columns() * self.order() * self.lift
    }

    /// The number of bits that are sent.
    pub fn sent(&self) -> usize {
        self.rate_matching.totals(self.length()).0
    }

    /// Builds the code.
    pub fn code(&self) -> Result<Code> {
        self.code_of(self.matrix()?)
    }

    /// Like [`Self::code`], where H has been built already.
    pub(crate) fn code_of(&self, matrix: Matrix) -> Result<Code> {
        Ok(Code::from_blueprint(self.rate_matching.blueprint(matrix)?, &Silent)?)
    }

    /// k without any redundant row.
    pub(crate) fn design_k(&self) -> usize {
        self.length().saturating_sub(self.checks() + self.rate_matching.totals(self.length()).1)
    }

    pub(crate) fn matrix(&self) -> Result<Matrix> {
        let (base, square) = (exponents(&self.shifts, self.lift)?, &self.square);
        Ok(splice(&base, &Partition::from_labels(&self.labels)?, &LatinSquare::from_rows(square)?)?)
    }

    pub(crate) fn rows(&self) -> usize {
        self.shifts.len()
    }

    pub(crate) fn columns(&self) -> usize {
        self.shifts[0].len()
    }

    pub(crate) fn order(&self) -> usize {
        self.square.len()
    }

    pub(crate) fn checks(&self) -> usize {
        self.rows() * self.order() * self.lift
    }

    pub(crate) fn column_weight(&self, column: usize) -> usize {
        self.shifts.iter().map(|row| row[column].len()).sum()
    }

    /// The row and column of each block that is not zero.
    pub(crate) fn blocks(&self) -> Vec<(usize, usize)> {
        let all = (0..self.rows()).flat_map(|row| (0..self.columns()).map(move |j| (row, j)));
        all.filter(|&(row, column)| !self.shifts[row][column].is_empty()).collect()
    }

    /// Whether the square is the cyclic one, under which all copies of the base are alike.
    pub(crate) fn is_cyclic(&self) -> bool {
        self.square == cyclic_square(self.order())
    }

    pub(crate) fn draw_square(&mut self, random: &mut Random) -> Result<()> {
        self.square = rows_of(&LatinSquare::random(self.order(), random.word())?);
        Ok(())
    }

    /// Brings the design into a canonical form, so that designs with the same H are equal.
    pub(crate) fn tidy(&mut self) {
        for (block, label) in self.shifts.iter_mut().flatten().zip(self.labels.iter_mut().flatten())
        {
            block.sort_unstable();
            *label *= usize::from(!block.is_empty());
        }
    }
}

/// As [`describe`] gives its code.
impl std::fmt::Display for Design {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.code() {
            Ok(code) => f.write_str(&describe(&code)),
            Err(_) => write!(f, "length {}", self.length()),
        }
    }
}

/// A code in one line: the bits sent and k, the girth, and how many columns have each weight.
pub fn describe(code: &Code) -> String {
    let n = if code.sent() == code.n() { String::new() } else { format!(" with n = {}", code.n()) };
    let girth = code.matrix().girth().map_or("no cycles".into(), |girth| format!("girth {girth}"));
    let weights = code.matrix().column_weights().into_iter();
    let weights: Vec<_> = weights.map(|(weight, count)| format!("{weight} (x{count})")).collect();
    format!("({}, {}){n}, {girth}, column weights {}", code.sent(), code.k(), weights.join(", "))
}

pub(crate) fn check_k(k: usize, length: usize) -> Result<()> {
    if (1..length).contains(&k) {
        return Ok(());
    }
    refuse(
        "min_k",
        format!("`min_k` is {k}, but must be at least 1 and below the length, {length}"),
    )
}

/// The square i - j mod N.
pub(crate) fn cyclic_square(order: usize) -> Vec<Vec<usize>> {
    table(order, order, |row, column| Some((row + order - column) % order))
}

fn rows_of(square: &LatinSquare) -> Vec<Vec<usize>> {
    table(square.order(), square.order(), |row, column| square.get(row, column))
}

fn table<T>(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> Option<T>) -> Vec<Vec<T>> {
    (0..rows).map(|row| (0..columns).filter_map(|column| cell(row, column)).collect()).collect()
}
