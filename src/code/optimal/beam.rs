//! One pass of a beam search over trees grown depth by depth, as in Golin and Rote's program.
//!
//! The heaviest symbols take the shallowest leaves, so all that matters about a partial tree is
//! how many symbols it has placed and how many open nodes it has at each depth ahead. Its one
//! choice is how many of its shallowest open nodes branch. Depths are the true ones, whatever the
//! grid: only prices come from that.

use std::ops::Range;

use super::{
    advice::Advice,
    budget::{Budget, Spent},
    grid::{DepthGrid, Frontier, Open},
    pool::{LastChoice, PartialTree, Pool},
    problem::{DepthUse, Problem},
};
use crate::code::ranked::partition_point;

const MAX_BYTES: usize = 32 << 20;
/// Breaks ties in favour of the relaxation's tree: a state's rank gets worse by so many bits for each
/// unit of weight that it places differently.
const STRAYING: f64 = 1.0 / 400.0;

/// What a pass found.
pub(super) struct BeamResult {
    /// A tree cheaper than the ceiling, if it found one.
    pub uses: Option<Vec<DepthUse>>,
    /// No other tree costs less than both this and the best known.
    pub floor: u128,
    /// The horizon, not the beam, is what holds the floor down.
    pub wants_depth: bool,
    /// The most promising partial tree at the depth where the beam began to fill.
    pub fork: Option<Frontier>,
    pub gave_up: bool,
}

pub(super) struct Beam<'s, 'a> {
    problem: &'a Problem<'a>,
    grid: &'a DepthGrid,
    advice: &'s mut Advice<'a>,
    pool: Pool,
    trail: Vec<LastChoice>,
    /// The children of one node of the present depth.
    children: Vec<Open>,
    /// The open nodes of the state last made.
    scratch: Vec<Open>,
    /// Steps taken since they were last charged to the budget.
    work: u64,
    ceiling: u128,
    best: Option<LastChoice>,
    /// The least bound of any state that reached the horizon.
    least_too_deep: u128,
}

impl<'s, 'a> Beam<'s, 'a> {
    /// A search for a tree cheaper than `ceiling`, which keeps about `width` states at a time.
    pub fn new(
        problem: &'a Problem<'a>,
        grid: &'a DepthGrid,
        advice: &'s mut Advice<'a>,
        width: usize,
        ceiling: u128,
    ) -> Self {
        Self {
            problem,
            grid,
            advice,
            pool: Pool::new(width),
            trail: Vec::new(),
            children: Vec::new(),
            scratch: Vec::new(),
            work: 0,
            ceiling,
            best: None,
            least_too_deep: u128::MAX,
        }
    }

    /// Gives up after `most_steps`, or when it holds too much memory.
    pub fn run(mut self, most_steps: u64, budget: &mut Budget) -> Result<BeamResult, Spent> {
        let start = budget.spent();
        self.children.extend(self.grid.children(0, self.problem));
        self.branch(&PartialTree::root(), 1, None);

        let (mut gave_up, mut fork) = (false, None);
        while let Some(states) = self.pool.take_shallowest() {
            if fork.is_none() && states.len() + self.pool.len() > self.pool.width() / 4 {
                fork = Some(states[0].frontier.clone());
            }
            self.children.clear();
            self.children.extend(self.grid.children(states[0].depth(), self.problem));
            self.work += 20 + 4 * self.children.len() as u64;
            let quotes: usize = self.advice.markets.iter().map(|market| market.bytes).sum();
            let held = quotes + states.iter().map(PartialTree::bytes).sum::<usize>();
            for state in states {
                let trail = self.trail.capacity() * size_of::<LastChoice>();
                gave_up |= held + trail + self.pool.bytes() > MAX_BYTES;
                gave_up |= budget.spent() - start > most_steps;
                if gave_up {
                    self.pool.cut(state.bound);
                } else if state.bound < self.ceiling {
                    self.expand(&state);
                }
                budget.spend(std::mem::take(&mut self.work) + self.pool.take_work())?;
            }
        }

        let earlier = |history: &LastChoice| history.earlier.map(|at| self.trail[at as usize]);
        let uses = self.best.map(|best| {
            let mut uses: Vec<_> =
                std::iter::successors(Some(best), earlier).map(|h| h.last).collect();
            uses.reverse();
            uses
        });
        let floor = self.pool.least_cut().min(self.ceiling);
        let wants_depth = self.least_too_deep < floor;
        Ok(BeamResult { uses, floor: floor.min(self.least_too_deep), wants_depth, fork, gave_up })
    }

