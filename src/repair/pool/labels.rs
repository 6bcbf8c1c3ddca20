//! Which labels a pool seems to have.
//!
//! It uses few of those that there are, so a label is a check on the whole strand.

use crate::repair::{group::MAX_PACKETS, layout::PacketLabel};

const LABELS_IN_A_BIN: usize = 256;
/// What is expected of any pool weighs as much as so many strands.
const EXPECTATION: f32 = 8.0;
const SMALL_POOL: f32 = 64.0;

/// The labels of the strands that are all but certain.
pub(super) struct KnownLabels {
    bins: Vec<u32>,
    pub count: usize,
}

impl KnownLabels {
    pub fn new(groups: usize) -> Self {
        Self { bins: vec![0; groups * MAX_PACKETS / LABELS_IN_A_BIN], count: 0 }
    }

    pub fn add(&mut self, label: PacketLabel) {
        self.bins[label.number() / LABELS_IN_A_BIN] += 1;
        self.count += 1;
    }

    /// How many times likelier a label is than one made by chance.
    pub fn favour(&self, label: PacketLabel) -> f32 {
        let (bin, all) = (label.number() / LABELS_IN_A_BIN, self.bins.len() * LABELS_IN_A_BIN);
        // One strand alone may be chance itself, and the last bin may have too few to be seen.
        let others = |bin: usize| self.bins[bin].saturating_sub(1) as f32;
        let seen = (others(bin) + others(bin.saturating_sub(1)) / 8.0) / LABELS_IN_A_BIN as f32;
        // Any size of pool is as likely as twice that size.
        let expected = 1.0 / (label.number() as f32 + SMALL_POOL) / (all as f32 / SMALL_POOL).ln();
        all as f32 * (seen + EXPECTATION * expected) / (self.count as f32 + EXPECTATION)
    }
}
