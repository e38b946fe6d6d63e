//! Selection: from codewords to the bits that are sent, and from their LLRs back to the columns.

use ldpc_splice_matrix::Code;

/// Room for a batch in the order sent. It is taken when first needed.
#[derive(Default)]
pub(crate) struct Selection {
    /// Whether that is the order of the columns, each once, so that nothing needs to be moved.
    is_plain: bool,
    /// One bit to a byte.
    codeword: Vec<[u8; 64]>,
    sent: Vec<u8>,
    received: Vec<f32>,
}

impl Selection {
    pub(crate) fn new(code: &Code) -> Self {
        Self { is_plain: code.blueprint().is_plain(), ..Self::default() }
    }

    /// Writes the n LLRs of each packed codeword, or of zero words. `transmit` takes the bits sent,
    /// unless they are those of zero words, and writes their LLRs.
    pub(crate) fn send(
        &mut self,
        code: &Code,
        codewords: Option<&[u64]>,
        llrs: &mut [f32],
        transmit: impl FnOnce(Option<&[u8]>, &mut [f32]),
    ) {
        let (n, length) = (code.n(), llrs.len() / code.n() * code.sent());
        let sent = codewords.map(|codewords| {
            self.codeword.resize(n.div_ceil(64), [0; 64]);
            self.sent.resize(length, 0);
            for (packed, sent) in
                codewords.chunks(n.div_ceil(64)).zip(self.sent.chunks_mut(code.sent()))
            {
                unpack(packed, &mut self.codeword);
                match &self.codeword.as_flattened()[..n] {
                    codeword if self.is_plain => sent.copy_from_slice(codeword),
                    codeword => code.select(codeword, sent),
                }
            }
            &self.sent[..]
        });
        if self.is_plain {
            return transmit(sent, llrs);
        }
        self.received.resize(length, 0.0);
        transmit(sent, &mut self.received);
        let frames = self.received.chunks(code.sent()).zip(llrs.chunks_mut(n));
        frames.for_each(|(received, llrs)| code.combine(received, llrs));
    }
}

/// Spreads a packed word to one bit in each byte.
fn unpack(word: &[u64], bits: &mut [[u8; 64]]) {
    const LOW_BITS: u64 = u64::from_le_bytes([1; 8]);
    for (bits, word) in bits.iter_mut().zip(word) {
        for (eight, byte) in bits.as_chunks_mut().0.iter_mut().zip(word.to_le_bytes()) {
            // Byte i keeps bit i, which the addition carries into its top bit.
            let kept = (u64::from(byte) * LOW_BITS) & 0x8040_2010_0804_0201;
            *eight = ((kept + 0x7f * LOW_BITS) >> 7 & LOW_BITS).to_le_bytes();
        }
    }
}
