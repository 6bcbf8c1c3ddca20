//! The one hash function of the model.

/// Adds a value to a hash.
#[inline(always)]
pub(super) fn fold(hash: u64, value: u64) -> u64 {
    let product = hash.wrapping_add(value).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 32)
}

/// The hash of some numbers, of any unsigned types.
macro_rules! hash {
    ($($value:expr),*) => {{
        let hash = 0;
        $(let hash = $crate::model::mix::hash::fold(hash, $value as u64);)*
        hash
    }};
}
pub(super) use hash;