    fn expand(&mut self, state: &PartialTree) {
        let earlier = Some(self.trail.len() as u32);
        self.trail.push(state.history);

        let mut choices = self.hopeful_choices(state);
        let room = self.pool.width().max(8);
        if choices.len() > room {
            let mut rank = |inner| self.child(state, inner).map(|child| child.rank);
            let falls =
                |inner| rank(inner + 1).is_some_and(|next| rank(inner).is_none_or(|it| next < it));
            let best = partition_point(choices.start..choices.end - 1, falls);
            let start = best.saturating_sub(room / 2).clamp(choices.start, choices.end - room);
            choices = start..start + room;
            self.pool.cut(state.bound);
        }
        for inner in choices {
            self.branch(state, inner, earlier);
        }
    }

    /// The numbers of nodes to branch that are not certain to lead to no improvement.
    fn hopeful_choices(&mut self, state: &PartialTree) -> Range<usize> {
        let Frontier { placed, ref open } = state.frontier;
        let nodes = open[0].count as usize;
        // A node that branches needs two symbols, and one that does not needs one.
        let most = nodes.min(self.problem.symbols() - placed - nodes);
        let (least, most) = self.within_cap(&state.frontier, most);
        if most < least + 3 {
            return least..most + 1;
        }
        let (market, scale) = (&mut self.advice.markets[state.market], state.scales[state.market]);
        let (deeper, children) = (market.price_of(&open[1..]), market.price_of(&self.children));
        let next = open.get(1).map_or(self.children[0], |&next| next.min(self.children[0]));
        let step = (next.depth - state.depth()) as f64;
        let mut estimate = |inner: usize| {
            let placed = placed + nodes - inner;
            let below = market.bound(scale, next, placed, deeper + children * inner as f64);
            below.plus(step * self.problem.tails[placed])
        };
        let centre = partition_point(least..most, |q| estimate(q + 1).low < estimate(q).low);
        // The estimate is convex. Where it is above its value at the centre, it only grows further out.
        let allowed = (self.ceiling - 1 - state.spent) as f64 * (1.0 + f64::EPSILON);
        let limit = allowed.max(estimate(centre).high);
        let mut is_hopeless = |inner| estimate(inner).low > limit;
        partition_point(least..centre, &mut is_hopeless)
            ..partition_point(centre + 1..most + 1, |inner| !is_hopeless(inner))
    }

    /// The fewest and the most nodes to branch, such that the symbols left still fit within the cap.
    fn within_cap(&mut self, Frontier { placed, open }: &Frontier, most: usize) -> (usize, usize) {
        let Some(cap) = &self.problem.cap else { return (0, most) };
        self.work += 2 * (open.len() + self.children.len()) as u64;
        let Open { depth, count, level } = open[0];
        let deeper = open[1..].iter().map(|nodes| u64::from(nodes.count) * cap.room(nodes.depth));
        let room = u64::from(count) + deeper.sum::<u64>();
        let shortfall = ((self.problem.symbols() - placed) as u64).saturating_sub(room);
        // The prices of an exact grid do not cover children that lie between its levels.
        let may_branch = !self.grid.is_exact || self.grid.can_branch(level as usize, self.problem);
        match cap.least_inner(depth, shortfall, &self.problem.classes).filter(|_| may_branch) {
            Some(least) => (least as usize, most),
            None => (usize::from(shortfall > 0), 0),
        }
    }

