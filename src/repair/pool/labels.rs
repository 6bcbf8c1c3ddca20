//! Which labels a pool seems to have.
//!
//! It uses few of those that there are, so a label is a check on the whole strand.

use crate::repair::{group::MAX_PACKETS, layout::Label};

/// With fewer strands than this, too little is known.
const LEAST_STRANDS: usize = 4;
/// The chance that a true strand has a label far from all those seen.
const STRAY: f32 = 1.0 / 64.0;

/// The labels of the strands that are all but certain.
pub(super) struct Labels {
    /// By group, a bound on its points.
    limits: Vec<usize>,
    pub count: usize,
}

impl Labels {
    pub fn new(groups: usize) -> Self {
        Self { limits: vec![0; groups], count: 0 }
    }

    pub fn add(&mut self, Label { point, group }: Label) {
        let limit = (usize::from(point) * 5 / 4 + 64).min(MAX_PACKETS);
        self.limits[group] = self.limits[group].max(limit);
        self.count += 1;
    }

    /// How many times likelier a label is than one made by chance.
    pub fn favour(&self, Label { point, group }: Label) -> f32 {
        if self.count < LEAST_STRANDS {
            // Any size of pool is as likely as twice that size.
            let all = (self.limits.len() * MAX_PACKETS) as f32;
            all / (group * MAX_PACKETS + usize::from(point) + 64) as f32 / (all / 64.0).ln()
        } else if usize::from(point) < self.limits[group] {
            (self.limits.len() * MAX_PACKETS) as f32 / self.limits.iter().sum::<usize>() as f32
        } else {
            STRAY
        }
    }
}
