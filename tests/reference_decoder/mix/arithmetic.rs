//! Hashes, probabilities and logits.

use std::iter::successors;
use std::sync::LazyLock;

pub fn fold(h: u64, v: u64) -> u64 {
    let z = h.wrapping_add(v).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    z ^ (z >> 32)
}

/// The format's `H`.
pub fn hash(values: &[u64]) -> u64 {
    values.iter().copied().fold(0, fold)
}

pub fn spread(h: u64, n: usize) -> usize {
    (((h >> 32) * n as u64) >> 32) as usize
}

pub fn low(x: u64, bytes: u32) -> u64 {
    x % (1 << (8 * bytes))
}

pub fn stretch(p: i32) -> i32 {
    let lg = |x: i32| 256 * x.ilog2() as i32 + ((256 * x) >> x.ilog2());
    lg(p) - lg(65_536 - p)
}

pub fn squash(x: i32) -> i32 {
    static FROM_ZERO: LazyLock<Vec<i32>> = LazyLock::new(|| {
        let e = successors(Some(1u64 << 32), |e| Some((e * 4_283_353_945) >> 32));
        e.take(4096).map(|e| ((1 << 48) / ((1 << 32) + e)) as i32).collect()
    });
    if x >= 0 { FROM_ZERO[x as usize] } else { 65_536 - squash(-x) }
}
