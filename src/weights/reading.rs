//! The rows that were read from a table, and what had to be guessed on the way.

use std::{borrow::Cow, fmt};

use crate::{Decimal, Error, Result, code::MAX_WORDS, error::at_most};

/// The most symbols, plus a header and a total.
pub(super) const MAX_ROWS: usize = MAX_WORDS + 2;

/// A choice that [`Weights::parse`](crate::Weights::parse) made where a table could mean two
/// things. It displays as a warning for the user, which says how to settle the matter.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Guess(String);

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub(super) struct Row<W = Decimal> {
    pub line: u64,
    pub symbol: String,
    pub weight: W,
}

/// A row whose weight is still text.
pub(super) type UnparsedRow<'a> = Row<Cow<'a, str>>;

#[derive(Default)]
pub(super) struct Reading {
    pub rows: Vec<Row>,
    pub guesses: Vec<Guess>,
    /// The lines that were skipped as titles, but could be rows whose weight is missing.
    pub guessed_titles: Vec<u64>,
    /// What separates the cells, if that is one character.
    pub delimiter: Option<char>,
    /// Whether the format is one in which programs list symbols exactly, with no total among them.
    pub is_exact: bool,
    /// The numbers that were skipped or read as text. Those in other columns do not count.
    pub unused_numbers: usize,
}

impl Reading {
    pub fn uses_most_numbers(&self) -> bool {
        self.unused_numbers < self.rows.len()
    }

    pub fn guess(&mut self, warning: impl Into<String>) {
        self.guesses.push(Guess(warning.into()));
    }

    pub fn guess_title(&mut self, line: u64) {
        self.guessed_titles.push(line);
        let advice = "name two of its columns with --columns, or give it a weight";
        self.guess(format!("line {line} was taken as a title or header; to be sure, {advice}"));
    }
}

pub(super) fn check_count(symbols: usize) -> Result<usize> {
    at_most("symbols in a code", symbols as u64, MAX_WORDS)
}

/// Refuses rows that are too many even if a header and a total are among them.
pub(super) fn check_rows(rows: usize) -> Result<()> {
    if rows > MAX_ROWS { check_count(rows).map(drop) } else { Ok(()) }
}

pub(super) fn fault(line: u64, cause: impl Into<String>) -> Error {
    Error::Weights { line: Some(line), cause: cause.into() }
}

/// An error in the table as a whole.
pub(super) fn refusal(cause: impl Into<String>) -> Error {
    Error::Weights { line: None, cause: cause.into() }
}
