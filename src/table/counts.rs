//! How often each symbol occurs.

use super::symbols::Symbols;
use crate::{code::Weight, kernel};

/// Input is counted and modelled in sections of this size, or up to three bytes less.
pub(crate) const SECTION_BYTES: usize = 16 << 20;

/// The symbols that occur, ascending, and how often.
#[derive(Debug, Clone, Default)]
pub(crate) struct Counts {
    pub symbols: Vec<u32>,
    pub counts: Vec<u64>,
}

impl Counts {
    /// Counts fewer than 2^32 bytes.
    pub fn of(data: &[u8], kind: Symbols) -> Self {
        let mut by_symbol = Vec::new();
        if kind == Symbols::Bytes || data.is_ascii() {
            by_symbol.extend(kernel::count_bytes(data));
        } else {
            kind.for_each(data, |symbol| {
                if symbol as usize >= by_symbol.len() {
                    by_symbol.resize(symbol as usize + 1, 0);
                }
                by_symbol[symbol as usize] += 1;
            });
        }
        let mut symbols =
            Vec::<u32>::with_capacity(by_symbol.iter().filter(|&&count| count > 0).count());
        symbols.extend((0..).zip(&by_symbol).filter(|it| *it.1 > 0).map(|(symbol, _)| symbol));
        let counts = symbols.iter().map(|&symbol| by_symbol[symbol as usize].into()).collect();
        Self { symbols, counts }
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, u64)> + '_ {
        self.symbols.iter().copied().zip(self.counts.iter().copied())
    }

    pub fn add(&mut self, other: &Self) {
        let mut sum = Self::default();
        let (mut ours, mut theirs) = (self.iter().peekable(), other.iter().peekable());
        while let Some(symbol) =
            [ours.peek(), theirs.peek()].into_iter().flatten().map(|s| s.0).min()
        {
            let counts = [ours.next_if(|s| s.0 == symbol), theirs.next_if(|s| s.0 == symbol)];
            sum.symbols.push(symbol);
            sum.counts.push(counts.into_iter().flatten().map(|s| s.1).sum());
        }
        drop((ours, theirs));
        *self = sum;
    }

    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub fn weights(&self) -> Vec<Weight> {
        self.counts.iter().map(|&count| count.into()).collect()
    }
}
