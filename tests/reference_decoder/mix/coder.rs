//! Reads decisions from the body of a `mix` block.

use crate::{Result, require};

pub struct Coder<'a> {
    body: &'a [u8],
    lo: u32,
    hi: u32,
    taken: usize,
}

impl<'a> Coder<'a> {
    pub fn new(body: &'a [u8]) -> Self {
        Self { body, lo: 0, hi: u32::MAX, taken: 0 }
    }

    pub fn decide(&mut self, probability: i32) -> bool {
        let byte = |i| self.body.get(self.taken + i).copied().unwrap_or(0);
        let point = u32::from_be_bytes([0, 1, 2, 3].map(byte));
        let middle = self.lo + ((u64::from(self.hi - self.lo) * probability as u64) >> 16) as u32;
        let y = point <= middle;
        (self.lo, self.hi) = if y { (self.lo, middle) } else { (middle + 1, self.hi) };
        while self.lo >> 24 == self.hi >> 24 {
            (self.lo, self.hi) = (self.lo << 8, self.hi << 8 | 255);
            self.taken += 1;
        }
        y
    }

    pub fn finish(self) -> Result<()> {
        let last = (self.lo >> 24) as u8 + 1;
        require(self.body.get(self.taken..) == Some(&[last]), "a mix body ends wrongly")
    }
}
