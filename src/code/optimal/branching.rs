//! Branch and bound: splits the trees into cases, until the relaxation of each is whole or too dear.
//!
//! It needs an exact grid, on which every variable of a real tree is a whole number. It looks only
//! at trees in which each inner node has two children in use, and the symbols have the shallowest
//! of the other nodes. Among the best trees, one with the fewest nodes is of that kind.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    best::Best,
    budget::{Budget, Spent},
    certificate::Certificate,
    problem::DepthUse,
    relaxation::{ByVariable, Relaxation},
    simplex::{Ending, Span},
};
use crate::code::ranked::partition_point;

/// A value this close to a whole number is taken for it.
const WHOLE: f64 = 1e-5;
/// The relative error that the relaxation's bound may have.
const ACCURACY: f64 = 1e-9;
/// So many take 16 MiB at most.
const MAX_CASES: usize = 1 << 18;

/// A number that every tree has.
#[derive(Clone, Copy)]
enum Count {
    PlacedBy { level: usize },
    Inner,
}

/// Some trees: those of an earlier case in which a count is below a number, or is not.
#[derive(Clone, Copy)]
struct Case {
    within: usize,
    count: Count,
    number: u64,
    is_below: bool,
}

pub(super) struct Branching<'a> {
    relaxation: Relaxation<'a>,
    widest: ByVariable<Span>,
    /// The first is that of all trees.
    cases: Vec<Case>,
    /// Cases not yet looked at, each with a bound.
    waiting: BinaryHeap<Reverse<(u128, usize)>>,
    /// The case to look at before those. Going straight down finds codes soon, in few steps.
    next: Option<(u128, usize)>,
    /// The least bound of any case that could be neither split nor ruled out.
    stuck: u128,
}

impl<'a> Branching<'a> {
    pub fn new(relaxation: Relaxation<'a>) -> Self {
        let widest = relaxation.tree_limits();
        let all = Case { within: 0, count: Count::Inner, number: 0, is_below: false };
        let (waiting, next) = (BinaryHeap::new(), Some((0, 0)));
        Self { relaxation, widest, cases: vec![all], waiting, next, stuck: u128::MAX }
    }

    /// Looks at one more case. False if there was none that could raise the bound.
    pub fn advance(&mut self, best: &mut Best, budget: &mut Budget) -> Result<bool, Spent> {
        let Some((bound, case)) = self.next.take().or_else(|| Some(self.waiting.pop()?.0)) else {
            return Ok(false);
        };
        if bound >= self.stuck || self.cases.len() >= MAX_CASES {
            self.stuck = self.stuck.min(bound);
            return Ok(false);
        }
        if bound < best.cost() {
            self.examine(case, bound, best, budget)?;
        }
        let open = self.waiting.peek().map(|case| case.0).into_iter().chain(self.next);
        best.raise(open.map(|(bound, _)| bound).fold(self.stuck, u128::min));
        Ok(true)
    }

    fn examine(
        &mut self,
        case: usize,
        known: u128,
        best: &mut Best,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let Some(limits) = self.limits(case) else { return Ok(()) };
        self.relaxation.limit(&limits);
        let cutoff = best.cost() as f64 * (1.0 + ACCURACY) - 0.99;
        let ending = self.relaxation.simplex.solve(cutoff, budget)?;
        let split = if ending == Ending::Optimal { self.split(case, &limits) } else { None };
        if ending == Ending::Optimal && split.is_none() {
            best.offer_grown(self.relaxation.problem.tree(&self.uses()), budget)?;
        }

        let bound = known.max(self.proved_bound(&limits, best.cost(), budget)?);
        match split {
            _ if bound >= best.cost() => {}
            None => self.stuck = self.stuck.min(bound),
            Some(first) => {
                self.next = Some((bound, self.cases.len()));
                self.waiting.push(Reverse((bound, self.cases.len() + 1)));
                self.cases.extend([first, Case { is_below: !first.is_below, ..first }]);
            }
        }
        Ok(())
    }

