//! Arrays that start on a cache line, and vector access to them.

use bytemuck::Pod;
use fearless_simd::prelude::*;

const CACHE_LINE: usize = 64;

pub(crate) struct Aligned<T> {
    storage: Vec<T>,
    start: usize,
}

impl<T: Pod> Aligned<T> {
    /// At least `length` zeros, and room for any vector after them.
    pub(crate) fn zeros(length: usize) -> Self {
        let storage = vec![T::zeroed(); length + 2 * CACHE_LINE];
        let start = storage.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
        Self { storage, start }
    }

    #[inline(always)]
    pub(crate) fn get(&mut self) -> &mut [T] {
        &mut self.storage[self.start..]
    }
}

#[inline(always)]
pub(crate) fn zeros<S: Simd, V: SimdBase<S, Element: Pod>>(simd: S) -> V {
    V::splat(simd, bytemuck::Zeroable::zeroed())
}

#[inline(always)]
pub(crate) fn load<S: Simd, V: SimdBase<S>>(simd: S, array: &[V::Element], at: u32) -> V {
    let at = at as usize;
    V::from_slice(simd, &array[at..at + V::LEN])
}

#[inline(always)]
pub(crate) fn store<S: Simd, V: SimdBase<S>>(vector: V, array: &mut [V::Element], at: u32) {
    let at = at as usize;
    vector.store_slice(&mut array[at..at + V::LEN]);
}

/// Repeats the first vector of a block after its end, which turns a rotation into a plain load.
#[inline(always)]
pub(crate) fn repeat_head<S: Simd, V: SimdBase<S>>(
    simd: S,
    array: &mut [V::Element],
    block: u32,
    lift: u32,
) {
    store(load::<S, V>(simd, array, block), array, block + lift);
}
