//! What a table was found to hold, and what had to be guessed on the way.

use std::{collections::HashMap, fmt};

use crate::{
    Decimal, Error, Result,
    code::MAX_WORDS,
    error::{at_most, quoted},
};

/// The most symbols, a header and a total.
pub(super) const MAX_ROWS: usize = MAX_WORDS + 2;

/// A choice that [`Weights::parse`](crate::Weights::parse) made where a table could mean two
/// things. It displays as a sentence for the user, with the way to settle the matter.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Guess(pub(super) String);

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A symbol as some format's parser found it.
pub(super) struct Row {
    pub line: u64,
    pub symbol: String,
    pub weight: Decimal,
}

#[derive(Default)]
pub(super) struct Reading {
    pub rows: Vec<Row>,
    pub guesses: Vec<Guess>,
    /// The lines that were passed over as titles, but could be rows whose weight is missing.
    pub guessed_titles: Vec<u64>,
    pub has_guessed_columns: bool,
    /// Whether each row is a symbol, a delimiter, a weight and nothing else.
    pub is_plain_csv: bool,
}

impl Reading {
    pub fn guess(&mut self, sentence: impl Into<String>) {
        self.guesses.push(Guess(sentence.into()));
    }

    pub fn guess_title(&mut self, line: u64) {
        self.guessed_titles.push(line);
        self.guess(format!(
            "line {line} was taken as a title or header; to be sure, name two of its titles with \
             --columns, or give it a weight"
        ));
    }

    /// Refuses too many symbols, and any that is there twice.
    pub fn checked(self) -> Result<Self> {
        let mut lines = HashMap::with_capacity(check_count(self.rows.len())?);
        for Row { line, symbol, .. } in &self.rows {
            if let Some(first) = lines.insert(symbol, line) {
                let cause = format!("duplicate symbol {}, first on line {first}", quoted(symbol));
                return Err(fault(*line, cause));
            }
        }
        Ok(self)
    }
}

pub(super) fn check_count(symbols: usize) -> Result<usize> {
    at_most("symbols in a code", symbols as u64, MAX_WORDS)
}

/// Refuses rows that are too many, whatever they turn out to be.
pub(super) fn check_rows(rows: usize) -> Result<()> {
    if rows > MAX_ROWS { check_count(rows).map(drop) } else { Ok(()) }
}

pub(super) fn fault(line: u64, cause: impl Into<String>) -> Error {
    Error::Weights { line: Some(line), cause: cause.into() }
}

/// A fault of the table as a whole.
pub(super) fn refusal(cause: impl Into<String>) -> Error {
    Error::Weights { line: None, cause: cause.into() }
}
