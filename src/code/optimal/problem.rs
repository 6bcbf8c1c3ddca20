//! Weights and letter costs in the form that the searches use.

use super::cap::{Cap, Reserve};
use crate::{
    alphabet::{CostClass, Ticks, capacity_of, cost_classes},
    code::{
        entropy::common_divisor,
        levels::{CostLevel, Uses, grow},
        ranked::{Ranked, partition_point},
        tree::Tree,
    },
};

/// How far the first horizon lies below the deepest word expected, in bits.
const HORIZON_MARGIN: f64 = 2.0;

/// The cost of the letters from the root to a node, in units of a [`Problem`].
pub(super) type Depth = Ticks;

/// How many of a tree's nodes of one depth branch. The others are leaves, while symbols last.
#[derive(Clone, Copy)]
pub(super) struct DepthUse {
    pub depth: Depth,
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
    /// The most by which a letter costs more than the one before it.
    pub widest_gap: Depth,
    /// In bits per unit.
    pub capacity: f64,
    pub cap: Option<Cap>,
}

impl<'a> Problem<'a> {
    /// Needs two weights or more, and as many letters.
    pub fn new(weights: &'a Ranked, costs: &[Ticks]) -> Self {
        let unit = common_divisor(costs.iter().copied());
        let costs: Vec<_> = costs.iter().map(|cost| cost / unit).collect();
        let classes = cost_classes(costs.iter().copied());
        let tails = (0..=weights.len()).map(|placed| weights.tail(placed) as f64).collect();
        let widest_gap = costs.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0);
        let capacity = capacity_of(&classes);
        Self { weights, tails, capacity, costs, classes, unit, widest_gap, cap: None }
    }

    /// The same, with no word below this depth. There must be room for every symbol.
    pub fn capped(self, depth: Depth) -> Self {
        Self { cap: Some(Cap::new(depth, &self.costs, self.symbols())), ..self }
    }

    /// Whether every word is within the cap, if there is one.
    pub fn allows(&self, tree: &Tree) -> bool {
        let is_within = |cap: &Cap| tree.word_costs(&self.costs).iter().all(|&it| it <= cap.depth);
        self.cap.as_ref().is_none_or(is_within)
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

    /// The share of all words that a node of this depth has room for.
    pub fn share_at(&self, depth: Depth) -> f64 {
        let room = |cap: &Cap, depth| cap.unlimited_room(depth, self.capacity);
        let under_cap = self.cap.as_ref().map(|cap| room(cap, depth) / room(cap, 0));
        under_cap.filter(|share| share.is_finite()).unwrap_or(self.weight_at(depth) / self.tails[0])
    }

    /// The weights, with the lightest raised until each has the share of a word at the cap. A good
    /// code for these is nearly within it.
    pub fn raised_weights(&self) -> Ranked {
        let words = 1.0 / self.cap.as_ref().map_or(0.0, |cap| self.share_at(cap.depth));
        // The `kept` heaviest share what the others leave.
        let floor = |kept: usize| {
            self.weights.sum(0..kept) as f64 / (words - (self.symbols() - kept) as f64)
        };
        let kept =
            partition_point(1..self.symbols(), |at| self.weights.weight(at) as f64 > floor(at));
        let floor = (floor(kept) as u128).min(self.weights.weight(0)).max(1);
        Ranked::new(self.weights.weights().map(|weight| weight.max(floor)).collect())
    }

    pub fn cost(&self, tree: &Tree) -> u128 {
        tree.cost(self.weights.weights(), &self.costs)
    }

    /// A depth that the best code's words are unlikely to reach; or that no word may reach.
    pub fn horizon(&self, known: &Tree) -> Depth {
        if let Some(cap) = &self.cap {
            return cap.depth + 1;
        }
        let lightest = self.weights.weight(self.heavier_than(0).max(1) - 1).max(1);
        let ideal = (self.tails[0] / lightest as f64).log2() / self.capacity;
        let reached = known.word_costs(&self.costs).into_iter().max().unwrap_or(0);
        let margin = (HORIZON_MARGIN / self.capacity).ceil() as Depth;
        reached.min((ideal as Depth).saturating_add(self.costs[1])).saturating_add(margin)
    }

    /// The tree that uses its nodes so, if there is one. No node of another depth branches,
    /// unless a cap demands it.
    pub fn tree(&self, uses: &[DepthUse]) -> Option<Tree> {
        let mut uses = uses.iter().filter(|used| used.depth > 0).peekable();
        self.grow(|level, _| {
            uses.next_if(|used| used.depth == level.cost).map_or(0, |used| used.inner as usize)
        })
    }

    /// A tree within the cap. Its words have the depths of another tree's, until the rest need all
    /// the room that is left.
    pub fn tree_like(&self, mut depths: Vec<Depth>) -> Tree {
        depths.sort_unstable();
        let mut inner_left = self.symbols() - 2;
        let tree = self.grow(|level, placed| {
            let unplaced = self.symbols() - placed;
            let nodes = level.size.min(unplaced as u64) as usize;
            let due = depths[placed..].partition_point(|&depth| depth <= level.cost);
            let inner = nodes.saturating_sub(due).min(unplaced - nodes).min(inner_left);
            inner_left -= inner;
            inner
        });
        tree.expect("the reserve keeps room for every symbol")
    }

    /// Grows a tree level by level, with the heaviest symbols on the first nodes that do not branch.
    /// `inner` is given the number placed so far, and says how many should; a cap may overrule it.
    fn grow(&self, mut inner: impl FnMut(CostLevel, usize) -> usize) -> Option<Tree> {
        let ranks: Vec<_> = (0..self.symbols() as u32).collect();
        let (mut placed, mut reserve) = (0, Reserve::new(self.cap.as_ref(), &self.classes));
        let tree = grow(&self.classes, self.symbols(), |level| {
            let unplaced = self.symbols() - placed;
            let inner = reserve.branch(level, inner(level, placed), unplaced);
            let leaves = level.size.saturating_sub(inner as u64).min(unplaced as u64) as usize;
            placed += leaves;
            Ok(Uses { leaves: &ranks[placed - leaves..placed], inner })
        });
        tree.ok()
    }
}
