//! The partial trees that a beam keeps, and a bound on those that it has no room for.

use std::collections::BTreeMap;

use super::{
    advice::MAX_MARKETS,
    grid::{Frontier, Open},
    prices::PriceScale,
    problem::{Depth, DepthUse},
};

/// A cost, and a fraction of a unit in 256ths.
type Rank = (u128, u8);

const WORST: Rank = (u128::MAX, u8::MAX);

pub(super) struct PartialTree {
    pub frontier: Frontier,
    /// The cost so far, with every unplaced symbol at the shallowest open node.
    pub spent: u128,
    /// No tree grown from here costs less.
    pub bound: u128,
    /// The bound, and a little more for straying from the relaxation's tree.
    pub rank: Rank,
    /// For each market, the scale that gave its best bound; and the market that gave `bound`.
    pub scales: [PriceScale; MAX_MARKETS],
    pub market: usize,
    pub history: LastChoice,
}

/// The last choice made, and where in the trail the one before it is.
#[derive(Clone, Copy)]
pub(super) struct LastChoice {
    pub last: DepthUse,
    pub earlier: Option<u32>,
}

impl PartialTree {
    pub fn root() -> Self {
        Self {
            frontier: Frontier::root(),
            spent: 0,
            bound: 0,
            rank: (0, 0),
            scales: Default::default(),
            market: 0,
            history: LastChoice { last: DepthUse { depth: 0, inner: 0 }, earlier: None },
        }
    }

    /// The depth of its shallowest open node.
    pub fn depth(&self) -> Depth {
        self.frontier.open[0].depth
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&self.frontier.open[..])
    }
}

pub(super) struct Pool {
    width: usize,
    by_depth: BTreeMap<Depth, Vec<PartialTree>>,
    len: usize,
    bytes: usize,
    /// States of this rank or more no longer fit.
    bar: Rank,
    least_cut: u128,
    work: u64,
}

impl Pool {
    pub fn new(width: usize) -> Self {
        let by_depth = BTreeMap::new();
        Self { width, by_depth, len: 0, bytes: 0, bar: WORST, least_cut: u128::MAX, work: 0 }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The least bound of any state that was left out.
    pub fn least_cut(&self) -> u128 {
        self.least_cut
    }

    /// The steps taken since this was last called.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Notes that trees with this bound are left out.
    pub fn cut(&mut self, bound: u128) {
        self.least_cut = self.least_cut.min(bound);
    }

    /// Adds a state with these open nodes, if it is promising enough.
    pub fn add(&mut self, mut state: PartialTree, open: &[Open]) {
        if state.rank >= self.bar {
            return self.cut(state.bound);
        }
        state.frontier.open = open.to_vec();
        self.insert(state);
        if self.len >= 3 * self.width {
            self.trim();
        }
    }

    /// The states whose shallowest open node is shallowest, best first.
    pub fn take_shallowest(&mut self) -> Option<Vec<PartialTree>> {
        if self.len > self.width + self.width / 4 {
            self.trim();
        }
        // Ranks rise as trees grow, so a bar holds for one depth only.
        self.bar = WORST;
        let (_, mut states) = self.by_depth.pop_first()?;
        self.len -= states.len();
        self.bytes -= states.iter().map(PartialTree::bytes).sum::<usize>();
        self.merge_and_rank(&mut states);
        Some(states)
    }

    fn insert(&mut self, state: PartialTree) {
        self.len += 1;
        self.bytes += state.bytes();
        self.by_depth.entry(state.depth()).or_default().push(state);
    }

    fn trim(&mut self) {
        let mut states: Vec<_> =
            std::mem::take(&mut self.by_depth).into_values().flatten().collect();
        (self.len, self.bytes) = (0, 0);
        self.merge_and_rank(&mut states);
        if let Some(first_cut) = states.get(self.width) {
            self.bar = first_cut.rank;
            states.drain(self.width..).for_each(|state| self.cut(state.bound));
        }
        states.into_iter().for_each(|state| self.insert(state));
    }

    /// Of states with one frontier, keeps the cheapest. Leaves them best first.
    fn merge_and_rank(&mut self, states: &mut Vec<PartialTree>) {
        self.work += states.len() as u64 * u64::from(8 + 5 * states.len().ilog2());
        states.sort_unstable_by(|a, b| (&a.frontier, a.spent).cmp(&(&b.frontier, b.spent)));
        states.dedup_by(|a, b| a.frontier == b.frontier);
        states.sort_by_key(|state| state.rank);
    }
}
