//! Branch and bound: splits the trees into cases, until the relaxation of each is a tree or
//! cannot beat the best.
//!
//! It needs an exact grid, on which every variable of a real tree is a whole number.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    answer::Answer,
    best::Best,
    budget::{Budget, Spent},
    cases::{Cases, TreeCase},
    certificate::Certificate,
    relaxation::{ByVariable, Relaxation},
    simplex::{SolveEnd, WholeRange},
};

/// The relative error that the relaxation's bound may have.
const ACCURACY: f64 = 1e-9;
/// So many cases take 16 MiB at most.
const MAX_CASES: usize = 1 << 18;

pub(super) struct Branching<'a> {
    relaxation: Relaxation<'a>,
    cases: Cases<'a>,
    /// Cases not yet looked at, each with a bound.
    waiting: BinaryHeap<Reverse<(u128, TreeCase)>>,
    /// The case to look at before those. Going straight down finds codes soon, in few steps.
    next: Option<(u128, TreeCase)>,
    /// The least bound of any case that could be neither split nor ruled out.
    stuck: u128,
    /// The same, among those that leave a symbol to the horizon.
    too_deep: u128,
}

impl<'a> Branching<'a> {
    pub fn new(relaxation: Relaxation<'a>) -> Self {
        Self {
            cases: Cases::new(&relaxation),
            relaxation,
            waiting: BinaryHeap::new(),
            next: Some((0, TreeCase::ALL)),
            stuck: u128::MAX,
            too_deep: u128::MAX,
        }
    }

    /// Looks at one more case. False if there was none, or no room to split it.
    pub fn advance(&mut self, best: &mut Best, budget: &mut Budget) -> Result<bool, Spent> {
        if self.cases.len() >= MAX_CASES {
            return Ok(false);
        }
        let Some((bound, case)) = self.next.take().or_else(|| Some(self.waiting.pop()?.0)) else {
            return Ok(false);
        };
        if bound < best.cost().min(self.stuck) {
            self.examine(case, bound, best, budget)?;
        }
        let open = self.waiting.peek().map(|case| case.0).into_iter().chain(self.next);
        best.raise(open.map(|(bound, _)| bound).fold(self.stuck, u128::min));
        Ok(true)
    }

    /// Whether the horizon keeps it from proving the best code.
    pub fn wants_depth(&self, best: &Best) -> bool {
        self.too_deep < best.cost()
    }

    fn examine(
        &mut self,
        case: TreeCase,
        known: u128,
        best: &mut Best,
        budget: &mut Budget,
    ) -> Result<(), Spent> {
        let Some(limits) = self.cases.limits(case) else { return Ok(()) };
        self.relaxation.limit(&limits);
        // Costs are whole, so a bound that is less than one short of the best is enough.
        let cutoff = best.cost() as f64 * (1.0 + ACCURACY) - 0.99;
        let is_solved = self.relaxation.simplex.solve(cutoff, budget)? == SolveEnd::Optimal;
        let answer = is_solved.then(|| Answer::new(&self.relaxation));
        let flaw = answer.as_ref().and_then(Answer::flaw);
        if let (Some(answer), None) = (answer, flaw) {
            best.offer_grown(self.relaxation.problem.tree(&answer.uses()), budget)?;
        }

        let bound = known.max(self.proved_bound(&limits, best.cost(), budget)?);
        if bound >= best.cost() {
            return Ok(());
        }
        if let Some(condition) = flaw {
            let [likelier, other] = self.cases.split(case, condition);
            self.next = Some((bound, likelier));
            self.waiting.push(Reverse((bound, other)));
        } else {
            self.stuck = self.stuck.min(bound);
            if is_solved && self.relaxation.left_to_horizon() > 0 {
                self.too_deep = self.too_deep.min(bound);
            }
        }
        Ok(())
    }

    fn proved_bound(
        &self,
        limits: &ByVariable<WholeRange>,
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
