//! The lift of a protograph, by progressive edge growth.
//!
//! Circulants commute, so parallel edges that become a sum of circulants leave short cycles and
//! low-weight codewords at every lift: the AR4JA protograph of rate 1/2 would have a distance of at most
//! 10. Such a table is therefore lifted twice, first by a small factor that parts those edges.

mod cycle_cost;
mod growth;

use ldpc_splice_base::{Observer, Silent, Stage};
use ldpc_splice_matrix::Matrix;

use crate::error::{Result, require, require_positive};
use crate::grid;
use crate::random::Random;
use growth::Base;

/// The limit on circulants x (ones + nodes): each circulant costs some walks over the whole graph.
const MAX_WORK: usize = 1 << 29;
/// The first of two lifts is sought from here, as in the CCSDS codes.
const USUAL_PRELIFT: usize = 4;

/// A table of edge counts, with a row for each kind of check and a column for each kind of bit,
/// and the number of copies to make of it.
///
/// ```
/// let ar4ja = [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]];
/// let code = ldpc_splice_construct::Protograph::new(&ar4ja, 128).min_girth(6).build(1)?;
/// assert_eq!((code.n(), code.edges(), code.lift()), (5 * 128, 15 * 128, 32));
/// # Ok::<(), ldpc_splice_construct::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Protograph {
    edges: Vec<Vec<usize>>,
    lift: usize,
    prelift: Option<usize>,
    min_girth: usize,
}

impl Protograph {
    /// In the result, the `lift` x `lift` block (i, j) has `edges[i][j]` ones in each of its rows
    /// and columns.
    pub fn new(edges: &[impl AsRef<[usize]>], lift: usize) -> Self {
        let edges = edges.iter().map(|row| row.as_ref().to_vec()).collect();
        Self { edges, lift, prelift: None, min_girth: 4 }
    }

    /// Tries harder for this girth, and fails sooner than settle for less.
    #[must_use]
    pub fn min_girth(self, min_girth: usize) -> Self {
        Self { min_girth, ..self }
    }

    /// Lifts by this factor first, so that the circulants have the size `lift` / `prelift`.
    ///
    /// It is 1 by default if there are no parallel edges. Otherwise it is the least divisor of the
    /// lift from 4 that parts them, or 1 if the lift has no small one.
    #[must_use]
    pub fn prelift(self, prelift: usize) -> Self {
        Self { prelift: Some(prelift), ..self }
    }

    /// [`Self::grow`] without an observer.
    pub fn build(&self, seed: u64) -> Result<Matrix> {
        self.grow(seed, &Silent)
    }

    /// Grows the code, breaking ties by the seed, as the observer's stage `edge growth`.
    pub fn grow(&self, seed: u64, observer: &dyn Observer) -> Result<Matrix> {
        let (prelift, stage) = (self.check()?, Stage::begin(observer, "edge growth"));
        let mut random = Random::new(seed);
        let mut base = Base::of_table(&self.edges);
        if prelift > 1 {
            base = Base::of_matrix(&base.lift(prelift, 4, &mut random, &stage)?);
        }
        base.lift(self.lift / prelift, self.min_girth, &mut random, &stage)
    }

    /// Tests the parameters, and returns the first lift.
    fn check(&self) -> Result<usize> {
        let (lift, min_girth) = (self.lift, self.min_girth);
        let (rows, columns) = grid::shape("edges", "`edges`", &self.edges)?;
        require_positive(&[("lift", lift), ("prelift", self.prelift.unwrap_or(1))])?;
        let counts = self.edges.iter().flatten().copied();
        let (most, total) =
            (counts.clone().fold(0, usize::max), counts.fold(0, usize::saturating_add));
        require!(most <= lift, "lift", "{most} parallel edges need a lift of at least {most}");
        Matrix::check_size(rows, columns, lift, total)?;
        for (index, row) in self.edges.iter().enumerate() {
            require!(row.iter().any(|&count| count > 0), "edges"[index], "row {index} has no edge");
        }
        for column in 0..columns {
            let is_met = self.edges.iter().any(|row| row[column] > 0);
            require!(is_met, "edges", "column {column} has no edge");
        }
        require!(
            min_girth >= 4 && min_girth % 2 == 0,
            "min_girth",
            "a girth is even and at least 4, but `min_girth` is {min_girth}"
        );
        let prelift = self.prelift.unwrap_or_else(|| usual_prelift(most, lift));
        require!(
            lift.is_multiple_of(prelift) && (prelift == 1 || prelift >= most),
            "prelift",
            "`prelift` must be 1, or a divisor of the lift {lift} that is at least {most}"
        );
        let work = (total * prelift).saturating_mul((total + rows + columns) * lift);
        require!(
            work <= MAX_WORK,
            "edges",
            "the code is too large for edge growth: circulants x (ones + nodes) is {work}, \
             but the limit is {MAX_WORK}; use a smaller table or lift"
        );
        Ok(prelift)
    }
}

fn usual_prelift(most_parallel: usize, lift: usize) -> usize {
    if most_parallel == 1 {
        return 1;
    }
    let usual = most_parallel.max(USUAL_PRELIFT);
    let mut factors = (usual..=4 * usual).chain((most_parallel..usual).rev());
    factors.find(|&factor| factor < lift && lift.is_multiple_of(factor)).unwrap_or(1)
}
