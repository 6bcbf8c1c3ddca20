//! A code with the names of its symbols, and its JSON form.

use std::io::{self, Write};

use serde::Serialize;

use super::Weights;
use crate::{
    Alphabet, Bounds, Builder, Code, Codeword, Decimal, Effort, Result, Symbols,
    table::{CODEBOOK_VERSION, StoredAlphabet},
};

/// A [`Code`] together with the [`Weights`] that it was built for.
#[derive(Debug, Clone)]
pub struct Listing {
    weights: Weights,
    code: Code,
}

/// One line of a [`Listing`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// The symbol's name.
    pub symbol: &'a str,
    /// Its weight.
    pub weight: Decimal,
    /// Its word.
    #[serde(flatten)]
    pub codeword: Codeword,
}

#[derive(Serialize)]
struct Summary<'a> {
    version: u64,
    alphabet: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    alphabet_letters: Option<StoredAlphabet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbols: Option<Symbols>,
    builder: Builder,
    capacity: f64,
    cost: Decimal,
    entropy_bound: f64,
    lower_bound: Decimal,
    optimal: bool,
    bounds: Bounds,
}

impl Weights {
    /// Builds a code for these symbols.
    pub fn build(&self, alphabet: &Alphabet, builder: Builder, effort: Effort) -> Result<Listing> {
        Ok(Listing {
            code: Code::from_decimals(alphabet, &self.weights, builder, effort)?,
            weights: self.clone(),
        })
    }
}

impl Listing {
    /// The code, for its cost and bounds.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The symbols in the order given.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        let entry = |((symbol, weight), codeword)| Entry { symbol, weight, codeword };
        self.weights.iter().zip(self.code.codewords()).map(entry)
    }

    /// Writes the object that `ulcz code --format json` prints, a codeword to a line.
    ///
    /// If every symbol is one byte or character, [`Codebook::parse`](crate::Codebook::parse) can
    /// read it.
    pub fn write_json(&self, mut out: impl Write) -> Result<()> {
        let code = &self.code;
        let summary = Summary {
            version: CODEBOOK_VERSION,
            alphabet: code.alphabet().name(),
            alphabet_letters: StoredAlphabet::of(code.alphabet()),
            symbols: self.weights.kind,
            builder: code.builder(),
            capacity: code.alphabet().capacity(),
            cost: code.cost(),
            entropy_bound: code.entropy_bound(),
            lower_bound: code.lower_bound(),
            optimal: code.is_optimal(),
            bounds: code.bounds(),
        };
        let summary = serde_json::to_string_pretty(&summary).map_err(io::Error::from)?;
        write!(out, "{},\n  \"codewords\": [", summary.strip_suffix("\n}").unwrap_or_default())?;
        for (number, entry) in self.entries().enumerate() {
            out.write_all(if number == 0 { b"\n    " } else { b",\n    " })?;
            serde_json::to_writer(&mut out, &entry).map_err(io::Error::from)?;
        }
        Ok(out.write_all(b"\n  ]\n}\n")?)
    }
}
