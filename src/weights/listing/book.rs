//! Reads a listing back from its JSON.

use serde::{Deserialize, de::IgnoredAny};
use serde_json::value::RawValue;

use super::Listing;
use crate::{
    Decimal, Effort, Error, Result, Weights, encoding,
    error::{one_line, quoted},
    table::Book,
};

/// The members that tell a codebook from a table of weights.
#[derive(Deserialize)]
struct BookMarks {
    #[serde(rename = "alphabet")]
    _alphabet: String,
    #[serde(rename = "codewords")]
    _codewords: Vec<IgnoredAny>,
}

/// The members that a [`Book`] has no use for. Numbers are kept as written, so that none is rounded.
#[derive(Deserialize)]
struct BookFigures<'a> {
    builder: Option<String>,
    #[serde(borrow)]
    max_cost: Option<&'a RawValue>,
    codewords: Vec<BookWeight<'a>>,
}

#[derive(Deserialize)]
struct BookWeight<'a> {
    #[serde(borrow)]
    weight: Option<&'a RawValue>,
}

impl Listing {
    /// Whether a file's contents are meant for [`Listing::parse`], and not for [`Weights::parse`].
    pub fn is_codebook(contents: &[u8]) -> bool {
        encoding::decode(contents).is_ok_and(|text| {
            text.trim_start().starts_with('{') && serde_json::from_str::<BookMarks>(&text).is_ok()
        })
    }

    /// Reads what [`Listing::write_json`] wrote, with its own alphabet and words. The symbols may be
    /// any text, and one that has no weight gets 1.
    ///
    /// The file may have been edited, so none of its claims is believed. Its builder is run again
    /// with this `effort`, and the lower bound and the guarantees come from that.
    ///
    /// ```
    /// use ulcz::{Builder, Effort, Listing, Weights};
    ///
    /// let weights = Weights::from_pairs([("up", 5), ("down", 3), ("stop", 2)])?;
    /// let listing = weights.build(&"morse".parse()?, Builder::Optimal, Effort::default())?;
    /// let mut json = Vec::new();
    /// listing.write_json(&mut json)?;
    /// let again = Listing::parse(&json, Effort::default())?;
    /// assert!(again.entries().eq(listing.entries()) && again.code().is_optimal());
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn parse(contents: &[u8], effort: Effort) -> Result<Self> {
        let Book { kind, names, letters, tree } = Book::parse(contents)?;
        let text = encoding::decode(contents).map_err(not_valid)?;
        let figures: BookFigures = serde_json::from_str(&text).map_err(not_valid)?;
        let weight = |entry: &BookWeight| entry.weight.map_or(Ok(1.into()), number);
        let values = figures.codewords.iter().map(weight).collect::<Result<Vec<_>>>()?;
        let mut weights = Weights::from_pairs(names.into_iter().zip(values)).map_err(not_valid)?;
        weights.kind = kind;

        let builder = figures.builder.and_then(|name| name.parse().ok()).unwrap_or_default();
        let mut code = weights.build(letters.alphabet(), builder, effort)?.code;
        let longest = tree.word_costs(letters.costs()).into_iter().max().unwrap_or(0);
        let is_kept = |&limit: &Decimal| letters.alphabet().cost(longest.into()) <= limit;
        if let Some(limit) = figures.max_cost.map(number).transpose()?.filter(is_kept) {
            code = code.capped(limit, effort)?;
        }
        Ok(Self { code: code.with_words(tree), weights })
    }
}

fn number(written: &RawValue) -> Result<Decimal> {
    written.get().parse().map_err(|fault| not_valid(format!("{}: {fault}", quoted(written.get()))))
}

fn not_valid(fault: impl std::fmt::Display) -> Error {
    Error::codebook(one_line(fault))
}
