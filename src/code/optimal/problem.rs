//! Weights and letter costs in the form that the searches use.

use crate::{
    alphabet::{CostClass, Ticks, capacity_of, cost_classes},
    code::{
        entropy::common_divisor,
        levels::{Uses, grow},
        ranked::{Ranked, partition_point},
        tree::Tree,
    },
};

/// How far the first horizon lies below the deepest word expected, in bits.
const HORIZON_MARGIN: f64 = 2.0;

/// The cost of the letters from the root to a node, in units of a [`Problem`].
pub(super) type Depth = Ticks;

/// How a tree uses its nodes of one depth.
#[derive(Clone, Copy)]
pub(super) struct DepthUse {
    pub depth: Depth,
    pub leaves: u32,
    pub inner: u32,
}

pub(super) struct Problem<'a> {
    pub weights: &'a Ranked,
    /// In floating point, the sum of all but the `i` heaviest.
    pub tails: Vec<f64>,
    /// By rank, in units of their common divisor.
    pub costs: Vec<Depth>,
    pub classes: Vec<CostClass>,
    /// That divisor.
    pub unit: Ticks,
    /// The most by which a letter is dearer than the one before it.
    pub widest_gap: Depth,
    /// In bits per unit.
    pub capacity: f64,
}

impl<'a> Problem<'a> {
    /// Needs two weights or more, and as many letters.
    pub fn new(weights: &'a Ranked, costs: &[Ticks]) -> Self {
        let unit = common_divisor(costs.iter().copied());
        let costs: Vec<_> = costs.iter().map(|cost| cost / unit).collect();
        let classes = cost_classes(costs.iter().copied());
        let tails = (0..=weights.len()).map(|placed| weights.tail(placed) as f64).collect();
        let widest_gap = costs.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0);
        Self { weights, tails, capacity: capacity_of(&classes), costs, classes, unit, widest_gap }
    }

    pub fn symbols(&self) -> usize {
        self.weights.len()
    }

    /// How many weights are larger than this.
    pub fn heavier_than(&self, weight: u128) -> usize {
        partition_point(0..self.symbols(), |rank| self.weights.weight(rank) > weight)
    }

    /// The weight whose ideal word, by the entropy bound, has this depth.
    pub fn weight_at(&self, depth: Depth) -> f64 {
        self.tails[0] * (-self.capacity * depth as f64).exp2()
    }

    pub fn cost(&self, tree: &Tree) -> u128 {
        tree.cost(self.weights.weights(), &self.costs)
    }

    /// A depth that the best code's words are unlikely to reach.
    pub fn horizon(&self, known: &Tree) -> Depth {
        let lightest = self.weights.weight(self.heavier_than(0).max(1) - 1).max(1);
        let ideal = (self.tails[0] / lightest as f64).log2() / self.capacity;
        let reached = known.word_costs(&self.costs).into_iter().max().unwrap_or(0);
        let margin = (HORIZON_MARGIN / self.capacity).ceil() as Depth;
        reached.min((ideal as Depth).saturating_add(self.costs[1])).saturating_add(margin)
    }

    /// The tree that uses its nodes so, if there is one. Symbols left over take any free nodes.
    pub fn tree(&self, uses: &[DepthUse]) -> Option<Tree> {
        let ranks: Vec<_> = (0..self.symbols() as u32).collect();
        let mut unplaced = &ranks[..];
        let mut uses = uses.iter().filter(|used| used.depth > 0).peekable();
        let tree = grow(&self.classes, self.symbols(), |level| {
            let (leaves, inner) = match uses.next_if(|used| used.depth == level.cost) {
                Some(used) => (used.leaves.into(), used.inner as usize),
                None if uses.peek().is_none() => (level.size, 0),
                None => (0, 0),
            };
            let (leaves, rest) = unplaced.split_at(leaves.min(unplaced.len() as u64) as usize);
            unplaced = rest;
            Ok(Uses { leaves, inner })
        });
        tree.ok()
    }
}
