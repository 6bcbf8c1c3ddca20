//! How long to look for the optimum.

use crate::{Result, error::at_most};

/// How much work [`Builder::Optimal`](crate::Builder::Optimal) may do: 0 to 9, and 5 by default.
///
/// Each level allows four times the steps of the one below. Work is counted, not timed, so the
/// same input always gives the same code. For the same weights, a higher level never gives a dearer
/// code or a weaker lower bound.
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
