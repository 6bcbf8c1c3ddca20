//! What a caller chooses: the builder, and how long it may search.

use crate::{Alphabet, Error, Result, choice::choice, error::at_most};

choice! {
    /// A way to build a prefix-free code.
    pub enum Builder as "builder" {
        /// The cheapest code, with a proof where one is in reach. Never worse than `GolinLi`.
        #[default]
        Optimal = "optimal",
        /// Golin and Li's procedure, in O(n log n) for any alphabet.
        GolinLi = "golin-li",
        /// Mehlhorn's procedure of 1980, for finite alphabets.
        Mehlhorn = "mehlhorn",
        /// The cheapest code whose words sort in the symbols' order, for finite alphabets.
        Alphabetic = "alphabetic",
    }
}

impl Builder {
    pub(crate) fn check_fits(self, alphabet: &Alphabet) -> Result<()> {
        if matches!(self, Self::Mehlhorn | Self::Alphabetic) && alphabet.letter_count().is_none() {
            let why = if alphabet.has_memory() {
                "has infinitely many ways to return to its home state"
            } else {
                "is infinite"
            };
            return Err(Error::options(format!(
                "the {self} builder needs a finite alphabet, and {alphabet} {why}; \
                 use optimal or golin-li"
            )));
        }
        Ok(())
    }
}

/// How much work [`Builder::Optimal`](crate::Builder::Optimal) may do: 0 to 9, and 5 by default.
///
/// Each level allows four times the steps of the one below. Work is counted, not timed, so the
/// same input always gives the same code. For the same weights and no limit on the cost of a word, a
/// higher level never gives a more expensive code or a weaker lower bound.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Effort(u8);

impl Effort {
    /// The effort of this level.
    pub fn new(level: u8) -> Result<Self> {
        at_most("effort", level.into(), 9).map(|_| Self(level))
    }

    /// Its level.
    pub fn level(self) -> u8 {
        self.0
    }

    pub(crate) fn lowered(self, levels: u8) -> Self {
        Self(self.0.saturating_sub(levels))
    }

    pub(super) fn steps(self) -> u64 {
        1 << (17 + 2 * self.0)
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self(5)
    }
}
