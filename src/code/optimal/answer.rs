//! Reads a solved relaxation: as a tree if it is one, or else for the best way to rule it out.
//!
//! Any condition splits a case soundly, so only the speed of a proof rests on this choice.

use super::{
    cases::{Condition, Count},
    grid::DepthGrid,
    problem::{DepthUse, Problem},
    relaxation::{Parts, Relaxation},
    simplex::Variable,
};

/// A value this close to a whole number is taken for it.
const WHOLE: f64 = 1e-5;
/// A flaw among the deepest leaves saves at most about so many letters of the lightest one's word.
const LETTERS_AT_STAKE: f64 = 4.0;

pub(super) struct Answer<'r> {
    problem: &'r Problem<'r>,
    grid: &'r DepthGrid,
    inner: &'r [Variable],
    /// By level, and no more than there are symbols.
    placed: Vec<f64>,
    total: f64,
}

impl<'r> Answer<'r> {
    pub fn new(relaxation: &'r Relaxation<'r>) -> Self {
        let Relaxation { problem, grid, .. } = *relaxation;
        let Parts { inner, placed, total, .. } = relaxation.variables();
        let placed = placed.iter().map(|at| at.value.min(problem.symbols() as f64)).collect();
        Self { problem, grid, inner, placed, total: total.value }
    }

    /// The likelier of two opposite conditions that both rule it out; `None` if it is a tree.
    ///
    /// The flaw that lowers the cost most goes first, or every case would have to be split on it
    /// again. A small fraction is often only a side effect of a flaw among the deepest leaves.
    pub fn flaw(&self) -> Option<Condition> {
        let Some((level, gain)) = self.most_valuable_fraction() else {
            return self.leaf_taken_back().or_else(|| self.lone_last_leaf());
        };
        let value = self.placed[level];
        let (count, number) = (Count::PlacedBy { level }, value.ceil() as u64);
        let rounding = Condition { count, number, is_below: value.fract() < 0.5 };

        let light = self.problem.weights.weight(self.problem.heavier_than(0).saturating_sub(2));
        if gain >= LETTERS_AT_STAKE * light as f64 * self.problem.costs[1] as f64 {
            return Some(rounding);
        }
        let deep = self.hidden_spare_node().or_else(|| self.lone_last_leaf());
        deep.or_else(|| self.slivers_below_the_last_leaf()).or(Some(rounding))
    }

    /// How the tree uses its nodes, if there is no flaw.
    pub fn uses(&self) -> Vec<DepthUse> {
        let symbols = self.problem.symbols() as f64;
        let unfinished = self.placed.iter().take_while(|placed| placed.round() < symbols).count();
        let used = |level: usize| DepthUse {
            depth: self.grid.depth(level),
            inner: self.inner[level].value.round() as u32,
        };
        (0..unfinished).map(used).filter(|used| used.inner > 0).collect()
    }

    /// The level whose fraction of a symbol saves most, and about how much: the fraction, times the
    /// step to the next level, times a typical weight there.
    fn most_valuable_fraction(&self) -> Option<(usize, f64)> {
        let Self { problem, grid, .. } = self;
        let sizes = self.placed.iter().map(|&placed| fraction(placed)).enumerate();
        let gains = sizes.filter(|&(_, size)| size > WHOLE).map(|(at, size)| {
            (at, size * grid.step(at) as f64 * problem.weight_at(grid.depth(at)))
        });
        gains.max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The program lets `placed` fall again, which it does in no tree.
    fn leaf_taken_back(&self) -> Option<Condition> {
        let level = self.placed.windows(2).position(|pair| pair[0] > pair[1] + 0.5)?;
        Some(at_least(Count::PlacedBy { level }, self.placed[level].round() as u64))
    }

    /// With three letters or more, the number of symbols may force some nodes to stay unused.
    fn hidden_spare_node(&self) -> Option<Condition> {
        (fraction(self.total) > WHOLE).then(|| at_least(Count::Inner, self.total.ceil() as u64))
    }

    /// A very light symbol lies further below the others than any sibling could.
    fn lone_last_leaf(&self) -> Option<Condition> {
        let (Self { problem, grid, .. }, symbols) = (self, self.problem.symbols() as f64);
        let others = self.placed.iter().position(|&placed| placed > symbols - 2.0 + WHOLE)?;
        let reach = grid.depth(others) + problem.widest_gap;
        let level = (others..grid.levels()).find(|&at| grid.depth(at + 1) > reach)?;
        (self.placed[level] < symbols - WHOLE).then(|| self.all_placed_by(level))
    }

    /// Fractions of nodes branch so deep that their second children lie below every symbol.
    fn slivers_below_the_last_leaf(&self) -> Option<Condition> {
        let (Self { problem, grid, .. }, symbols) = (self, self.problem.symbols() as f64);
        let deepest = self.inner.iter().rposition(|inner| inner.value > WHOLE)?;
        let second_child = grid.depth(deepest) + problem.costs[1];
        let is_finished = |&at: &usize| self.placed[at] > symbols - 1.0 + WHOLE;
        let above = (0..grid.levels()).take_while(|&at| grid.depth(at) < second_child);
        above.filter(is_finished).last().map(|level| self.all_placed_by(level))
    }

    fn all_placed_by(&self, level: usize) -> Condition {
        at_least(Count::PlacedBy { level }, self.problem.symbols() as u64)
    }
}

fn at_least(count: Count, number: u64) -> Condition {
    Condition { count, number, is_below: false }
}

/// How far a value is from a whole number.
fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}
