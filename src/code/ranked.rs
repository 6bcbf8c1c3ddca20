//! Weights in descending order, with their running sums.

use std::ops::Range;

/// How often a symbol occurs, or a whole multiple of its probability.
pub(crate) type Weight = u128;

pub(super) struct Ranked {
    /// `before[i]` is the sum of the `i` heaviest.
    before: Vec<Weight>,
}

impl Ranked {
    pub fn new(mut descending: Vec<Weight>) -> Self {
        descending.push(0);
        descending.iter_mut().fold(0, |sum, slot| sum + std::mem::replace(slot, sum));
        Self { before: descending }
    }

    pub fn len(&self) -> usize {
        self.before.len() - 1
    }

    pub fn weight(&self, rank: usize) -> Weight {
        self.sum(rank..rank + 1)
    }

    pub fn weights(&self) -> impl Iterator<Item = Weight> + '_ {
        self.before.windows(2).map(|pair| pair[1] - pair[0])
    }

    pub fn sum(&self, ranks: Range<usize>) -> Weight {
        self.before[ranks.end] - self.before[ranks.start]
    }

    /// The sum of all but the `placed` heaviest.
    pub fn tail(&self, placed: usize) -> Weight {
        self.sum(placed..self.len())
    }
}

/// The symbols by descending weight, earlier ones first among equals, and their weights.
pub(super) fn heaviest_first(weights: &[Weight]) -> (Vec<u32>, Vec<Weight>) {
    // The weight is in the high bits, and the position is inverted so that earlier ones sort first.
    // The spare slot is for `Ranked::new`.
    let mut keys = Vec::with_capacity(weights.len() + 1);
    keys.extend((0u32..).zip(weights).map(|(at, &weight)| weight << 32 | u128::from(!at)));
    keys.sort_unstable_by(|a, b| b.cmp(a));
    let order = keys.iter().map(|&key| !(key as u32)).collect();
    keys.iter_mut().for_each(|key| *key >>= 32);
    (order, keys)
}

/// The first number in `range` for which `holds` is false, given that it holds for none after.
pub(crate) fn partition_point(range: Range<usize>, mut holds: impl FnMut(usize) -> bool) -> usize {
    let Range { mut start, mut end } = range;
    while start < end {
        let middle = start.midpoint(end);
        if holds(middle) {
            start = middle + 1;
        } else {
            end = middle;
        }
    }
    start
}