    /// What the variables of a case's trees lie within; `None` if it has no trees.
    fn limits(&self, mut case: usize) -> Option<ByVariable<Span>> {
        let Relaxation { problem, grid, .. } = self.relaxation;
        let mut limits = self.widest.clone();
        let (inner, placed, total) = limits.parts_mut();
        while case != 0 {
            let Case { within, count, number, is_below } = self.cases[case];
            let span = match count {
                Count::PlacedBy { level } => &mut placed[level],
                Count::Inner => &mut *total,
            };
            if is_below {
                span.high = span.high.min(number.checked_sub(1)?);
            } else {
                span.low = span.low.max(number);
            }
            case = within;
        }
        // What is placed stays so.
        for level in 1..placed.len() {
            placed[level].low = placed[level].low.max(placed[level - 1].low);
        }
        for level in (1..placed.len()).rev() {
            placed[level - 1].high = placed[level - 1].high.min(placed[level].high);
        }
        if let Some(last) = placed.iter().position(|span| span.low >= problem.symbols() as u64) {
            inner[self.too_deep_to_branch(last)..grid.levels()].iter_mut().for_each(|s| s.high = 0);
        }
        limits.all.iter().all(|span| span.low <= span.high).then_some(limits)
    }

    /// The first level whose nodes have no second child at `last` or above.
    fn too_deep_to_branch(&self, last: usize) -> usize {
        let Relaxation { problem, grid, .. } = self.relaxation;
        partition_point(0..last, |level| grid.depth(level) + problem.costs[1] <= grid.depth(last))
    }

    /// The likelier of two cases that both rule out the relaxation's answer; `None` if it is whole.
    fn split(&self, within: usize, limits: &ByVariable<Span>) -> Option<Case> {
        let Relaxation { problem, grid, .. } = self.relaxation;
        let (inner, placed, total) = self.relaxation.variables();
        let (symbols, levels) = (problem.symbols() as u64, 0..grid.levels());
        let at_least = |count, number| Some(Case { within, count, number, is_below: false });
        let capped = |level: usize| placed[level].value.min(symbols as f64);

        // A fraction saves about its size times the step, times the weight that stops there.
        let savings = levels.clone().filter(|&at| fraction(capped(at)) > WHOLE).map(|at| {
            (at, fraction(capped(at)) * grid.step(at) as f64 * problem.weight_at(grid.depth(at)))
        });
        let Some((level, _)) = savings.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            // The program lets a leaf be taken back, which no tree does.
            let level = (0..levels.end - 1).find(|&at| capped(at) > capped(at + 1) + 0.5)?;
            return at_least(Count::PlacedBy { level }, capped(level).round() as u64);
        };
        // With three letters or more, the count of symbols may force some nodes to stay unused. The
        // relaxation hides that in a fraction of a node, and then in slivers below the last leaf.
        if fraction(total.value) > WHOLE {
            return at_least(Count::Inner, total.value.ceil() as u64);
        }
        if let Some(last) = levels.clone().find(|&at| capped(at) > symbols as f64 - 1.0 + WHOLE)
            && limits.parts().1[last].low < symbols
            && inner[self.too_deep_to_branch(last)..].iter().any(|inner| inner.value > WHOLE)
        {
            return at_least(Count::PlacedBy { level: last }, symbols);
        }
        let (count, value) = (Count::PlacedBy { level }, placed[level].value);
        Some(Case { within, count, number: value.ceil() as u64, is_below: value.fract() < 0.5 })
    }

    /// The relaxation's answer, which is whole until every symbol is placed.
    fn uses(&self) -> Vec<DepthUse> {
        let (inner, placed, _) = self.relaxation.variables();
        let symbols = self.relaxation.problem.symbols() as u32;
        let mut before = 0;
        let used = |level: usize| {
            let placed = (placed[level].value.round() as u32).clamp(before, symbols);
            let leaves = placed - std::mem::replace(&mut before, placed);
            let inner = if placed < symbols { inner[level].value.round() as u32 } else { 0 };
            DepthUse { depth: self.relaxation.grid.depth(level), leaves, inner }
        };
        (0..placed.len()).map(used).filter(|used| used.leaves > 0 || used.inner > 0).collect()
    }

    fn proved_bound(
        &self,
        limits: &ByVariable<Span>,
        ceiling: u128,
        budget: &mut Budget,
    ) -> Result<u128, Spent> {
        let Relaxation { problem, grid, .. } = self.relaxation;
        let levels = grid.levels() as u64;
        let steps = levels * (32 + 2 * levels.min(problem.classes.len() as u64));
        budget.spend(steps)?;
        let Some(mut certificate) = Certificate::new(&self.relaxation, ceiling) else {
            return Ok(0);
        };
        let bound = certificate.bound(limits).unwrap_or(0);
        if bound >= ceiling || (bound as f64) < ceiling as f64 * (1.0 - 1e3 * ACCURACY) {
            return Ok(bound);
        }
        budget.spend(steps + levels * levels / 4)?;
        let refined = certificate.refine().and_then(|()| certificate.bound(limits));
        Ok(bound.max(refined.unwrap_or(0)))
    }
}

/// How far a value is from a whole number.
fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}
