//! Where the growing of a tree has got to.

use super::problem::Depth;

/// Nodes of one depth that are not yet leaves and have not yet branched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Open {
    pub depth: Depth,
    pub count: u32,
    /// The last level at or above that depth.
    pub level: u32,
}

/// All that matters about a partial tree, given that heavier symbols take shallower leaves.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Frontier {
    pub placed: usize,
    /// Shallowest first.
    pub open: Vec<Open>,
}

impl Frontier {
    pub fn root() -> Self {
        Self { placed: 0, open: vec![Open { depth: 0, count: 1, level: 0 }] }
    }
}
