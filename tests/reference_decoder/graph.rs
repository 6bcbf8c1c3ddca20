//! The graph of what may be written. Without memory it has one state.

use crate::Result;

pub const HOME: usize = 0;

#[derive(Clone, Copy)]
pub struct Edge {
    pub sign: usize,
    pub next: usize,
    pub share: u64,
}

pub struct State {
    pub edges: Vec<Edge>,
    pub frequency: u64,
    /// The format's `C`, for the edges in use.
    pub cumulative: Vec<u128>,
    /// With memory, the first edge of the way home.
    pub homeward: Option<Edge>,
}

impl State {
    pub fn new(edges: Vec<Edge>, frequency: u64) -> Self {
        let mut shares: Vec<u128> = edges.iter().map(|edge| edge.share.into()).collect();
        if let Some(second) = shares.get_mut(1) {
            *second = (*second).max(1 << 16);
        }
        let in_use = shares.iter().take_while(|&&share| share > 0).count();
        let sum = |count: usize| shares[..count].iter().sum::<u128>();
        let cumulative = (0..=in_use).map(|i| (sum(i) << 32) / sum(in_use)).collect();
        Self { edges, frequency, cumulative, homeward: None }
    }

    /// The number of the edge that has this sign, and its next state.
    pub fn follow(&self, sign: usize) -> Result<(usize, usize)> {
        let number = self.edges.iter().position(|edge| edge.sign == sign);
        number.map(|number| (number, self.edges[number].next)).ok_or("a sign breaks the rules")
    }
}
