//! Each sign's ideal probability, and a binary label fitted to it.
//!
//! Labels turn any code over any alphabet into a binary prefix code, so one kernel serves them
//! all. Decoders derive them too, so nothing here may use floating point.

use super::{
    capacity::cost_classes,
    sign::{Sign, Ticks},
};

/// The least share that a label is fitted to, which keeps labels under 30 bits.
const SHARE_FLOOR: u64 = 1 << 20;

/// A short bit string, first bit lowest.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Label {
    pub bits: u64,
    pub len: u32,
}

impl Label {
    /// This followed by `next`; together they must fit 64 bits.
    pub fn then(self, next: Self) -> Self {
        Self { bits: self.bits | next.bits << self.len, len: self.len + next.len }
    }
}

/// Shares and labels, by rank.
pub(crate) struct Labels {
    /// `2^(-c * cost)`, in units of `2^-32`.
    pub shares: Vec<u64>,
    pub labels: Vec<Label>,
}

impl Labels {
    /// With memory, `root_with_memory` is the channel's true `2^-c`. The labels ignore it: they are
    /// fitted as if any sign could follow any other.
    pub fn new(signs: &[Sign], root_with_memory: Option<u64>) -> Self {
        let shares_at = |root| signs.iter().map(|sign| power(root, sign.ticks) >> 32).collect();
        let shares: Vec<_> = shares_at(root(signs));
        let weights: Vec<_> = shares.iter().map(|&share| share.max(SHARE_FLOOR)).collect();
        let mut labels = Vec::with_capacity(signs.len());
        halve(&weights, Label::default(), &mut labels);
        Self { shares: root_with_memory.map_or(shares, shares_at), labels }
    }
}

/// `2^-c` as a 64-bit fraction, found a bit at a time.
fn root(signs: &[Sign]) -> u64 {
    let classes = cost_classes(signs.iter().map(|sign| sign.ticks));
    (0..64).rev().fold(0, |root, bit| {
        let trial = root | 1 << bit;
        let terms = classes.iter().map(|c| u128::from(c.count) * u128::from(power(trial, c.cost)));
        if terms.sum::<u128>() <= 1 << 64 { trial } else { root }
    })
}

/// A 64-bit fraction to a positive power, rounded down at each product.
fn power(base: u64, exponent: Ticks) -> u64 {
    let times = |a: u64, b: u64| ((u128::from(a) * u128::from(b)) >> 64) as u64;
    (0..exponent.ilog2()).rev().fold(base, |power, bit| {
        let square = times(power, power);
        if exponent >> bit & 1 == 1 { times(square, base) } else { square }
    })
}

/// Fano's code: cut where the two sides weigh most nearly the same.
fn halve(weights: &[u64], prefix: Label, labels: &mut Vec<Label>) {
    let total: u64 = weights.iter().sum();
    let mut left = 0;
    let imbalances = (1..weights.len()).map(|cut| {
        left += weights[cut - 1];
        ((2 * left).abs_diff(total), cut)
    });
    match imbalances.min() {
        None => labels.push(prefix),
        Some((_, cut)) => {
            halve(&weights[..cut], prefix.then(Label { bits: 0, len: 1 }), labels);
            halve(&weights[cut..], prefix.then(Label { bits: 1, len: 1 }), labels);
        }
    }
}
