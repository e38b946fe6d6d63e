//! Released items that have moved or been replaced. Nothing else in the project uses them.

pub use ldpc_splice_base::{
    Cancelled, Level, Named, Observer, Silent, Stage, TextError, decode_text,
};

use crate::{Blueprint, Code, CodeError, Encoder, Matrix};

impl Matrix {
    /// The released form of [`Self::find_girth`].
    #[deprecated(note = "use `find_girth`")]
    pub fn girth_observed(&self, observer: &dyn Observer) -> Result<Option<usize>, Cancelled> {
        self.find_girth(observer)
    }

    /// The released form of [`Self::find_rank`].
    #[deprecated(note = "use `find_rank`")]
    pub fn rank(&self) -> Result<usize, CodeError> {
        self.find_rank(&Silent)
    }

    /// The released form of [`Self::find_rank`].
    #[deprecated(note = "use `find_rank`")]
    pub fn rank_observed(&self, observer: &dyn Observer) -> Result<usize, CodeError> {
        self.find_rank(observer)
    }
}

impl Encoder {
    /// The released form of [`Self::prepare`].
    #[deprecated(note = "use `prepare`")]
    pub fn new(matrix: &Matrix, shortened: &[usize]) -> Result<Self, CodeError> {
        Self::prepare(matrix, shortened, &Silent)
    }

    /// The released form of [`Self::prepare`].
    #[deprecated(note = "use `prepare`")]
    pub fn new_observed(
        matrix: &Matrix,
        shortened: &[usize],
        observer: &dyn Observer,
    ) -> Result<Self, CodeError> {
        Self::prepare(matrix, shortened, observer)
    }
}

impl Code {
    /// The released form of [`Self::from_blueprint`].
    #[deprecated(note = "use `from_blueprint`")]
    pub fn new_observed(
        matrix: Matrix,
        punctured: &[usize],
        shortened: &[usize],
        observer: &dyn Observer,
    ) -> Result<Self, CodeError> {
        Self::from_blueprint(
            Blueprint::new(matrix).shorten(shortened)?.puncture(punctured)?,
            observer,
        )
    }
}
