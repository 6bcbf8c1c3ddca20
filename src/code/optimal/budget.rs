//! Counted work.
//!
//! Nothing can ask a budget how much is left, and running out ends the whole search. So a search
//! with less effort does exactly what one with more does, and stops sooner.

use crate::Stop;

/// Work that may be done, in steps of a few nanoseconds.
pub(super) struct Budget {
    allowed: u64,
    spent: u64,
    /// A request to stop counts as running out.
    stop: Stop,
}

/// The budget has run out. It stays so, and the search must end.
pub(super) struct Spent;

impl Budget {
    pub fn new(allowed: u64) -> Self {
        Self { allowed, spent: 0, stop: Stop::current() }
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Spent> {
        self.spent = self.spent.saturating_add(steps);
        self.expect(0)
    }

    /// Stops now if work that is of no use unfinished would run out later.
    pub fn expect(&self, steps: u64) -> Result<(), Spent> {
        let is_enough = self.spent.saturating_add(steps) <= self.allowed;
        if is_enough && !self.stop.is_requested() { Ok(()) } else { Err(Spent) }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }
}
