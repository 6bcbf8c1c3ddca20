//! One pass of a beam search over trees grown level by level, as in Golin and Rote's program.
//!
//! The heaviest symbols take the shallowest leaves, so all that matters about a partial tree is
//! how many symbols it has placed and how many open nodes it has at each level ahead. Its one
//! choice is how many nodes of its shallowest open level branch.

use std::ops::Range;

use super::{
    advice::{Advice, MAX_MARKETS},
    budget::Budget,
    frontier::{Frontier, Open},
    grid::{Grid, LevelUse},
    prices::Scale,
};
use crate::{
    alphabet::CostClass,
    code::ranked::{Ranked, partition_point},
};

/// Bounds are kept in fixed point with this many fraction bits, to order states finely.
const FRACTION_BITS: u32 = 8;
const MAX_BYTES: usize = 32 << 20;

/// What a pass found. Costs are in levels.
pub(super) struct Outcome {
    /// The cost of the best tree known.
    pub ceiling: u128,
    /// That tree, if this pass found it.
    pub levels: Option<Vec<LevelUse>>,
    /// No tree costs less. If this reaches the ceiling, the best tree is proved best.
    pub floor: u128,
    /// The horizon, not the beam, is what holds the floor down.
    pub wants_depth: bool,
    /// The most promising partial tree at the level where the beam began to fill.
    pub fork: Option<Frontier>,
    /// Steps or memory ran out.
    pub gave_up: bool,
}

struct State {
    placed: usize,
    open: Open,
    /// The cost so far, with every unplaced symbol at the shallowest open level.
    spent: u128,
    /// No tree grown from here costs less; in fixed point.
    bound: u128,
    /// The bound, and a little more for straying from the relaxation's tree.
    rank: u128,
    /// For each market, the scale that gave its best bound; and the market that gave `bound`.
    scales: [Scale; MAX_MARKETS],
    market: usize,
    history: History,
}

/// The last choice made, and where in the trail the one before it is.
#[derive(Clone, Copy)]
struct History {
    last: LevelUse,
    earlier: Option<u32>,
}

/// The states whose shallowest open node is at one level.
struct Beam {
    states: Vec<State>,
    /// States with a rank of this or more no longer fit.
    bar: u128,
}

pub(super) struct Search<'s, 'm> {
    classes: Vec<CostClass>,
    horizon: usize,
    weights: &'s Ranked,
    advice: &'s mut Advice<'m>,
    budget: &'s mut Budget,
    width: usize,

    beams: Vec<Beam>,
    trail: Vec<History>,
    bytes: usize,
    scratch: Open,
    ceiling: u128,
    best: Option<History>,
    /// The least bound of any state left out for lack of room, and for lack of depth.
    least_cut: u128,
    least_too_deep: u128,
}

impl<'s, 'm> Search<'s, 'm> {
    /// A search for a tree cheaper than `ceiling`, with up to `width` states to a level.
    pub fn new(
        grid: &Grid,
        weights: &'s Ranked,
        advice: &'s mut Advice<'m>,
        budget: &'s mut Budget,
        width: usize,
        ceiling: u128,
    ) -> Self {
        budget.spend(grid.horizon + grid.costs.len());
        Self {
            classes: grid.classes(),
            horizon: grid.horizon,
            weights,
            advice,
            budget,
            width,
            beams: (0..grid.horizon).map(|_| Beam { states: vec![], bar: u128::MAX }).collect(),
            trail: Vec::new(),
            bytes: 0,
            scratch: Vec::new(),
            ceiling,
            best: None,
            least_cut: u128::MAX,
            least_too_deep: u128::MAX,
        }
    }

