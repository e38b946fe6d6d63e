//! Latin squares: N x N arrays with each of 0..N once in every row and every column.

use ldpc_splice_matrix::MAX_NODES;

use crate::error::{Result, require, require_positive};
use crate::grid;
use crate::random::Random;

/// A Latin square. It need not be the table of a group.
#[derive(Clone, Debug)]
pub struct LatinSquare {
    order: usize,
    /// Row by row, the symbols; and column by column, the row of each symbol. The cyclic square
    /// stores neither, so that a coupled chain can be long.
    tables: Option<(Vec<usize>, Vec<usize>)>,
}

impl LatinSquare {
    /// The largest order of a [random](Self::random) square.
    pub const MAX_RANDOM_ORDER: usize = 256;

    /// The square A\[i\]\[j\] = i - j mod N, which the paper's codes use.
    pub fn cyclic(order: usize) -> Result<Self> {
        check_order(order, MAX_NODES, "a square")?;
        Ok(Self { order, tables: None })
    }

    /// The square with these rows, if it is Latin.
    pub fn from_rows(rows: &[impl AsRef<[usize]>]) -> Result<Self> {
        let (order, columns) = grid::shape("latin", "the Latin square", rows)?;
        require!(
            order == columns,
            "latin",
            "the Latin square has {order} rows but {columns} columns"
        );
        let symbols: Vec<usize> = rows.iter().flat_map(AsRef::as_ref).copied().collect();
        let mut row_of = vec![usize::MAX; symbols.len()];
        let mut last_row_of = vec![usize::MAX; order];
        for (cell, &symbol) in symbols.iter().enumerate() {
            let (row, column) = (cell / order, cell % order);
            require!(
                symbol < order,
                "latin"[row],
                "the square is not Latin: row {row} has {symbol}, but the symbols are 0 to {}",
                order - 1
            );
            require!(
                std::mem::replace(&mut last_row_of[symbol], row) != row,
                "latin"[row],
                "the square is not Latin: row {row} has {symbol} twice"
            );
            require!(
                std::mem::replace(&mut row_of[column * order + symbol], row) == usize::MAX,
                "latin"[row],
                "the square is not Latin: column {column} has {symbol} twice"
            );
        }
        Ok(Self { order, tables: Some((symbols, row_of)) })
    }

    /// A random square. Every Latin square can come out, though not with equal chances.
    ///
    /// Each row is a random matching of the columns to the symbols that they still lack. By Hall's
    /// theorem there always is one.
    pub fn random(order: usize, seed: u64) -> Result<Self> {
        check_order(order, Self::MAX_RANDOM_ORDER, "a random square")?;
        let mut random = Random::new(seed);
        let mut lacking: Vec<Vec<usize>> = vec![(0..order).collect(); order];
        let mut rows = vec![vec![0; order]; order];
        for row in &mut rows {
            for symbols in &mut lacking {
                *symbols = random.sample(symbols.iter().copied(), order);
            }
            let mut column_of = vec![None; order];
            for column in random.sample(0..order, order) {
                augment(column, &lacking, &mut column_of, &mut vec![false; order]);
            }
            for (symbol, column) in column_of.into_iter().flatten().enumerate() {
                row[column] = symbol;
                lacking[column].retain(|&other| other != symbol);
            }
        }
        Self::from_rows(&rows)
    }

    /// N, the side of the square.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The symbol in a cell, or `None` outside the square.
    pub fn get(&self, row: usize, column: usize) -> Option<usize> {
        (row < self.order && column < self.order).then(|| match &self.tables {
            Some((symbols, _)) => symbols[row * self.order + column],
            None => (row + self.order - column) % self.order,
        })
    }

    /// The row in which a column has a symbol.
    pub(crate) fn row_with(&self, column: usize, symbol: usize) -> usize {
        match &self.tables {
            Some((_, row_of)) => row_of[column * self.order + symbol],
            None => (column + symbol) % self.order,
        }
    }
}

fn check_order(order: usize, limit: usize, what: &str) -> Result<()> {
    require!(order <= limit, "order", "the order is {order}, but the limit for {what} is {limit}");
    require_positive(&[("order", order)])
}

/// Finds a symbol for the column, moving other columns to other symbols if it must (Kuhn).
fn augment(
    column: usize,
    lacking: &[Vec<usize>],
    column_of: &mut [Option<usize>],
    tried: &mut [bool],
) -> bool {
    let mut symbols = lacking[column].iter().copied();
    let free = symbols.clone().find(|&symbol| column_of[symbol].is_none());
    let found = free.or_else(|| {
        symbols.find(|&symbol| {
            !std::mem::replace(&mut tried[symbol], true)
                && column_of[symbol].is_some_and(|other| augment(other, lacking, column_of, tried))
        })
    });
    found.inspect(|&symbol| column_of[symbol] = Some(column)).is_some()
}
