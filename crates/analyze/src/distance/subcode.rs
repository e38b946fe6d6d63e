//! The codewords that repeat within each block, and one trial among them.
//!
//! The words of period p, a divisor of the lift, form the code whose shifts are H's modulo p. It is
//! shorter and its words are lighter, so they are found far sooner; and they are often the lightest.

use ldpc_splice_base::{Cancelled, Observer};
use ldpc_splice_matrix::{Circulant, Matrix, TannerGraph};
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::cofactors::Cofactors;
use super::elimination::Elimination;
use super::impulse;
use crate::columns::Role;
use crate::sets::cancel_pairs;

/// The most words that one trial reports.
const WORDS_PER_TRIAL: usize = 64;
/// The most checks in an elimination, whose time is cubic in them.
const MAX_CHECKS: usize = 8192;

/// Where a trial looks for words.
#[derive(Clone, Copy)]
pub(super) enum Method {
    /// A uniformly random information set, which misses no kind of word.
    Random,
    /// A whole information set, after decoding impulses.
    Impulse,
    /// Only the likeliest columns after decoding impulses, which saves the dense end of the elimination.
    ShortImpulse,
    /// The minors of a few block columns.
    Cofactors,
}

pub(super) struct Subcode {
    pub(super) graph: TannerGraph,
    cofactors: Cofactors,
    /// The columns that stand for no shortened one.
    columns: Vec<u32>,
    lift: u32,
    period: u32,
}

impl Subcode {
    /// The words that repeat `repeats` times in a block; none unless that divides the lift.
    pub(super) fn new(matrix: &Matrix, roles: &[Role], repeats: usize) -> Option<Self> {
        let (lift, period) = (matrix.lift(), matrix.lift() / repeats);
        if !lift.is_multiple_of(repeats) {
            return None;
        }
        let fold = |c: &Circulant| Circulant { shift: c.shift % period, ..*c };
        let circulants = cancel_pairs(matrix.circulants().iter().map(fold));
        let (rows, columns) = (matrix.block_rows(), matrix.block_columns());
        let folded = Matrix::new(rows, columns, period, circulants).ok()?;
        let graph = TannerGraph::new(&folded);
        let whole = |block: usize| !roles[block * lift..][..lift].contains(&Role::Shortened);
        let cofactors = Cofactors::new(&folded, whole);
        let (lift, period) = (lift as u32, period as u32);
        let mut this = Self { graph, cofactors, columns: Vec::new(), lift, period };
        let free =
            |&j: &u32| this.unfold(j).all(|column| roles[column as usize] != Role::Shortened);
        this.columns = (0..folded.n() as u32).filter(free).collect();
        Some(this)
    }

    /// The columns of H that a column stands for.
    fn unfold(&self, column: u32) -> impl Iterator<Item = u32> + use<> {
        let start = column / self.period * self.lift;
        (start + column % self.period..start + self.lift).step_by(self.period as usize)
    }

    /// Some words of H no heavier than `bound`, and the steps taken.
    pub(super) fn trial(
        &self,
        method: Method,
        bound: usize,
        rng: &mut Xoshiro256PlusPlus,
        observer: &dyn Observer,
    ) -> Result<(Vec<Vec<u32>>, usize), Cancelled> {
        let bound = bound / (self.lift / self.period) as usize;
        let (words, steps) = match method {
            Method::Cofactors => self.by_cofactors(bound, rng),
            Method::Random => self.by_elimination(false, MAX_CHECKS, bound, rng, observer)?,
            Method::Impulse => self.by_elimination(true, MAX_CHECKS, bound, rng, observer)?,
            Method::ShortImpulse => {
                let max_checks = (3 * self.graph.m()).div_ceil(4).min(MAX_CHECKS / 4);
                self.by_elimination(true, max_checks, bound, rng, observer)?
            }
        };
        let unfold = |word: Vec<u32>| word.into_iter().flat_map(|j| self.unfold(j)).collect();
        Ok((words.into_iter().map(unfold).collect(), steps))
    }

    /// Tries choices of block columns for about as long as another kind of trial takes.
    fn by_cofactors(&self, bound: usize, rng: &mut Xoshiro256PlusPlus) -> (Vec<Vec<u32>>, usize) {
        let (mut words, mut steps) = (Vec::new(), 0);
        while steps < (500 * self.graph.n()).min(10_000_000) {
            words.extend(self.cofactors.word(rng, &mut steps).filter(|word| word.len() <= bound));
        }
        words.sort_by_key(Vec::len);
        words.truncate(WORDS_PER_TRIAL);
        (words, steps)
    }

    fn by_elimination(
        &self,
        after_impulses: bool,
        max_checks: usize,
        bound: usize,
        rng: &mut Xoshiro256PlusPlus,
        observer: &dyn Observer,
    ) -> Result<(Vec<Vec<u32>>, usize), Cancelled> {
        let mut order = self.columns.clone();
        let mut steps = 5000 + 5 * self.graph.n();
        if after_impulses {
            steps += impulse::sort_by_posterior(&self.graph, &mut order, rng, observer)?;
        } else {
            order.shuffle(rng);
        }
        let mut elimination = Elimination::new(&self.graph, &order, max_checks, observer)?;
        let words = elimination.light_words(bound, WORDS_PER_TRIAL);
        Ok((words, steps + elimination.steps))
    }
}
