//! The codewords that are sent.

use std::ops::Range;

use ldpc_splice_matrix::Code;

use crate::noise::Draws;

/// Random codewords. The 64 frames from a multiple of 64 on are encoded together, and a shard takes
/// all of them or none.
pub(crate) struct RandomWords {
    first: Option<u64>,
    messages: Vec<[u64; 64]>,
    codewords: Vec<[u64; 64]>,
    wanted: Vec<u64>,
}

impl RandomWords {
    pub(crate) fn new(code: &Code) -> Self {
        Self {
            first: None,
            messages: vec![[0; 64]; code.k().div_ceil(64)],
            codewords: vec![[0; 64]; code.n().div_ceil(64)],
            wanted: Vec::new(),
        }
    }

    /// The n bits, packed, of each of some frames that are encoded together.
    pub(crate) fn encode(&mut self, code: &Code, draws: &Draws, frames: Range<u64>) -> &[u64] {
        let start = frames.start - frames.start % 64;
        if self.first.replace(start) != Some(start) {
            for index in 0..64 {
                let mut random = draws.message(start + index as u64);
                self.messages.iter_mut().for_each(|words| words[index] = random());
            }
            code.encoder().encode_batch(&self.messages, &mut self.codewords);
        }
        self.wanted.clear();
        for index in frames.map(|frame| (frame % 64) as usize) {
            self.wanted.extend(self.codewords.iter().map(|words| words[index]));
        }
        &self.wanted
    }
}
