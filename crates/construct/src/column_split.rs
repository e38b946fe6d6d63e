//! Column splitting: a longer code of higher rate on the same checks.
//!
//! Joining the parts again maps each cycle onto a closed walk of the base, so the girth cannot fall.

use ldpc_splice_matrix::{Matrix, TannerGraph};

use crate::error::{Result, require, require_positive};

/// Makes `parts` adjacent columns of each column of H, dealing its ones in turn from the top.
///
/// The result has lift 1. There may be no more parts than the heaviest column has ones.
pub fn column_split(base: &Matrix, parts: usize) -> Result<Matrix> {
    require_positive(&[("parts", parts)])?;
    let columns = base.n().saturating_mul(parts);
    Matrix::check_size(base.m(), columns, 1, base.edges())?;
    let graph = TannerGraph::new(base);
    let heaviest = (0..base.n()).map(|column| graph.checks_of(column).len()).max().unwrap_or(0);
    require!(
        parts <= heaviest,
        "parts",
        "no column has enough ones for {parts} parts: the base code's heaviest has {heaviest}"
    );
    let ones = (0..base.n()).flat_map(|column| {
        let checks = graph.checks_of(column).iter().enumerate();
        checks.map(move |(turn, &check)| (check as usize, column * parts + turn % parts))
    });
    Ok(Matrix::from_ones(base.m(), columns, ones)?)
}
