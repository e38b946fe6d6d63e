//! A code as it is used: H, the bits that are sent, and the encoder.

use std::borrow::Cow;
use std::sync::Arc;

use ldpc_splice_base::{Observer, Silent};

use crate::{Blueprint, CodeError, Encoder, Matrix, MatrixError, StandardInterleaver};

/// The LLR of a bit that is known to be 0. Sums of [`MAX_SENT`](crate::MAX_SENT) stay finite.
pub const CERTAIN_LLR: f32 = 1e30;

/// A code of dimension 1 or more. Clones share their data.
///
/// Punctured bits are encoded but not sent. Shortened bits are fixed to 0 and not sent. Any other
/// bit is sent once or more, in an order that a [`Blueprint`] can set.
#[derive(Clone, Debug)]
pub struct Code(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    blueprint: Blueprint,
    encoder: Encoder,
    order: Vec<u32>,
    copies: Vec<u32>,
    punctured: Vec<usize>,
    repeated: Vec<usize>,
}

impl Code {
    /// Checks the lists of 0-based columns, given in any order, and prepares the encoder.
    pub fn new(
        matrix: Matrix,
        punctured: &[usize],
        shortened: &[usize],
    ) -> Result<Self, CodeError> {
        let blueprint = Blueprint::new(matrix).shorten(shortened)?.puncture(punctured)?;
        Self::from_blueprint(blueprint, &Silent)
    }

    /// Prepares the encoder, as the stage `rank` of an observer that can cancel it.
    pub fn from_blueprint(
        blueprint: Blueprint,
        observer: &dyn Observer,
    ) -> Result<Self, CodeError> {
        let Blueprint { matrix, order, shortened, leading_message, fill, .. } = &blueprint;
        if order.is_empty() {
            return Err(CodeError::NothingSent);
        }
        let checks = all_checks(&blueprint).map_err(CodeError::EncoderChecks)?;
        let encoder = Encoder::with_message_first(&checks, shortened, *leading_message, observer)?;
        if encoder.k() == 0 {
            let columns = if shortened.is_empty() { "columns" } else { "unshortened columns" };
            return Err(CodeError::NoMessage { rank: matrix.n() - shortened.len(), columns });
        }
        let mut copies = vec![0; matrix.n()];
        order.iter().for_each(|&column| copies[column as usize] += 1);
        let is_punctured = |j: &usize| copies[*j] == 0 && shortened.binary_search(j).is_err();
        let punctured = (0..matrix.n()).filter(is_punctured).collect();
        let repeated = (0..matrix.n()).filter(|&j| copies[j] > 1).collect();
        let order = order.iter().copied().chain(fill.iter().map(|&j| j as u32)).collect();
        Ok(Self(Arc::new(Parts { blueprint, encoder, order, copies, punctured, repeated })))
    }

    /// What the code was made from. Two codes are the same if these are equal.
    pub fn blueprint(&self) -> &Blueprint {
        &self.0.blueprint
    }

    /// H, with its punctured and shortened columns.
    pub fn matrix(&self) -> &Matrix {
        &self.0.blueprint.matrix
    }

    /// The systematic encoder.
    pub fn encoder(&self) -> &Encoder {
        &self.0.encoder
    }

    /// The punctured columns, rising.
    pub fn punctured(&self) -> &[usize] {
        &self.0.punctured
    }

    /// The shortened columns, rising.
    pub fn shortened(&self) -> &[usize] {
        &self.0.blueprint.shortened
    }

    /// The columns that are sent more than once, rising.
    pub fn repeated(&self) -> &[usize] {
        &self.0.repeated
    }

    /// How often each of the n columns is sent. That is 0 for every shortened one.
    pub fn copies(&self) -> &[u32] {
        &self.0.copies
    }

    /// The column of each bit sent, in the order sent, before any interleaver. A zero that only
    /// fills the frame, as in the (8160, 7136) code of the CCSDS, has a shortened column.
    pub fn order(&self) -> &[u32] {
        &self.0.order
    }

    /// The interleaver that the code's standard puts before the modulation.
    pub fn interleaver(&self) -> Option<StandardInterleaver> {
        self.0.blueprint.interleaver
    }

    /// Whether the blueprint placed the message, so that H and the shortened columns alone do not
    /// tell the information set.
    pub fn has_own_information_set(&self) -> bool {
        self.0.blueprint.leading_message > 0
    }

    /// The columns of H.
    pub fn n(&self) -> usize {
        self.matrix().n()
    }

    /// The bits that go over the channel. With repeated ones they may be more than n.
    pub fn sent(&self) -> usize {
        self.order().len()
    }

    /// The message bits, after shortening.
    pub fn k(&self) -> usize {
        self.0.encoder.k()
    }

    /// Message bits for each bit sent.
    pub fn rate(&self) -> f64 {
        self.k() as f64 / self.sent() as f64
    }

    /// Writes the bits of a codeword that are sent, in the order sent.
    ///
    /// Like `copy_from_slice`, this panics unless the lengths are n and [`Self::sent`].
    pub fn select(&self, codeword: &[u8], sent: &mut [u8]) {
        assert_eq!(
            (codeword.len(), sent.len()),
            (self.n(), self.sent()),
            "lengths must be (n, sent)"
        );
        sent.iter_mut().zip(self.order()).for_each(|(bit, &j)| *bit = codeword[j as usize]);
    }

    /// Writes the LLR of each column, from those that were received in the order sent.
    ///
    /// The copies of a bit are added in that order, each cut down to [`CERTAIN_LLR`]. A punctured
    /// bit gets 0, and a shortened one certainty. This panics unless the lengths are
    /// [`Self::sent`] and n.
    pub fn combine(&self, received: &[f32], llrs: &mut [f32]) {
        assert_eq!(
            (received.len(), llrs.len()),
            (self.sent(), self.n()),
            "lengths must be (sent, n)"
        );
        llrs.fill(0.0);
        for (llr, &column) in received.iter().zip(self.order()) {
            llrs[column as usize] += llr.clamp(-CERTAIN_LLR, CERTAIN_LLR);
        }
        self.shortened().iter().for_each(|&column| llrs[column] = CERTAIN_LLR);
    }
}

/// H, and below it any checks that only the encoder knows.
fn all_checks(blueprint: &Blueprint) -> Result<Cow<'_, Matrix>, MatrixError> {
    let Blueprint { matrix, encoder_checks, .. } = blueprint;
    if encoder_checks.is_empty() {
        return Ok(Cow::Borrowed(matrix));
    }
    let mut ones = Vec::new();
    for row in 0..matrix.m() {
        ones.extend(matrix.row(row).map(|column| (row, column)));
    }
    for (row, check) in (matrix.m()..).zip(encoder_checks) {
        ones.extend(check.iter().map(|&column| (row, column)));
    }
    Matrix::from_ones(matrix.m() + encoder_checks.len(), matrix.n(), ones).map(Cow::Owned)
}
