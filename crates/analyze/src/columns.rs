//! What the channel does with each column.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Sent,
    /// Not sent, and unknown to the decoder.
    Punctured,
    /// Not sent, and known to be zero.
    Shortened,
}

impl Role {
    pub(crate) const ALL: [Self; 3] = [Self::Sent, Self::Punctured, Self::Shortened];

    /// The role of each of `n` columns. One that is in both lists is shortened.
    pub(crate) fn of_columns(n: usize, punctured: &[usize], shortened: &[usize]) -> Vec<Self> {
        let mut roles = vec![Self::Sent; n];
        punctured.iter().for_each(|&column| roles[column] = Self::Punctured);
        shortened.iter().for_each(|&column| roles[column] = Self::Shortened);
        roles
    }
}
