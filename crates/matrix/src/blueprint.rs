//! Rate matching: H with the columns that are sent, shortened, punctured and repeated.

use crate::code_error::sorted_columns;
use crate::{CodeError, MAX_SENT, Matrix};

/// The bit interleaver that a standard puts between its code and its modulation.
///
/// In a block interleaver, bit i of symbol j is bit i S + j of those sent, S being the symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StandardInterleaver {
    /// The block interleaver under every modulation (3GPP TS 38.212, 5.4.2.2).
    Nr,
    /// The block interleaver from three bits in a symbol, and none below.
    DvbS2,
    /// That of DVB-S2 at rate 3/5, where i runs backwards under 8PSK.
    DvbS2ThreeFifths,
}

ldpc_splice_base::named!(StandardInterleaver { Nr = "nr", DvbS2 = "dvb-s2", DvbS2ThreeFifths = "dvb-s2-3/5" });

impl StandardInterleaver {
    /// Whether the standard interleaves symbols of this many bits.
    pub fn applies_to(self, bits_per_symbol: usize) -> bool {
        match self {
            Self::Nr => true,
            Self::DvbS2 | Self::DvbS2ThreeFifths => bits_per_symbol >= 3,
        }
    }

    /// Whether i runs backwards in symbols of this many bits.
    pub fn is_reversed(self, bits_per_symbol: usize) -> bool {
        match self {
            Self::Nr | Self::DvbS2 => false,
            Self::DvbS2ThreeFifths => bits_per_symbol == 3,
        }
    }
}

/// A matrix, and which of its columns are sent, how often and in what order.
///
/// A column that is neither sent nor shortened is punctured. [`Code::from_blueprint`] makes the code.
///
/// ```
/// use ldpc_splice_matrix::{Blueprint, Code, Matrix};
///
/// let parity = Matrix::from_ones(1, 4, (0..4).map(|column| (0, column)))?;
/// let blueprint = Blueprint::new(parity).shorten(&[1])?.puncture(&[2])?.repeat(&[3, 0, 3])?;
/// let code = Code::from_blueprint(blueprint, &ldpc_splice_matrix::Silent)?;
/// assert_eq!((code.order(), code.copies()), (&[0, 3, 3, 0, 3][..], &[2, 0, 0, 3][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// [`Code::from_blueprint`]: crate::Code::from_blueprint
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Blueprint {
    pub(crate) matrix: Matrix,
    pub(crate) order: Vec<u32>,
    pub(crate) shortened: Vec<usize>,
    pub(crate) interleaver: Option<StandardInterleaver>,
    pub(crate) leading_message: usize,
    pub(crate) encoder_checks: Vec<Vec<usize>>,
    pub(crate) fill: Vec<usize>,
}

impl Blueprint {
    /// Sends each column once, from the first to the last.
    pub fn new(matrix: Matrix) -> Self {
        Self {
            order: (0..matrix.n() as u32).collect(),
            matrix,
            shortened: Vec::new(),
            interleaver: None,
            leading_message: 0,
            encoder_checks: Vec::new(),
            fill: Vec::new(),
        }
    }

    /// Fixes these columns to 0, and no longer sends them.
    pub fn shorten(mut self, columns: &[usize]) -> Result<Self, CodeError> {
        let columns = sorted_columns(columns, "shortened", self.matrix.n())?;
        self.withhold(&columns);
        self.shortened.extend(columns);
        self.shortened.sort_unstable();
        self.shortened.dedup();
        Ok(self)
    }

    /// No longer sends these columns, none of which may be shortened.
    pub fn puncture(mut self, columns: &[usize]) -> Result<Self, CodeError> {
        let columns = sorted_columns(columns, "punctured", self.matrix.n())?;
        if let Some(column) = self.first_shortened(&columns) {
            return Err(CodeError::Overlap { column });
        }
        self.withhold(&columns);
        Ok(self)
    }

    /// Sends these columns once more, in this order, after all the others. None may be shortened.
    pub fn repeat(mut self, columns: &[usize]) -> Result<Self, CodeError> {
        let (n, sent) = (self.matrix.n(), self.order.len() + columns.len());
        if let Some(&column) = columns.iter().find(|&&column| column >= n) {
            return Err(CodeError::OutOfRange { what: "sent", column, n });
        }
        if let Some(column) = self.first_shortened(columns) {
            return Err(CodeError::ShortenedAndSent { column });
        }
        if sent > MAX_SENT {
            return Err(CodeError::TooManySent { sent });
        }
        self.order.extend(columns.iter().map(|&column| column as u32));
        Ok(self)
    }

    /// Sends just these columns, in this order. They may repeat, and none may be shortened.
    pub fn send_only(mut self, columns: &[usize]) -> Result<Self, CodeError> {
        self.order.clear();
        self.repeat(columns)
    }

    /// Names the interleaver that goes with the code unless the user picks another.
    #[must_use]
    pub fn with_interleaver(self, interleaver: StandardInterleaver) -> Self {
        Self { interleaver: Some(interleaver), ..self }
    }

    /// Keeps the parity bits out of the first `columns`, provided that the others can hold them.
    ///
    /// Only a code whose message cannot lie in its first k columns needs this.
    #[must_use]
    pub fn with_message_first(self, columns: usize) -> Self {
        Self { leading_message: columns, ..self }
    }

    /// What [`Self::with_message_first`] was given, or 0.
    pub fn message_first(&self) -> usize {
        self.leading_message
    }

    /// Restricts the encoder to the codewords that have an even weight on each of these lists of
    /// columns, as CCSDS C2 does. H does not change, so no decoder uses these checks.
    pub fn with_encoder_checks(self, checks: &[Vec<usize>]) -> Result<Self, CodeError> {
        let sorted = |check: &Vec<usize>| sorted_columns(check, "in a check", self.matrix.n());
        Ok(Self { encoder_checks: checks.iter().map(sorted).collect::<Result<_, _>>()?, ..self })
    }

    /// What [`Self::with_encoder_checks`] was given, each list in rising order.
    pub fn encoder_checks(&self) -> &[Vec<usize>] {
        &self.encoder_checks
    }

    /// Shortens these columns, but sends their zeros at the end of each frame, as fill. They lower
    /// the rate, and the receiver ignores them.
    pub fn with_fill(self, columns: &[usize]) -> Result<Self, CodeError> {
        Ok(Self { fill: columns.to_vec(), ..self.shorten(columns)? })
    }

    /// What [`Self::with_fill`] was given.
    pub fn fill(&self) -> &[usize] {
        &self.fill
    }

    /// H, with all its columns.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// H alone.
    pub fn into_matrix(self) -> Matrix {
        self.matrix
    }

    /// Whether each column is sent exactly once, from the first to the last.
    pub fn is_plain(&self) -> bool {
        self.order.iter().copied().eq(0..self.matrix.n() as u32)
    }

    /// `columns` must rise.
    fn withhold(&mut self, columns: &[usize]) {
        self.order.retain(|&column| columns.binary_search(&(column as usize)).is_err());
    }

    fn first_shortened(&self, columns: &[usize]) -> Option<usize> {
        columns.iter().copied().find(|column| self.shortened.binary_search(column).is_ok())
    }
}

impl From<Matrix> for Blueprint {
    fn from(matrix: Matrix) -> Self {
        Self::new(matrix)
    }
}
