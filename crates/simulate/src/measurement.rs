//! How a code is measured on any channel. Each field of [`Measurement`] is a key of an
//! experiment's `[channel]` table.

use ldpc_splice_base::{keys, named};
use ldpc_splice_matrix::Code;

use crate::Error;

/// Which k gives the rate that sets the noise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RateBasis {
    /// `"true"`: n - rank(H).
    #[default]
    True,
    /// `"design"`: n - m.
    Design,
}

/// What is sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Codewords {
    /// `"zero"`: the all-zero word, which stands for all since every decoder here is symmetric.
    /// Under a modulation it is scrambled. A custom channel or decoder gets random words instead,
    /// unless it says that it is symmetric.
    #[default]
    Zero,
    /// `"random"`: a new random message in each frame.
    Random,
}

/// The bits on which errors are counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ErrorsOn {
    /// `"information"`: the k that hold the message.
    #[default]
    Information,
    /// `"codeword"`: all n.
    Codeword,
}

/// The Gaussian source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Noise {
    /// `"box-muller"`: vectorised, true to 7.5 sigma, and the same on every platform.
    #[default]
    BoxMuller,
    /// `"ziggurat"`: `rand_distr::StandardNormal`, as a cross-check. It calls the platform's `exp`
    /// and `ln`, so its counts repeat on one platform, but may differ slightly between two.
    Ziggurat,
}

named!(RateBasis { True = "true", Design = "design" });
named!(Codewords { Zero = "zero", Random = "random" });
named!(ErrorsOn { Information = "information", Codeword = "codeword" });
named!(Noise { BoxMuller = "box-muller", Ziggurat = "ziggurat" });

keys! {
    /// What is sent and counted, on any [`Link`](crate::Link).
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub struct Measurement in "channel" {
        /// The rate that sets the noise: with k = n - rank(H), or by design with k = n - m.
        rate: RateBasis = RateBasis::True, keyword("rate_basis");
        /// What is sent: the all-zero word, or the word of a random message.
        codewords: Codewords = Codewords::Zero;
        /// The bits on which errors are counted.
        errors_on: ErrorsOn = ErrorsOn::Information;
        /// The Gaussian source.
        noise: Noise = Noise::BoxMuller;
    }
}

impl Measurement {
    /// The rate that sets the noise: message bits for each bit sent.
    pub fn code_rate(&self, code: &Code) -> Result<f64, Error> {
        let (rows, columns) = (code.matrix().m(), code.n() - code.shortened().len());
        match self.rate {
            RateBasis::True => Ok(code.rate()),
            RateBasis::Design if rows < columns => Ok((columns - rows) as f64 / code.sent() as f64),
            RateBasis::Design => Err(Error::DesignRate { rows, columns }),
        }
    }
}