    pub fn run(mut self) -> Outcome {
        let history = History { last: LevelUse { level: 0, leaves: 0, inner: 0 }, earlier: None };
        let scales = Default::default();
        let Frontier { placed, open } = Frontier::root();
        let root = State { placed, open, spent: 0, bound: 0, rank: 0, scales, market: 0, history };
        self.branch(&root, 1, None);

        let (mut gave_up, mut fork) = (false, None);
        for level in 1..self.horizon {
            self.trim(level);
            if let [best, ..] = &self.beams[level].states[..]
                && fork.is_none()
                && self.beams[level].states.len() > self.width / 4
            {
                fork = Some(Frontier { placed: best.placed, open: best.open.clone() });
            }
            for state in std::mem::take(&mut self.beams[level].states) {
                gave_up |= self.budget.is_spent() || self.bytes > MAX_BYTES;
                if gave_up {
                    self.cut(state.bound);
                } else if self.can_improve(state.bound) {
                    self.expand(&state);
                }
                self.bytes -= state.bytes();
            }
        }

        let earlier = |history: &History| history.earlier.map(|at| self.trail[at as usize]);
        let levels = self.best.map(|best| {
            let mut levels: Vec<_> =
                std::iter::successors(Some(best), earlier).map(|h| h.last).collect();
            levels.reverse();
            levels
        });
        Outcome {
            ceiling: self.ceiling,
            levels,
            floor: whole(self.least_cut.min(self.least_too_deep)).min(self.ceiling),
            wants_depth: self.least_too_deep < self.least_cut
                && self.can_improve(self.least_too_deep),
            fork,
            gave_up,
        }
    }

    fn can_improve(&self, bound: u128) -> bool {
        whole(bound) < self.ceiling
    }

    fn cut(&mut self, bound: u128) {
        self.least_cut = self.least_cut.min(bound);
    }

    /// Merges equal states, keeps the most promising, and leaves them best first.
    fn trim(&mut self, level: usize) {
        let mut states = std::mem::take(&mut self.beams[level].states);
        self.budget.spend(16 * states.len());
        self.bytes -= states.iter().map(State::bytes).sum::<usize>();
        states.sort_unstable_by(|a, b| {
            (a.placed, &a.open, a.spent).cmp(&(b.placed, &b.open, b.spent))
        });
        states.dedup_by(|a, b| a.placed == b.placed && a.open == b.open);
        states.sort_by_key(|state| state.rank);
        if let Some(first_cut) = states.get(self.width) {
            self.beams[level].bar = first_cut.rank;
            states.drain(self.width..).for_each(|state| self.cut(state.bound));
        }
        self.bytes += states.iter().map(State::bytes).sum::<usize>();
        self.beams[level].states = states;
    }

    fn expand(&mut self, state: &State) {
        let earlier = Some(self.trail.len() as u32);
        self.trail.push(state.history);
        self.bytes += size_of::<History>();

        let mut choices = self.hopeful_choices(state);
        let room = self.width.max(8);
        if choices.len() > room {
            let mut rank = |inner| self.child(state, inner).map_or(u128::MAX, |child| child.rank);
            let best = partition_point(choices.start..choices.end - 1, |q| rank(q + 1) < rank(q));
            let start = best.saturating_sub(room / 2).clamp(choices.start, choices.end - room);
            choices = start..start + room;
            self.cut(state.bound);
        }
        for inner in choices {
            self.branch(state, inner, earlier);
        }
    }

    /// The numbers of nodes to branch that are not certain to lead to no improvement.
    fn hopeful_choices(&mut self, state: &State) -> Range<usize> {
        let (level, nodes) = (state.open[0].0 as usize, state.open[0].1 as usize);
        // A node that branches needs two symbols, and one that does not needs one.
        let most = nodes.min(self.weights.len() - state.placed - nodes);
        if most < 3 {
            return 0..most + 1;
        }
        let (market, scale) = (&mut self.advice.markets[state.market], state.scales[state.market]);
        let (deeper, children) =
            (market.price_of(&state.open[1..]), market.price_of_children(level));
        let mut estimate = |inner: usize| {
            let placed = state.placed + nodes - inner;
            let below = market.bound(scale, level + 1, placed, deeper + children * inner as f64);
            below.plus(self.weights.tail(placed) as f64)
        };
        let centre = partition_point(0..most, |q| estimate(q + 1).low < estimate(q).low);
        // The estimate is convex. Where it is above its value at the centre, it only grows further out.
        let allowed = (self.ceiling - 1 - state.spent) as f64 * (1.0 + f64::EPSILON);
        let limit = allowed.max(estimate(centre).high);
        partition_point(0..centre, |q| estimate(q).low > limit)
            ..partition_point(centre + 1..most + 1, |q| estimate(q).low <= limit)
    }

