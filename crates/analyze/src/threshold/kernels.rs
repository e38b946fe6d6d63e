//! The two inner loops of density evolution, on the widest vectors that the CPU has.
//!
//! Each lane adds its terms in one order and none is fused, so every CPU gives the same bits.

use fearless_simd::{Level, dispatch};

/// The points of the grid. The last, about |L| = 25, takes all larger values too.
pub(super) const POINTS: usize = 51;
pub(super) const TOP: usize = POINTS - 1;

/// The probability of each |L| on the grid.
pub(super) type Density = [f64; POINTS];

/// The doubles in the widest vector.
const LANES: usize = 8;
/// The points of a density, padded to whole vectors.
const PADDED: usize = POINTS.next_multiple_of(LANES);

/// The probability of each LLR on the grid, from the most negative up.
pub(super) type Signed = [f64; 2 * TOP + 1];

/// A check's output for points i <= j lies less than ln 2 below point i. `falls[i / LANES][j][d]`
/// has in lane `i % LANES` the share of it that goes to point i - d.
pub(super) struct Falls(Box<[[[Vector; 3]; POINTS]; PADDED / LANES]>);

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Vector([f64; LANES]);

impl Falls {
    pub(super) fn new(shares: impl Fn(usize, usize) -> [f64; 3]) -> Self {
        let mut falls = Box::new([[[Vector([0.0; LANES]); 3]; POINTS]; PADDED / LANES]);
        for (i, j) in (0..POINTS).flat_map(|i| (i..POINTS).map(move |j| (i, j))) {
            // The loop below counts both orders of a pair, and so counts i = j twice.
            let weight = if i == j { 0.5 } else { 1.0 };
            for (vector, share) in falls[i / LANES][j].iter_mut().zip(shares(i, j)) {
                vector.0[i % LANES] = weight * share;
            }
        }
        Self(falls)
    }

    /// For each fall d and each point i, the mass that goes from point i to point i - d.
    pub(super) fn masses(&self, a: &Density, b: &Density) -> [[f64; PADDED]; 3] {
        dispatch!(Level::new(), _simd => self.masses_inlined(a, b))
    }

    #[inline(always)]
    fn masses_inlined(&self, a: &Density, b: &Density) -> [[f64; PADDED]; 3] {
        let (mut padded_a, mut padded_b, mut all) =
            ([0.0; PADDED], [0.0; PADDED], [[0.0; PADDED]; 3]);
        padded_a[..POINTS].copy_from_slice(a);
        padded_b[..POINTS].copy_from_slice(b);
        for (vector, falls) in self.0.iter().enumerate() {
            let (own_a, own_b) = (padded_a.as_chunks::<LANES>().0, padded_b.as_chunks::<LANES>().0);
            let (own_a, own_b) = (own_a[vector], own_b[vector]);
            let mut masses = [[0.0; LANES]; 3];
            for j in vector * LANES..POINTS {
                for (masses, shares) in masses.iter_mut().zip(&falls[j]) {
                    for lane in 0..LANES {
                        masses[lane] += (own_a[lane] * b[j] + a[j] * own_b[lane]) * shares.0[lane];
                    }
                }
            }
            for (all, masses) in all.iter_mut().zip(masses) {
                all.as_chunks_mut().0[vector] = masses;
            }
        }
        all
    }
}

/// The probability that the sum of two LLRs is at each point from 0 up.
pub(super) fn convolution(a: &Signed, b: &Signed) -> [f64; PADDED] {
    dispatch!(Level::new(), _simd => convolution_inlined(a, b))
}

#[inline(always)]
fn convolution_inlined(a: &Signed, b: &Signed) -> [f64; PADDED] {
    let (mut padded, mut sums) = ([0.0; 2 * TOP + PADDED], [0.0; PADDED]);
    padded[..b.len()].copy_from_slice(b);
    for (&mass, others) in a.iter().rev().zip(padded.array_windows::<PADDED>()) {
        for point in 0..PADDED {
            sums[point] += mass * others[point];
        }
    }
    sums
}
