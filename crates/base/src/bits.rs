//! Bits packed into words: bit `j` is bit `j % 64` of word `j / 64`.

/// One bit of a packed array.
#[inline]
pub fn bit(bits: &[u64], position: usize) -> u8 {
    (bits[position / 64] >> (position % 64)) as u8 & 1
}

/// The positions of the ones of a word, rising.
#[inline]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The positions of the ones of a packed array, rising.
#[inline]
pub fn ones(bits: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    let words = bits.into_iter().enumerate();
    words.flat_map(|(index, word)| set_bits(word).map(move |bit| 64 * index + bit))
}

/// A mask of the lowest 1 to 64 bits.
#[inline]
pub fn low_bits(count: u32) -> u64 {
    u64::MAX >> (64 - count)
}

/// Sets the ones of `word` in a packed array, from its bit `first` on.
#[inline]
pub fn insert(bits: &mut [u64], first: usize, word: u64) {
    let placed = u128::from(word) << (first % 64);
    bits[first / 64] |= placed as u64;
    if let Some(next) = bits.get_mut(first / 64 + 1) {
        *next |= (placed >> 64) as u64;
    }
}

/// Transposes up to 64 words, padded with zeros, as a square of bits.
#[inline]
pub fn transpose(words: impl Iterator<Item = u64>) -> [u64; 64] {
    let mut square = [0; 64];
    square.iter_mut().zip(words).for_each(|(entry, word)| *entry = word);
    swap_quarters::<32>(&mut square);
    swap_quarters::<16>(&mut square);
    swap_quarters::<8>(&mut square);
    swap_quarters::<4>(&mut square);
    swap_quarters::<2>(&mut square);
    swap_quarters::<1>(&mut square);
    square
}

/// Swaps the two quarters off the diagonal, in each square of twice this side.
#[inline]
fn swap_quarters<const HALF: usize>(square: &mut [u64; 64]) {
    let mask = u64::MAX / ((1 << HALF) + 1);
    for block in square.chunks_exact_mut(2 * HALF) {
        let (upper, lower) = block.split_at_mut(HALF);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let swap = (*upper >> HALF ^ *lower) & mask;
            *upper ^= swap << HALF;
            *lower ^= swap;
        }
    }
}
