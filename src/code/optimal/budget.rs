//! Counted work.

/// Work that may still be done, in steps of a few nanoseconds.
pub(super) struct Budget(pub u64);

impl Budget {
    pub fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps as u64);
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }
}
