//! The arithmetic behind the seeded draws of all crates.
//!
//! People name a code or a curve by its seed, so none of this may ever change.

/// The step of SplitMix64's counter: 2^64 over the golden ratio.
pub const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// The output of SplitMix64 (Steele, Lea and Flood, 2014, "Fast splittable pseudorandom number
/// generators") after this many steps from `seed`. For any one `steps` it is a bijection.
#[inline]
pub fn split_mix(seed: u64, steps: u64) -> u64 {
    let z = seed.wrapping_add(steps.wrapping_mul(GOLDEN_GAMMA));
    let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

/// Turns a random word into a number in `0..bound`, uniform to within `bound` / 2^64.
#[inline]
pub fn below(word: u64, bound: usize) -> usize {
    ((u128::from(word) * bound as u128) >> 64) as usize
}
