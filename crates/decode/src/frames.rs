//! How frames enter and leave a decoder.

use ldpc_splice_base::bits::ones;
use ldpc_splice_base::random::split_mix;

/// What a decoder is told about a frame besides its channel values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ticket {
    /// The caller's name for the frame, handed back with its result.
    pub frame: u64,
    /// Seeds the fair bits that decide the posteriors which are exactly zero.
    pub tie_key: u64,
}

impl Ticket {
    /// The fair bit of one column: the top bit of SplitMix64 at that counter.
    pub fn tie(self, bit: usize) -> bool {
        split_mix(self.tie_key, bit as u64 + 1) >> 63 == 1
    }
}

/// A supply of frames. A decoder may hold several at once and finish them in any order.
pub trait Frames {
    /// Writes the next frame's n log-likelihood ratios, ln(P(0) / P(1)), none of them NaN.
    fn next(&mut self, llrs: &mut [f32]) -> Option<Ticket>;

    /// Takes the result of a frame.
    fn finished(&mut self, frame: u64, decoded: Decoded<'_>);

    /// Asked between iterations. If true, the decoder drops its frames and returns.
    fn cancelled(&self) -> bool {
        false
    }

    /// Asked once, before the first frame: whether the decoder is to call [`Self::iterated`].
    fn watches_iterations(&self) -> bool {
        false
    }

    /// Takes a frame's decisions, and the number of checks that they leave unsatisfied: first the
    /// channel's own, as iteration 0, and then those after each iteration. The last are those that
    /// [`Self::finished`] then gets. Watching changes no result.
    #[allow(unused_variables)]
    fn iterated(&mut self, frame: u64, decided: Decoded<'_>, unsatisfied_checks: usize) {}

    /// Asked once, before the first frame: for which frames to call [`Self::posteriors`].
    fn wants_posteriors(&self) -> Posteriors {
        Posteriors::Never
    }

    /// Takes the n posterior LLRs that a frame ended on, just before [`Self::finished`] takes its
    /// decisions. Flooding sum-product in f32 gives those beyond +-68 only as some value beyond
    /// that. In fixed point, that of a shortened bit is infinite.
    #[allow(unused_variables)]
    fn posteriors(&mut self, frame: u64, llrs: &[f64]) {}
}

/// The frames whose posteriors are wanted. Asking for them changes no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Posteriors {
    /// None, which is fastest.
    Never,
    /// Those that end on no codeword.
    OfFailures,
    /// All.
    Always,
}

/// The hard decisions of a frame: those that it ended on, or those of one iteration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoded<'a> {
    pub(crate) bits: &'a [u64],
    pub(crate) iterations: u32,
    pub(crate) is_codeword: bool,
}

impl<'a> Decoded<'a> {
    /// The decisions on all n columns, packed as [`Self::bits`] gives them.
    pub fn new(bits: &'a [u64], iterations: u32, is_codeword: bool) -> Self {
        Self { bits, iterations, is_codeword }
    }

    /// The word, packed: bit `j` is bit `j % 64` of element `j / 64`.
    pub fn bits(&self) -> &'a [u64] {
        self.bits
    }

    /// The positions of the ones, rising.
    pub fn ones(&self) -> impl Iterator<Item = usize> + use<'a> {
        ones(self.bits.iter().copied())
    }

    /// The iterations done: 0 if the channel's own decisions were a codeword.
    pub fn iterations(&self) -> u32 {
        self.iterations
    }

    /// Whether the word satisfies every check.
    pub fn is_codeword(&self) -> bool {
        self.is_codeword
    }
}
