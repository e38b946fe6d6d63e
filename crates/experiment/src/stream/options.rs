//! What the caller says about a stream of frames.

use std::num::NonZeroUsize;
use std::path::PathBuf;

/// How [`Experiment::encode`] and [`Experiment::decode`] work through a stream.
///
/// [`Experiment::encode`]: crate::Experiment::encode
/// [`Experiment::decode`]: crate::Experiment::decode
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StreamOptions {
    /// What messages call the input.
    pub name: PathBuf,
    /// Write each decoded frame as a JSON object, with its iterations and whether it ended on a
    /// codeword.
    pub json: bool,
    /// The threads to use; one for each core by default.
    pub threads: Option<NonZeroUsize>,
    /// The array that holds the frames, in a MAT-file or an `.npz` file in which several could.
    pub variable: Option<String>,
    /// For decoding: the values follow one another in this format, with no frame boundaries.
    pub stream: Option<StreamFormat>,
    /// For decoding: the value that means no knowledge; 0 by default. Unsigned input must give it.
    pub llr_zero: Option<f64>,
    /// For decoding: the LLR is this factor times (value - `llr_zero`); 1 by default.
    pub llr_scale: Option<f64>,
}

/// How values are written that follow one another with no frame boundaries. The binary formats are
/// little-endian.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamFormat {
    /// Numbers as text, with line ends anywhere between them, or an array with one axis.
    Text,
    /// IEEE 754 single precision.
    F32,
    /// IEEE 754 double precision.
    F64,
    /// Signed bytes.
    I8,
    /// Unsigned bytes.
    U8,
    /// Signed integers of 16 bits.
    I16,
}

ldpc_splice_base::named!(StreamFormat {
    Text = "text",
    F32 = "f32",
    F64 = "f64",
    I8 = "i8",
    U8 = "u8",
    I16 = "i16",
});