    /// Lets `inner` of a state's shallowest nodes branch, and keeps the result if it is of use.
    fn branch(&mut self, parent: &PartialTree, inner: usize, earlier: Option<u32>) {
        let child = self.child(parent, inner).filter(|child| child.bound < self.ceiling);
        let Some(mut child) = child else { return };
        child.history.earlier = earlier;
        if self.problem.weights.tail(child.frontier.placed) == 0 {
            (self.ceiling, self.best) = (child.spent, Some(child.history));
        } else if self.scratch[0].depth == self.grid.horizon() {
            self.least_too_deep = self.least_too_deep.min(child.bound);
        } else {
            self.pool.add(child, &self.scratch);
        }
    }

    /// The state that follows, with its open nodes left in `scratch`; `None` at a dead end.
    fn child(&mut self, parent: &PartialTree, inner: usize) -> Option<PartialTree> {
        let (weights, Open { depth, count, level }) =
            (self.problem.weights, parent.frontier.open[0]);
        let last = DepthUse { depth, inner: inner as u32 };
        let placed = parent.frontier.placed + count as usize - inner;
        self.open_after(&parent.frontier.open[1..], last.inner, (weights.len() - placed) as u64);
        // A node whose second child cannot be used branches for nothing, and might for ever.
        let second_child = self.grid.horizon().min(depth + self.problem.costs[1]);
        if inner > 0 && self.scratch.last().is_none_or(|deepest| deepest.depth < second_child) {
            return None;
        }
        let next_depth = match self.scratch.first() {
            Some(next) => next.depth,
            None if placed == weights.len() => depth,
            None => return None,
        };
        let descent = weights.tail(placed).saturating_mul((next_depth - depth).into());
        let spent = parent.spent.saturating_add(descent);

        let (mut scales, mut best_market, mut rest) = (parent.scales, parent.market, 0.0);
        let room = self.ceiling.saturating_sub(spent) as f64;
        self.work += 20 + 3 * self.scratch.len() as u64 / 2;
        // Most children are hopeless, and the parent's market is the likeliest to show it.
        for at in (parent.market..self.advice.markets.len()).chain(0..parent.market) {
            let market = &mut self.advice.markets[at];
            let bound = market.best_bound(&mut scales[at], placed, &self.scratch);
            self.work += std::mem::take(&mut market.work);
            if bound > rest {
                (rest, best_market) = (bound, at);
            }
            if rest + 1.0 > room {
                break;
            }
        }
        let advised = self.advice.placed[level as usize];
        let strayed = (self.problem.tails[placed] - self.problem.tails[advised]).abs();
        let expected = rest + STRAYING * strayed / self.problem.capacity;
        Some(PartialTree {
            frontier: Frontier { placed, open: Vec::new() },
            spent,
            bound: spent.saturating_add(rest.ceil() as u128).max(parent.bound),
            rank: (spent.saturating_add(expected as u128), (256.0 * expected.fract()) as u8),
            scales,
            market: best_market,
            history: LastChoice { last, earlier: None },
        })
    }

    /// Merges the `deeper` nodes with the children of `inner` nodes, keeping the `room` shallowest:
    /// no more can be used.
    fn open_after(&mut self, deeper: &[Open], inner: u32, mut room: u64) {
        let mut old = deeper.iter().peekable();
        let mut new = self.children.iter().take(if inner == 0 { 0 } else { usize::MAX }).peekable();
        self.scratch.clear();
        while room > 0 {
            let (nodes, copies) =
                match old.next_if(|old| new.peek().is_none_or(|new| old.depth <= new.depth)) {
                    Some(old) => (old, 1),
                    None => match new.next() {
                        Some(new) => (new, inner),
                        None => break,
                    },
                };
            // One node at the horizon stands for any number: states end there. A cap allows none.
            if nodes.depth == self.grid.horizon() {
                self.scratch
                    .extend(self.problem.cap.is_none().then_some(Open { count: 1, ..*nodes }));
                break;
            }
            let count = room.min(u64::from(nodes.count) * u64::from(copies)) as u32;
            match self.scratch.last_mut() {
                Some(last) if last.depth == nodes.depth => last.count += count,
                _ => self.scratch.push(Open { count, ..*nodes }),
            }
            room -= u64::from(count);
        }
    }
}
