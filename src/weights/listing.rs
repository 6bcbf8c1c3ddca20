//! A code with the names of its symbols, and its JSON form.

mod book;

use std::io::{self, Write};

use serde::Serialize;

use super::named::Weights;
use crate::{
    Alphabet, Bounds, Builder, Code, Codebook, Codeword, Comparison, Decimal, Effort, Error,
    Joining, Letter, Result, Symbols, table::BookHeading,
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
    #[serde(flatten)]
    heading: BookHeading<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbols: Option<Symbols>,
    builder: Builder,
    capacity: f64,
    cost: Decimal,
    entropy_bound: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_cost: Option<Decimal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    uncapped_cost: Option<Decimal>,
    lower_bound: Decimal,
    optimal: bool,
    bounds: Bounds,
    #[serde(skip_serializing_if = "Option::is_none")]
    comparison: Option<&'a Comparison>,
}

impl Weights {
    /// Builds a code for these symbols.
    pub fn build(&self, alphabet: &Alphabet, builder: Builder, effort: Effort) -> Result<Listing> {
        Ok(Listing {
            code: Code::from_decimals(alphabet, &self.weights, builder, effort)?,
            weights: self.clone(),
        })
    }

    /// Builds a code with every builder, and Huffman's, to set their costs side by side.
    pub fn compare(&self, alphabet: &Alphabet, effort: Effort) -> Result<Comparison> {
        Comparison::from_decimals(alphabet, &self.weights, effort)
    }
}

impl Listing {
    /// The same symbols, under the code that [`Code::capped`] gives.
    pub fn capped(self, max_cost: Decimal, effort: Effort) -> Result<Self> {
        Ok(Self { code: self.code.capped(max_cost, effort)?, ..self })
    }

    /// The code, for its cost and bounds.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// The symbols and their weights.
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    /// The cost of each symbol's word, without the work of spelling it.
    pub fn word_costs(&self) -> impl ExactSizeIterator<Item = Decimal> {
        let ticks = self.code.tree().word_costs(self.code.letters().costs());
        ticks.into_iter().map(|ticks| self.code.alphabet().cost(ticks.into()))
    }

    /// The letters that [`Codeword::letters`] refer to: all of a finite alphabet, and of an
    /// infinite one as many as a code of this size could use. Each is spelled when it is reached.
    pub fn letters(&self) -> impl ExactSizeIterator<Item = Letter> {
        let letters = self.code.letters();
        letters.ranks_in_given_order().into_iter().map(|rank| letters.describe(rank))
    }

    /// How its words are put together.
    pub fn joining(&self) -> Joining {
        Joining::of(self.code.alphabet())
    }

    /// The bytes of a message that each symbol stands for, if each is one byte or character.
    pub fn symbol_bytes(&self) -> Option<Vec<Vec<u8>>> {
        let kind = self.kind();
        let bytes = |(symbol, _)| {
            let mut bytes = Vec::new();
            Symbols::unpack([kind.packed(kind.read(symbol)?)].into_iter(), &mut bytes);
            Some(bytes)
        };
        self.weights.iter().map(bytes).collect()
    }

    /// The symbols of a table are characters.
    fn kind(&self) -> Symbols {
        self.weights.kind.unwrap_or(Symbols::Utf8)
    }

    /// The symbols in the order given.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = Entry<'_>> {
        let entry = |((symbol, weight), codeword)| Entry { symbol, weight, codeword };
        self.weights.iter().zip(self.code.codewords()).map(entry)
    }

    /// Writes the object that `ulcz code --format json` prints, a codeword to a line.
    ///
    /// If every symbol is one byte or character, [`Codebook::parse`] can read it.
    pub fn write_json(&self, out: impl Write) -> Result<()> {
        self.write_object(out, None)
    }

    /// The same, with the member `comparison` that `--compare` adds.
    pub fn write_json_with(&self, out: impl Write, comparison: &Comparison) -> Result<()> {
        self.write_object(out, Some(comparison))
    }

    fn write_object(&self, mut out: impl Write, comparison: Option<&Comparison>) -> Result<()> {
        let code = &self.code;
        let summary = Summary {
            heading: BookHeading::of(code.alphabet()),
            symbols: self.weights.kind,
            builder: code.builder(),
            capacity: code.alphabet().capacity(),
            cost: code.cost(),
            entropy_bound: code.entropy_bound(),
            max_cost: code.max_cost(),
            uncapped_cost: code.max_cost().map(|_| code.uncapped_cost()),
            lower_bound: code.lower_bound(),
            optimal: code.is_optimal(),
            bounds: code.bounds(),
            comparison,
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

/// The codebook that [`Codebook::parse`] would read from [`Listing::write_json`]. It fails unless
/// every symbol is one byte or character.
impl TryFrom<&Listing> for Codebook {
    type Error = Error;

    fn try_from(listing: &Listing) -> Result<Self> {
        let names = listing.weights.iter().map(|(symbol, _)| symbol);
        let (letters, tree) = (listing.code.letters().clone(), listing.code.tree().clone());
        Self::new(listing.kind(), names, letters, tree)
    }
}
