//! BPSK over AWGN, from bit to LLR in one step: an LLR is itself Gaussian.

use std::ops::Range;

use fearless_simd::prelude::*;
use ldpc_splice_base::bits::bit;
use ldpc_splice_decode::{SimdPath, on_path};
use ldpc_splice_matrix::{CERTAIN_LLR, Code};

use crate::noise::Draws;

pub(super) struct Bpsk {
    /// The mean and the deviation of the LLR of a 0: 2 / sigma^2 and 2 / sigma.
    mean: f32,
    deviation: f32,
    path: SimdPath,
    /// The columns after the last one that is sent need no noise.
    drawn: usize,
    /// The stretches of punctured and of shortened columns, each with its LLR.
    unsent: Vec<(Range<usize>, f32)>,
}

impl Bpsk {
    pub(super) fn new(code: &Code, variance: f64, path: SimdPath) -> Self {
        let mut unsent = Vec::new();
        for (columns, llr) in [(code.punctured(), 0.0), (code.shortened(), CERTAIN_LLR)] {
            let stretches = columns.chunk_by(|a, b| a + 1 == *b);
            unsent.extend(stretches.map(|stretch| (stretch[0]..stretch[0] + stretch.len(), llr)));
        }
        Self {
            mean: (2.0 / variance) as f32,
            deviation: (2.0 / variance.sqrt()) as f32,
            path,
            drawn: code.copies().iter().rposition(|&copies| copies > 0).map_or(0, |last| last + 1),
            unsent,
        }
    }

    /// Writes the n LLRs of a codeword, or of the zero word. The noise is drawn by column.
    pub(super) fn transmit(
        &self,
        code: &Code,
        draws: &Draws,
        frame: u64,
        codeword: Option<&[u64]>,
        llrs: &mut [f32],
    ) {
        let drawn = &mut llrs[..self.drawn];
        match codeword {
            None => draws.gaussian(frame, self.mean, self.deviation, drawn),
            Some(codeword) => {
                draws.gaussian(frame, 0.0, self.deviation, drawn);
                on_path!(self.path, simd => add_means(simd, codeword, self.mean, drawn));
            }
        }
        // The sum of c copies has c times the mean and c times the variance, so one draw serves.
        for &column in code.repeated() {
            let copies = code.copies()[column] as f32;
            let mean = mean_of(codeword.map_or(0, |codeword| bit(codeword, column)), self.mean);
            llrs[column] = copies * mean + copies.sqrt() * (llrs[column] - mean);
        }
        self.unsent.iter().for_each(|(stretch, llr)| llrs[stretch.clone()].fill(*llr));
    }
}

fn mean_of(bit: u8, mean: f32) -> f32 {
    f32::from_bits(mean.to_bits() ^ u32::from(bit) << 31)
}

fn add_means<S: Simd>(simd: S, codeword: &[u64], mean: f32, llrs: &mut [f32]) {
    let (groups, rest) = llrs.as_chunks_mut::<64>();
    for (column, llr) in (64 * groups.len()..).zip(rest) {
        *llr += mean_of(bit(codeword, column), mean);
    }
    simd.vectorize(
        #[inline(always)]
        || {
            let (width, mean) = (S::f32s::LEN, S::f32s::splat(simd, mean));
            for (group, word) in groups.iter_mut().zip(codeword) {
                for (index, llrs) in group.chunks_exact_mut(width).enumerate() {
                    let ones = S::mask32s::from_bitmask(simd, word >> (index * width));
                    (S::f32s::from_slice(simd, llrs) + ones.select(-mean, mean)).store_slice(llrs);
                }
            }
        },
    );
}
