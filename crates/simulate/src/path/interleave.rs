//! Interleaving: which of the bits sent share a symbol, and the way back for their LLRs.

use ldpc_splice_base::random::{below, split_mix};

use crate::Interleaver;

/// The widest vector has this many lanes. Every row of symbols is filled up to a multiple, so that
/// no draw depends on the instruction set.
const LANES: usize = 16;

/// One interleaver for one number of bits.
///
/// Where the bits do not fill the last symbol, spare bits follow them before they are interleaved.
#[derive(Clone, Debug)]
pub(super) struct Interleaving {
    bits_per_symbol: usize,
    /// For each bit of each symbol, its position among the bits sent and the spare ones.
    sources: Vec<u32>,
    /// For each bit sent, its place in the demapper's output, which has a row for each bit of a symbol.
    places: Vec<u32>,
    /// The length of such a row.
    pub(super) row: usize,
}

impl Interleaving {
    pub(super) fn new(interleaver: Interleaver, sent: usize, bits_per_symbol: usize) -> Self {
        let sources = interleaver.sources(sent, bits_per_symbol);
        let row = sent.div_ceil(bits_per_symbol).next_multiple_of(LANES);
        let mut places = vec![0; sources.len()];
        for (index, &source) in sources.iter().enumerate() {
            places[source as usize] =
                (index % bits_per_symbol * row + index / bits_per_symbol) as u32;
        }
        places.truncate(sent);
        Self { bits_per_symbol, sources, places, row }
    }

    /// Writes bits into the labels of their symbols. A spare bit keeps the value that it had there.
    pub(super) fn interleave(&self, sent: &[u8], labels: &mut [u32]) {
        for (label, sources) in labels.iter_mut().zip(self.sources.chunks(self.bits_per_symbol)) {
            for (shift, &source) in sources.iter().rev().enumerate() {
                if let Some(&bit) = sent.get(source as usize) {
                    *label = *label & !(1 << shift) | u32::from(bit) << shift;
                }
            }
        }
    }

    /// Puts the demapper's LLRs in the order sent, and drops those of the spare bits.
    pub(super) fn deinterleave(&self, rows: &[f32], received: &mut [f32]) {
        received.iter_mut().zip(&self.places).for_each(|(llr, &place)| *llr = rows[place as usize]);
    }
}

impl Interleaver {
    /// The permutation: for each bit of each symbol in turn, its position among the `sent` bits of a
    /// frame. Positions from `sent` on are the spare bits that fill the symbols.
    ///
    /// ```
    /// use ldpc_splice_simulate::Interleaver;
    ///
    /// assert_eq!(Interleaver::Block.sources(6, 2), [0, 3, 1, 4, 2, 5]);
    /// ```
    pub fn sources(self, sent: usize, bits_per_symbol: usize) -> Vec<u32> {
        let bits = bits_per_symbol.max(1);
        let symbols = sent.div_ceil(bits);
        let source = |index: usize| match self {
            Self::None | Self::Random => index,
            Self::Block => index % bits * symbols + index / bits,
            Self::BlockReversed => (bits - 1 - index % bits) * symbols + index / bits,
        };
        let mut sources: Vec<u32> = (0..symbols * bits).map(|index| source(index) as u32).collect();
        if self == Self::Random {
            for last in 1..sent {
                sources.swap(last, below(split_mix(sent as u64, last as u64), last + 1));
            }
        }
        sources
    }
}
