//! Keeps the work of setting up in proportion to what is read and written.
//!
//! A few bytes can name an alphabet of thousands of signs, or a table of a million symbols.

use crate::{Alphabet, Result, alphabet::Memory, error::at_most, table::Table};

/// In steps of about ten nanoseconds. This is ample for the largest alphabet and table.
const AT_START: u64 = 1 << 27;
const PER_BYTE_READ: u64 = 1 << 10;
const PER_SYMBOL_WRITTEN: u64 = 1 << 6;

pub(super) struct Allowance {
    spent: u64,
    allowed: u64,
}

impl Allowance {
    pub fn new() -> Self {
        Self { spent: 0, allowed: AT_START }
    }

    pub fn earn(&mut self, bytes_read: usize, symbols_written: usize) {
        self.allowed +=
            PER_BYTE_READ * bytes_read as u64 + PER_SYMBOL_WRITTEN * symbols_written as u64;
    }

    pub fn spend_on_alphabet(&mut self, alphabet: &Alphabet) -> Result<()> {
        let spelled: usize = alphabet.signs().iter().map(|sign| sign.given.spelling.len()).sum();
        let edges = |memory: &Memory| memory.legal.edges.iter().map(Vec::len).sum::<usize>();
        let rules = alphabet.memory().map_or(0, |it| 64 * edges(it) + it.work as usize / 4);
        self.spend(128 * alphabet.signs().len() + spelled / 8 + rules)
    }

    pub fn spend_on_table(&mut self, alphabet: &Alphabet, table: &Table) -> Result<()> {
        self.spend(alphabet.signs().len() + table.footprint() / 4)
    }

    fn spend(&mut self, steps: usize) -> Result<()> {
        self.spent += steps as u64;
        let allowed = usize::try_from(self.allowed).unwrap_or(usize::MAX);
        at_most(
            "steps to set up so many alphabets and tables for so little data",
            self.spent,
            allowed,
        )
        .map(drop)
    }
}
