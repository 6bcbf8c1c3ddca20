//! A limit on the cost of a code's words.

use super::Code;
use crate::{
    Builder, Decimal, Effort, Error, Result,
    alphabet::Ticks,
    code::{design::Design, optimal::least_limit},
};

#[derive(Clone, Copy)]
pub(super) struct CostLimit {
    max_cost: Decimal,
    /// In ticks, what the code cost before it had a limit.
    uncapped: u128,
}

impl Code {
    /// The cheapest code for the same weights in which no word costs more than `max_cost`. Over
    /// `binary` that is a limit on length. Its lower bound and its proof are among such codes.
    ///
    /// If there is none, [`Error::MaxCost`] has the least limit that allows one. Only
    /// [`Builder::Optimal`] can choose other words: the code of any other builder must be within the
    /// limit already.
    ///
    /// ```
    /// use ulcz::{Builder, Code, Effort, Error};
    ///
    /// let code = Code::build(&"telegraph".parse()?, &[40, 9, 3, 1, 1], Builder::Optimal)?;
    /// assert!(matches!(
    ///     code.capped(3.into(), Effort::default()),
    ///     Err(Error::MaxCost { least, .. }) if least == 4.into()
    /// ));
    /// let capped = code.capped(5.into(), Effort::default())?;
    /// assert!(capped.is_optimal() && capped.codewords().all(|word| word.cost <= 5.into()));
    /// assert!(capped.cost() > code.cost() && capped.uncapped_cost() == code.cost());
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn capped(&self, max_cost: Decimal, effort: Effort) -> Result<Self> {
        if self.limit.is_some_and(|limit| limit.max_cost < max_cost) {
            return Err(Error::options("a code's limit cannot be raised; build it again".into()));
        }
        let code = if self.max_word_cost() <= max_cost {
            self.clone()
        } else {
            self.with_design(self.design_within(max_cost, effort)?)
        };
        Ok(Self { limit: Some(CostLimit { max_cost, uncapped: self.uncapped_ticks() }), ..code })
    }

    /// The limit on a word's cost, if it is [`capped`](Code::capped).
    pub fn max_cost(&self) -> Option<Decimal> {
        self.limit.map(|limit| limit.max_cost)
    }

    /// What its builder's code costs with no [`max_cost`](Code::max_cost).
    pub fn uncapped_cost(&self) -> Decimal {
        self.in_units(self.uncapped_ticks())
    }

    fn design_within(&self, max_cost: Decimal, effort: Effort) -> Result<Design> {
        let (symbols, cost) =
            (self.weights.len(), |ticks: Ticks| self.alphabet().cost(ticks.into()));
        let least = cost(least_limit(self.letters.costs(), symbols));
        if max_cost < least {
            return Err(Error::MaxCost { symbols, max_cost, least });
        }
        if self.builder != Builder::Optimal {
            return Err(Error::options(format!(
                "the {} builder makes a word that costs {}, and cannot keep to {max_cost}; \
                 use the optimal builder",
                self.builder,
                self.max_word_cost()
            )));
        }
        if let [weight] = self.weights[..] {
            return Ok(Design::cheapest_letter(&self.letters, weight));
        }
        // The most ticks that cost no more, found a bit at a time.
        let bits = (0..Ticks::BITS).rev().map(|bit| 1 << bit);
        let cap =
            bits.fold(0, |cap, bit| if cost(cap | bit) <= max_cost { cap | bit } else { cap });
        self.design.capped(&self.letters, &self.weights, cap, effort)
    }

    fn uncapped_ticks(&self) -> u128 {
        // With no proof, the search under a limit may have done better.
        self.limit.map_or(u128::MAX, |limit| limit.uncapped).min(self.ticks())
    }

    fn max_word_cost(&self) -> Decimal {
        self.alphabet().cost(self.word_costs.iter().copied().max().unwrap_or(0).into())
    }
}