    /// Lets `inner` of a state's shallowest nodes branch, and keeps the result if it is of use.
    fn branch(&mut self, parent: &State, inner: usize, earlier: Option<u32>) {
        let Some(mut child) = self.child(parent, inner) else { return };
        child.history.earlier = earlier;
        if !self.can_improve(child.bound) {
            return;
        }
        if self.weights.tail(child.placed) == 0 {
            (self.ceiling, self.best) = (child.spent, Some(child.history));
            return;
        }
        let level = self.scratch[0].0 as usize;
        match self.beams.get_mut(level) {
            None => self.least_too_deep = self.least_too_deep.min(child.bound),
            Some(beam) if child.rank >= beam.bar => self.cut(child.bound),
            Some(beam) => {
                child.open.clone_from(&self.scratch);
                self.bytes += child.bytes();
                beam.states.push(child);
                if beam.states.len() >= 3 * self.width {
                    self.trim(level);
                }
            }
        }
    }

    /// The state that follows, with its open nodes left in `scratch`; `None` at a dead end.
    fn child(&mut self, parent: &State, inner: usize) -> Option<State> {
        let (level, nodes) = parent.open[0];
        let last = LevelUse { level, leaves: nodes - inner as u32, inner: inner as u32 };
        let placed = parent.placed + last.leaves as usize;
        let unplaced = self.weights.len() - placed;
        self.open_after(&parent.open[1..], last, unplaced as u64);
        let next_level = match self.scratch.first() {
            Some(&(next_level, _)) => next_level,
            None if unplaced == 0 => level,
            None => return None,
        };
        let spent = parent.spent + u128::from(next_level - level) * self.weights.tail(placed);

        let (mut scales, mut best_market, mut bound) =
            (parent.scales, parent.market, spent << FRACTION_BITS);
        // Most children are hopeless, and the parent's market is the likeliest to show it.
        for at in (parent.market..self.advice.markets.len()).chain(0..parent.market) {
            let market = &mut self.advice.markets[at];
            let open = market.price_of(&self.scratch);
            let rest = market.best_bound(&mut scales[at], next_level as usize, placed, open);
            self.budget.spend(std::mem::take(&mut market.work) + self.scratch.len());
            let total = (spent << FRACTION_BITS) + (rest * f64::from(1 << FRACTION_BITS)) as u128;
            if total > bound {
                (bound, best_market) = (total, at);
            }
            if !self.can_improve(bound) {
                break;
            }
        }
        let advised = self.advice.placed.get(level as usize).map_or(placed, |&advised| advised);
        let strayed = self.weights.sum(placed.min(advised)..placed.max(advised));
        Some(State {
            placed,
            open: Vec::new(),
            spent,
            bound: bound.max(parent.bound),
            rank: bound + strayed,
            scales,
            market: best_market,
            history: History { last, earlier: None },
        })
    }

    /// Merges the `deeper` nodes with the new children, keeping the `room` shallowest: no more
    /// can be used.
    fn open_after(&mut self, deeper: &[(u32, u32)], used: LevelUse, mut room: u64) {
        let classes = if used.inner == 0 { &[] } else { &self.classes[..] };
        let mut old = deeper.iter().map(|&(level, count)| (level, u64::from(count))).peekable();
        let mut new = classes
            .iter()
            .map(|class| {
                let level = (used.level + class.cost as u32).min(self.horizon as u32);
                (level, u64::from(class.count) * u64::from(used.inner))
            })
            .peekable();
        self.scratch.clear();
        while room > 0 {
            let old_first = old.next_if(|old| new.peek().is_none_or(|new| old.0 <= new.0));
            let Some((level, count)) = old_first.or_else(|| new.next()) else { break };
            // One node at the horizon stands for any number: states end there.
            let at_horizon = level as usize == self.horizon;
            let count = if at_horizon { 1 } else { count.min(room) };
            match self.scratch.last_mut() {
                Some(last) if last.0 == level => last.1 += count as u32,
                _ => self.scratch.push((level, count as u32)),
            }
            room = if at_horizon { 0 } else { room - count };
        }
    }
}

impl State {
    fn bytes(&self) -> usize {
        2 * size_of::<Self>() + size_of_val(&self.open[..])
    }
}

/// Costs are whole, so a bound in fixed point rounds up.
fn whole(bound: u128) -> u128 {
    bound.div_ceil(1 << FRACTION_BITS)
}
