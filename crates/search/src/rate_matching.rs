//! The rate matching of a design: which of its bits are sent, and how often.

use ldpc_splice_matrix::{Blueprint, Code, Matrix};

use crate::error::Result;

/// How often a bit is sent, or `None` for one that is shortened.
pub(crate) type Copies = Option<u32>;

/// For each column of the base, the [`Copies`] of all the bits that it stands for, copy after copy
/// of the base. It is empty where every bit is sent once.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RateMatching(pub(crate) Vec<Vec<Copies>>);

impl RateMatching {
    pub(crate) fn new(columns: Vec<Vec<Copies>>) -> Self {
        let is_plain = columns.iter().flatten().all(|&copies| copies == Some(1));
        Self(if is_plain { Vec::new() } else { columns })
    }

    /// That of a code whose H is a splice of a base with these columns and this lift.
    pub(crate) fn of_code(code: &Code, columns: usize, lift: usize) -> Self {
        let mut bits: Vec<Copies> = code.copies().iter().copied().map(Some).collect();
        code.shortened().iter().for_each(|&bit| bits[bit] = None);
        let column = |j| bits.chunks(lift).skip(j).step_by(columns).flatten().copied().collect();
        Self::new((0..columns).map(column).collect())
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.0.is_empty()
    }

    /// The bits of a column of the base. Where every bit is sent once, one bit stands for all.
    pub(crate) fn column(&self, column: usize) -> &[Copies] {
        self.0.get(column).map_or(&[Some(1)], Vec::as_slice)
    }

    /// How often a bit of this column is sent on average, among those that are not shortened.
    pub(crate) fn mean(&self, column: usize) -> f64 {
        let open = self.column(column).iter().flatten();
        f64::from(open.clone().sum::<u32>()) / open.count().max(1) as f64
    }

    /// The bits sent and the bits shortened, in a code of this length.
    pub(crate) fn totals(&self, length: usize) -> (usize, usize) {
        let bits = || self.0.iter().flatten();
        let sent = if self.is_plain() { length } else { bits().flatten().sum::<u32>() as usize };
        (sent, bits().filter(|copies| copies.is_none()).count())
    }

    /// Without the columns that `keeps` rejects.
    pub(crate) fn only(&self, keeps: impl Fn(usize) -> bool) -> Self {
        let kept = self.0.iter().enumerate().filter(|&(column, _)| keeps(column));
        Self::new(kept.map(|(_, bits)| bits.clone()).collect())
    }

    /// Applies it to the splice `matrix`.
    pub(crate) fn blueprint(&self, matrix: Matrix) -> Result<Blueprint> {
        let (lift, columns) = (matrix.lift(), self.0.len());
        let [mut shortened, mut punctured, mut repeated] = [const { Vec::new() }; 3];
        for bit in (0..matrix.n()).filter(|_| !self.is_plain()) {
            let block = bit / lift;
            match self.0[block % columns][block / columns * lift + bit % lift] {
                None => shortened.push(bit),
                Some(0) => punctured.push(bit),
                Some(copies) => repeated.extend((1..copies).map(|_| bit)),
            }
        }
        Ok(Blueprint::new(matrix).shorten(&shortened)?.puncture(&punctured)?.repeat(&repeated)?)
    }
}
