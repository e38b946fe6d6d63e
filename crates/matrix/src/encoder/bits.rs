//! Dense matrices over GF(2), reduced by the method of the four Russians.

use ldpc_splice_base::{Cancelled, Stage};

/// The words of a row that are updated together, so that the tables stay in the cache.
const TILE: usize = 32;

/// Rows of `width` words; column j is bit j % 64 of word j / 64.
#[derive(Clone, Debug)]
pub(super) struct Bits {
    rows: usize,
    width: usize,
    words: Vec<u64>,
}

impl Bits {
    pub(super) fn zero(rows: usize, width: usize) -> Self {
        Self { rows, width, words: vec![0; rows * width] }
    }

    pub(super) fn identity(size: usize) -> Self {
        let mut bits = Self::zero(size, size.div_ceil(64));
        for i in 0..size {
            bits.row_mut(i)[i / 64] = 1 << (i % 64);
        }
        bits
    }

    pub(super) fn row(&self, row: usize) -> &[u64] {
        &self.words[row * self.width..][..self.width]
    }

    pub(super) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }

    fn swap_rows(&mut self, a: usize, b: usize) {
        for word in 0..self.width {
            self.words.swap(a * self.width + word, b * self.width + word);
        }
    }

    /// Gauss-Jordan elimination from the left, with pivots from row `rank` on and with the same
    /// row operations on `companion`. Returns the pivots' columns; `self` is used up.
    pub(super) fn reduce(
        mut self,
        mut rank: usize,
        companion: &mut Bits,
        stage: &Stage,
    ) -> Result<Vec<usize>, Cancelled> {
        let mut columns = Vec::new();
        for word in 0..self.width {
            stage.report(Some(rank as f64 / self.rows as f64), &"dense elimination")?;
            // Eliminate on one word of each row, and record which pivot rows each row receives.
            let mut panel: Vec<u64> = (0..self.rows).map(|row| self.row(row)[word]).collect();
            let mut sums = vec![0u64; self.rows];
            let first = rank;
            for bit in 0..64 {
                let Some(found) = (rank..self.rows).find(|&row| panel[row] >> bit & 1 == 1) else {
                    continue;
                };
                self.swap_rows(rank, found);
                companion.swap_rows(rank, found);
                panel.swap(rank, found);
                sums.swap(rank, found);
                let (pivot, sum) = (panel[rank], sums[rank]);
                for (entry, received) in panel.iter_mut().zip(&mut sums) {
                    let mask = (*entry >> bit & 1).wrapping_neg();
                    *entry ^= pivot & mask;
                    *received ^= (sum | 1 << (rank - first)) & mask;
                }
                (panel[rank], sums[rank]) = (pivot, sum);
                columns.push(word * 64 + bit);
                rank += 1;
            }
            if rank > first {
                self.add_rows(first..rank, &sums, word + 1);
                companion.add_rows(first..rank, &sums, 0);
            }
        }
        Ok(columns)
    }

    /// Adds to each row, from word `from` on, those of the `sources` that its mask names.
    fn add_rows(&mut self, sources: std::ops::Range<usize>, masks: &[u64], from: usize) {
        let mut tables = vec![0u64; 8 * 256 * TILE.min(self.width)];
        for start in (from..self.width).step_by(TILE) {
            let tile = TILE.min(self.width - start);
            for (index, source) in sources.clone().enumerate() {
                let source = &self.row(source)[start..][..tile];
                let table = &mut tables[index / 8 * 256 * tile..];
                let (without, with) = table.split_at_mut(tile << (index % 8));
                without[..tile].fill(0);
                for (old, new) in without.chunks_exact(tile).zip(with.chunks_exact_mut(tile)) {
                    for ((new, old), source) in new.iter_mut().zip(old).zip(source) {
                        *new = old ^ source;
                    }
                }
            }
            for (row, &mask) in masks.iter().enumerate().filter(|(_, mask)| **mask != 0) {
                // A zero byte takes the first table's empty sum: later tables may be stale.
                let [a, b, c, d, e, f, g, h] = std::array::from_fn(|table| {
                    let byte = (mask >> (8 * table)) as u8 as usize;
                    let entry = if byte == 0 { 0 } else { table * 256 + byte };
                    &tables[entry * tile..][..tile]
                });
                let target = &mut self.row_mut(row)[start..][..tile];
                for i in 0..tile {
                    target[i] ^= a[i] ^ b[i] ^ c[i] ^ d[i] ^ e[i] ^ f[i] ^ g[i] ^ h[i];
                }
            }
        }
    }
}
