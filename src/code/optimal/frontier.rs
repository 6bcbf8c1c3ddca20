//! Where the growing of a tree has got to.

/// Open nodes: level and count, shallowest first.
pub(super) type Open = Vec<(u32, u32)>;

/// All that matters about a partial tree.
pub(super) struct Frontier {
    pub placed: usize,
    pub open: Open,
}

impl Frontier {
    pub fn root() -> Self {
        Self { placed: 0, open: vec![(0, 1)] }
    }
}
