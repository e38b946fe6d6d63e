//! Codewords from an order of the columns.
//!
//! The columns are taken in order, and each that is independent of those before it becomes a pivot.
//! The others form an information set: each of them, with the pivots that sum to it, is a codeword.
//! A low-weight word shows if at most two of its ones lie outside the pivots.

use ldpc_splice_base::bits::ones;
use ldpc_splice_base::{Cancelled, Observer};
use ldpc_splice_matrix::TannerGraph;

const UNSEEN: u32 = u32::MAX;
/// The most columns outside the pivots that are kept.
const MAX_DEPENDENT: usize = 1 << 15;
/// How many others of the same signature a column is paired with.
const PARTNERS: usize = 24;

/// Gauss-Jordan elimination that stores the row operations and leaves H sparse.
pub(super) struct Elimination {
    /// The words in a vector. Its bits are the checks, in the order in which they were met.
    width: usize,
    /// For each bit, what the row operations so far make of that unit vector.
    images: Vec<u64>,
    /// For each bit, its pivot column.
    pivot_columns: Vec<u32>,
    pivot_bits: Vec<usize>,
    /// The columns outside the pivots, and for each the pivots that sum to it.
    dependent: Vec<u32>,
    sums: Vec<u64>,
    pub(super) steps: usize,
}

impl Elimination {
    /// Takes columns until they run out or meet more than `max_checks` checks.
    pub(super) fn new(
        graph: &TannerGraph,
        order: &[u32],
        max_checks: usize,
        observer: &dyn Observer,
    ) -> Result<Self, Cancelled> {
        let max_checks = max_checks.min(graph.m());
        let width = max_checks.div_ceil(64);
        let mut this = Self {
            width,
            images: Vec::with_capacity(max_checks * width),
            pivot_columns: Vec::new(),
            pivot_bits: Vec::new(),
            dependent: Vec::new(),
            sums: Vec::new(),
            steps: graph.m(),
        };
        let mut bits = vec![UNSEEN; graph.m()];
        let (mut vector, mut pivoted) = (vec![0; width], vec![0u64; width]);
        for (index, &column) in order.iter().enumerate() {
            if index % 256 == 0 && observer.is_cancelled() {
                return Err(Cancelled);
            }
            let (checks, met) = (graph.checks_of(column as usize), this.pivot_columns.len());
            let fresh = checks.iter().filter(|&&check| bits[check as usize] == UNSEEN).count();
            if met + fresh > max_checks || this.dependent.len() == MAX_DEPENDENT {
                break;
            }
            vector.fill(0);
            for &check in checks {
                if bits[check as usize] == UNSEEN {
                    bits[check as usize] = this.new_bit();
                }
                xor(&mut vector, &this.images[bits[check as usize] as usize * width..]);
            }
            this.steps += (checks.len() + 2) * (width / 2 + 8);
            // The newest free bit is set in the fewest images, and in none if it is fresh.
            let free = |word: usize| vector[word] & !pivoted[word];
            if let Some(word) = (0..width).rev().find(|&word| free(word) != 0) {
                let bit = 64 * word + free(word).ilog2() as usize;
                pivoted[word] |= 1 << (bit % 64);
                this.pivot(column, bit, &mut vector, bit >= met);
            } else {
                this.dependent.push(column);
                this.sums.extend_from_slice(&vector);
            }
        }
        Ok(this)
    }

    fn new_bit(&mut self) -> u32 {
        let bit = self.pivot_columns.len();
        self.pivot_columns.push(UNSEEN);
        self.images.resize((bit + 1) * self.width, 0);
        self.images[bit * self.width + bit / 64] = 1 << (bit % 64);
        bit as u32
    }

    /// Adds the row operations that turn a column's vector into the unit vector of `bit`.
    fn pivot(&mut self, column: u32, bit: usize, vector: &mut [u64], fresh: bool) {
        let (width, word, mask) = (self.width, bit / 64, 1 << (bit % 64));
        vector[word] ^= mask;
        let others = &vector[..self.pivot_columns.len().div_ceil(64)];
        if !fresh {
            for &earlier in &self.pivot_bits {
                if self.images[earlier * width + word] & mask != 0 {
                    xor(&mut self.images[earlier * width..], others);
                    self.steps += others.len() / 2 + 8;
                }
            }
            self.steps += self.pivot_bits.len();
        }
        xor(&mut self.images[bit * width..], others);
        self.pivot_columns[bit] = column;
        self.pivot_bits.push(bit);
    }

    /// The supports of the `most` lightest words, none heavier than `bound`, that have one or two
    /// ones outside the pivots.
    pub(super) fn light_words(&mut self, bound: usize, most: usize) -> Vec<Vec<u32>> {
        let sum = |index: usize| &self.sums[index * self.width..][..self.width];
        let weight =
            |index| sum(index).iter().map(|word| word.count_ones() as usize).sum::<usize>();
        let count = self.dependent.len();
        let mut found: Vec<_> = (0..count).map(|one| (1 + weight(one), one, None)).collect();
        found.retain(|word| word.0 <= bound);

        // As in Stern's algorithm, only pairs that cancel on a few pivots are tried. The last pivots
        // are the least likely to be in a low-weight word.
        let window = self.pivot_bits.iter().rev().take(count.max(1).ilog2() as usize);
        let signature = |index: usize| {
            window.clone().fold(0, |key, bit| key << 1 | sum(index)[bit / 64] >> (bit % 64) & 1)
        };
        let mut keyed: Vec<(u64, usize)> = (0..count).map(|one| (signature(one), one)).collect();
        keyed.sort_unstable();
        let mut steps = count * (2 * self.width + 60);
        for group in keyed.chunk_by(|a, b| a.0 == b.0) {
            for (position, &(_, one)) in group.iter().enumerate() {
                for &(_, other) in &group[position.saturating_sub(PARTNERS)..position] {
                    let mut weight = 2;
                    let light = sum(one).iter().zip(sum(other)).all(|(a, b)| {
                        weight += (a ^ b).count_ones() as usize;
                        steps += 4;
                        weight <= bound
                    });
                    found.extend(light.then_some((weight, one, Some(other))));
                }
            }
        }
        self.steps += steps + 30 * found.len();
        found.sort_unstable();
        found.iter().take(most).map(|&(_, one, other)| self.support(one, other)).collect()
    }

    fn support(&self, one: usize, other: Option<usize>) -> Vec<u32> {
        let (mut support, mut vector) = (Vec::new(), vec![0; self.width]);
        for index in std::iter::once(one).chain(other) {
            support.push(self.dependent[index]);
            xor(&mut vector, &self.sums[index * self.width..]);
        }
        support.extend(ones(vector).map(|bit| self.pivot_columns[bit]));
        support
    }
}

/// Adds as many words as the shorter slice has.
#[inline]
fn xor(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target ^= source);
}
