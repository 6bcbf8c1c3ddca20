//! Both searches on one grid, taking turns.
//!
//! Branching proves most cases in a few steps, and sees nodes that must stay unused. The beam
//! merges partial trees that end alike, needs no exact grid, and does not mind a poor relaxation.

use super::{
    advice::Advice,
    beam::Beam,
    best::Best,
    branching::Branching,
    budget::{Budget, Spent},
    curve::Curve,
    descent::descend,
    grid::DepthGrid,
    prices::{Market, Outline},
    problem::Problem,
    relaxation::Relaxation,
};

/// After so many steps of branching without a better code, a descent finds one for small budgets.
const QUICK_PROOF: u64 = 40_000;
/// Branching goes first for so many steps a symbol, about what the first beams take. Then it may
/// take twice the steps of the beams.
const HEAD_START: u64 = 2000;
const MAX_HEAD_START: u64 = 500_000;
/// With more levels, the relaxation may outlast a small budget, so a code is found before it.
const MANY_LEVELS: u64 = 64;
const FIRST_WIDTH: usize = 4;
const WIDENING: usize = 4;

/// When a round makes way for the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Patience {
    widest: usize,
    beam_steps: u64,
}

impl Patience {
    /// Enough for a good code.
    pub const LEAST: Self = Self { widest: FIRST_WIDTH, beam_steps: 1 << 22 };
    /// Enough for an easy proof. A finer grid does more than a wider beam would.
    pub const SOME: Self = Self { widest: 16, ..Self::LEAST };
    /// No wider beam would fit in its memory.
    pub const FULL: Self = Self { widest: 1 << 20, beam_steps: u64::MAX };
}

/// Why a round ended without running out of steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RoundEnd {
    Proved,
    /// Only a deeper horizon can help.
    TooShallow,
    /// Neither search can go on.
    Exhausted,
}

/// The steps that each kind of work has taken. Which will succeed is not known, so none may run far ahead.
struct StepsTaken {
    beams: u64,
    branching: u64,
    pricing: u64,
}

pub(super) struct Round<'a> {
    problem: &'a Problem<'a>,
    grid: &'a DepthGrid,
    patience: Patience,
    advice: Advice<'a>,
    branching: Option<Branching<'a>>,
    /// The best cost at the start. If branching does not soon beat it, a descent is tried, once.
    first_cost: Option<u128>,
    /// The width of the next beam, if there is to be one.
    width: Option<usize>,
    /// The relaxation leaves symbols to the horizon, where nodes are free.
    is_too_shallow: bool,
    steps: StepsTaken,
}

impl<'a> Round<'a> {
    /// Solves the relaxation, which gives a first bound. An earlier round's prices speed that up.
    pub fn new<'p: 'a>(
        grid: &'a DepthGrid,
        curve: &'a Curve,
        patience: Patience,
        earlier: Option<&Outline>,
        best: &mut Best<'p>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let (problem, levels, start) = (best.problem(), grid.levels() as u64, budget.spent());
        let children: Vec<_> = grid.children(0, problem).collect();
        budget.spend(8 * levels * children.len() as u64)?;
        let mut guess = Market::guess(problem, grid, earlier);
        if problem.cap.is_some() {
            best.raise(guess.bound_for_root(&children));
        }
        if earlier.is_none() && levels > MANY_LEVELS {
            descend(grid, &mut guess, best, budget)?;
        }
        budget.spend(levels.pow(2))?;
        budget.expect(levels.pow(2) * (3 + levels / 100))?;
        let mut relaxation = Relaxation::new(problem, grid, curve, &guess);
        relaxation.simplex.solve(2.0 * best.cost() as f64, budget)?;
        // Solving again from a partial tree costs at least a good part of this.
        let steps = StepsTaken { beams: 0, branching: 0, pricing: (budget.spent() - start) / 8 };

        let can_branch = grid.is_exact && curve.is_exact;
        // Branching soon finds that one symbol cannot lie far below all the others.
        let is_too_shallow = relaxation.left_to_horizon() > usize::from(can_branch);
        let branching = (can_branch && !is_too_shallow).then(|| Branching::new(relaxation.clone()));
        let mut advice = Advice::new(relaxation);
        best.raise(advice.markets[0].bound_for_root(&children));
        Ok(Self {
            problem,
            grid,
            patience,
            advice,
            branching,
            first_cost: Some(best.cost()),
            width: Some(FIRST_WIDTH),
            is_too_shallow,
            steps,
        })
    }

    /// The relaxation's prices for the whole tree.
    pub fn prices(&self) -> Outline {
        self.advice.markets[0].outline()
    }

    pub fn finish(&mut self, best: &mut Best, budget: &mut Budget) -> Result<RoundEnd, Spent> {
        loop {
            if let Some(end) = self.advance(best, budget)? {
                return Ok(end);
            }
        }
    }

    /// Takes one turn, which offers at most one tree.
    pub fn advance(
        &mut self,
        best: &mut Best,
        budget: &mut Budget,
    ) -> Result<Option<RoundEnd>, Spent> {
        if best.is_proved() {
            return Ok(Some(RoundEnd::Proved));
        }
        let is_slow = self.branching.is_none() || self.steps.branching > QUICK_PROOF;
        if self.first_cost.take_if(|_| is_slow) == Some(best.cost()) {
            descend(self.grid, &mut self.advice.markets[0], best, budget)?;
            return Ok(None);
        }
        let head_start = MAX_HEAD_START.min(HEAD_START * self.problem.symbols() as u64);
        let has_turn = self.steps.branching < head_start + 2 * self.steps.beams
            || (self.width.is_none() && self.patience == Patience::FULL);
        match (&mut self.branching, self.width) {
            (Some(branching), _) if has_turn => {
                let start = budget.spent();
                if !branching.advance(best, budget)? {
                    if branching.wants_depth(best) {
                        return Ok(Some(RoundEnd::TooShallow));
                    }
                    self.branching = None;
                }
                self.steps.branching += budget.spent() - start;
                Ok(None)
            }
            (_, Some(width)) => self.run_beam(width, best, budget),
            (_, None) => Ok(Some(RoundEnd::Exhausted)),
        }
    }

    fn run_beam(
        &mut self,
        width: usize,
        best: &mut Best,
        budget: &mut Budget,
    ) -> Result<Option<RoundEnd>, Spent> {
        let start = budget.spent();
        let beam = Beam::new(self.problem, self.grid, &mut self.advice, width, best.cost());
        let outcome = beam.run(self.patience.beam_steps, budget)?;
        best.raise(outcome.floor);
        if let Some(uses) = &outcome.uses {
            best.offer_grown(self.problem.tree(uses), budget)?;
        }
        if best.is_proved() {
            return Ok(Some(RoundEnd::Proved));
        }
        if outcome.wants_depth || self.is_too_shallow {
            return Ok(Some(RoundEnd::TooShallow));
        }
        self.steps.beams += budget.spent() - start;
        self.width = (width < self.patience.widest && !outcome.gave_up).then_some(WIDENING * width);

        let has_turn = self.width.is_some() && self.steps.pricing <= self.steps.beams;
        if let Some(fork) = outcome.fork.filter(|_| has_turn) {
            let start = budget.spent();
            self.advice.price_from(&fork, best.cost(), budget)?;
            self.steps.pricing += budget.spent() - start;
        }
        Ok(None)
    }
}
