//! Encodes 64 messages in one walk over the checks, with one frame in each bit of a word.

use ldpc_splice_base::bits::transpose;

use super::{Encoder, parity};

impl Encoder {
    /// Writes the codewords of 64 messages, for little more than [`Self::encode`] takes for one.
    ///
    /// In both arrays, bit `j` of frame `f` is bit `j % 64` of element `[j / 64][f]`. A message's
    /// bits past its end are ignored, and a codeword's are 0. Like `copy_from_slice`, this panics
    /// unless the lengths are k / 64 and n / 64, rounded up.
    pub fn encode_batch(&self, messages: &[[u64; 64]], codewords: &mut [[u64; 64]]) {
        let lengths = (self.k().div_ceil(64), self.n.div_ceil(64));
        assert_eq!((messages.len(), codewords.len()), lengths, "lengths must be (k, n) / 64");
        let sliced = codewords.as_flattened_mut();
        sliced.fill(0);
        for (columns, square) in self.information_set.chunks(64).zip(messages) {
            for (&column, frames) in columns.iter().zip(transpose(square.iter().copied())) {
                sliced[column] = frames;
            }
        }
        self.solve_triangle(sliced);
        if !self.dense_columns.is_empty() {
            self.solve_dense_columns(sliced);
            self.solve_triangle(sliced);
        }
        codewords.iter_mut().for_each(|square| *square = transpose(square.iter().copied()));
    }

    /// Multiplies the gap's syndrome by the inverse, through a table for each 8 of its checks.
    fn solve_dense_columns(&self, sliced: &mut [u64]) {
        let syndrome: Vec<u64> = self.gap.iter().map(|check| parity(check, sliced)).collect();
        let mut tables = [[0; 256]; 8];
        for (word, checks) in syndrome.chunks(64).enumerate() {
            for (index, check) in checks.iter().enumerate() {
                let (without, with) = tables[index / 8].split_at_mut(1 << (index % 8));
                with.iter_mut().zip(without).for_each(|(with, without)| *with = *without ^ check);
            }
            for (row, &column) in self.dense_columns.iter().enumerate() {
                let bytes = self.inverse.row(row)[word].to_le_bytes();
                let terms = tables.iter().zip(bytes).map(|(table, byte)| table[usize::from(byte)]);
                sliced[column as usize] ^= terms.fold(0, |sum, term| sum ^ term);
            }
        }
    }
}
