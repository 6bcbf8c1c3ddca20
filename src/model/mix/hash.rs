//! The model's one hash function.

/// Adds a value to a hash.
#[inline(always)]
pub(super) fn fold(hash: u64, value: u64) -> u64 {
    let product = hash.wrapping_add(value).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 32)
}

#[inline(always)]
pub(super) fn hash<const N: usize>(values: [u64; N]) -> u64 {
    values.into_iter().fold(0, fold)
}

/// A hash's place in a table of `len` items, which is at most `2^32`.
#[inline(always)]
pub(super) fn spread(hash: u64, len: usize) -> usize {
    (((hash >> 32) * len as u64) >> 32) as usize
}
