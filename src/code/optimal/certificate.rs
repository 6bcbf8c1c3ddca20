//! Turns the relaxation's duals into a proved bound, in exact arithmetic.
//!
//! Take any prices `y`, zero at the horizon, and any number `m`. Give `placed[d]` the dual
//! `y[d + 1] - y[d]`, the total the dual `m`, and `inner[d]` the price of a node's children less
//! `y[d] + m`. In every tree, the sum of dual times value over all variables is then `-y[0]`. So
//! its cost is at least the sum of each variable's least cost less dual times value, less `y[0]`.
//!
//! Under a cap, `leaves[d]` has a dual too. It is taken from `y[d]` wherever a node is priced, which
//! keeps that sum as it is.

use super::{
    relaxation::{ByVariable, Parts, Relaxation},
    simplex::WholeRange,
};

/// The bits that the best known cost takes once it is in fixed point; the rest are room for sums and products.
const CEILING_BITS: u32 = 100;

/// Duals in fixed point, for a grid that is exact.
pub(super) struct Certificate<'r, 'a> {
    relaxation: &'r Relaxation<'a>,
    fraction_bits: u32,
    duals: ByVariable<i128>,
    root_price: i128,
}

impl<'r, 'a> Certificate<'r, 'a> {
    /// `None`, here and below, if a number does not fit.
    pub fn new(relaxation: &'r Relaxation<'a>, ceiling: u128) -> Option<Self> {
        let Parts { inner, leaves, .. } = relaxation.variables();
        let [inner, placed, leaves] = [inner, inner, leaves].map(|kind| vec![0; kind.len()]);
        let mut certificate = Self {
            relaxation,
            fraction_bits: CEILING_BITS.checked_sub(ceiling.checked_ilog2()?)?,
            duals: ByVariable::new(Parts { inner, placed, total: 0, leaves }),
            root_price: 0,
        };
        certificate.add(relaxation.simplex.variables().iter().map(|variable| variable.dual))?;
        Some(certificate)
    }

    /// Corrects the duals' rounding errors, which hide a proof if costs have many digits.
    pub fn refine(&mut self) -> Option<()> {
        let (simplex, levels) = (&self.relaxation.simplex, self.relaxation.grid.levels());
        let error = |number: usize| {
            let WholeRange { low, high } = simplex.variables()[number].target;
            let slope = match number.checked_sub(levels).filter(|&level| level < levels) {
                Some(level) => self.cost(level, low + 1)? - self.cost(level, low)?,
                None => 0,
            };
            let error = slope.checked_sub(self.duals.all[number]).filter(|_| low < high)?;
            Some(error as f64 / self.one())
        };
        let changes = simplex.dual_changes(|number| error(number).unwrap_or(0.0));
        self.add(changes.into_iter())
    }

    /// No tree within these limits costs less.
    pub fn bound(&self, limits: &ByVariable<WholeRange>) -> Option<u128> {
        let Relaxation { problem, grid, .. } = self.relaxation;
        let times = |dual: i128, value: u64| dual.checked_mul(value.into());
        let free = |dual: i128, span: &WholeRange| {
            times(dual, if dual > 0 { span.high } else { span.low })
        };
        let (Parts { inner, placed, total, leaves }, limits) = (self.duals.parts(), limits.parts());

        let mut sum = self.root_price.checked_add(free(*total, limits.total)?)?.checked_neg()?;
        for (&dual, span) in leaves.iter().zip(limits.leaves) {
            sum = sum.checked_sub(free(dual, span)?)?;
        }
        for level in 0..grid.levels() {
            // One more symbol is worth placing while its weight times the step exceeds the fall.
            let best = match u128::try_from(placed[level].checked_neg()?) {
                Ok(fall) => {
                    let weight = (fall >> self.fraction_bits) / u128::from(grid.step(level));
                    problem.heavier_than(weight) as u64
                }
                Err(_) => u64::MAX,
            };
            let best = limits.placed[level].nearest(best);
            let paid = times(placed[level], best)?
                .checked_add(free(inner[level], &limits.inner[level])?)?;
            sum = sum.checked_add(self.cost(level, best)?)?.checked_sub(paid)?;
        }
        Some((sum.max(0) as u128).div_ceil(1 << self.fraction_bits))
    }

    /// Adds to all duals but those of `inner`, which it works out from the others.
    fn add(&mut self, changes: impl Iterator<Item = f64>) -> Option<()> {
        let (Relaxation { problem, grid, .. }, one) = (self.relaxation, self.one());
        for (dual, change) in self.duals.all.iter_mut().zip(changes).skip(grid.levels()) {
            *dual = dual.checked_add((change * one) as i128)?;
        }
        let Parts { inner, placed, total, leaves } = self.duals.parts_mut();
        let (mut prices, mut leaf_price) = (vec![0i128; grid.levels() + 1], 0i128);
        for level in (0..grid.levels()).rev() {
            leaf_price = leaf_price.checked_sub(placed[level])?;
            prices[level] = leaf_price.checked_sub(leaves.get(level).copied().unwrap_or(0))?;
            let mut dual = prices[level].checked_add(*total)?.checked_neg()?;
            for child in grid.children(grid.depth(level), problem) {
                let price = prices[child.level as usize].checked_mul(child.count.into())?;
                dual = dual.checked_add(price)?;
            }
            inner[level] = dual;
        }
        self.root_price = prices[0];
        Some(())
    }

    /// What the step below a level costs, if so many symbols are placed.
    fn cost(&self, level: usize, placed: u64) -> Option<i128> {
        let Relaxation { problem, grid, .. } = self.relaxation;
        let tail = problem.weights.tail(placed.min(problem.symbols() as u64) as usize);
        let cost = tail.checked_mul(grid.step(level).into())?;
        i128::try_from(cost.checked_mul(1 << self.fraction_bits)?).ok()
    }

    fn one(&self) -> f64 {
        f64::from(self.fraction_bits).exp2()
    }
}
