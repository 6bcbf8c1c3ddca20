//! [`Weights`]: given as pairs, read from a table, or counted in a sample.

use std::{collections::HashSet, fmt::Display, io::Read};

use super::{
    columns::Columns,
    parse::parse,
    reading::{Guess, Reading, check_count, refusal},
};
use crate::{
    Decimal, Result, Symbols,
    error::{at_most, quoted},
    table::Counts,
};

const SAMPLE_PIECE_BYTES: usize = 1 << 20;

/// Symbols and their weights, in the order given.
///
/// ```
/// use ulcz::{Builder, Effort, Weights};
///
/// let weights = Weights::parse(b"key;share\r\nup;0,5\r\ndown;0,3\r\nstop;0,2\r\n")?;
/// let listing = weights.build(&"telegraph".parse()?, Builder::Optimal, Effort::default())?;
/// assert_eq!(listing.code().cost().to_string(), "2.2");
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Weights {
    symbols: Vec<String>,
    pub(super) weights: Vec<Decimal>,
    /// Whether a sample was counted as bytes or as characters.
    pub(super) kind: Option<Symbols>,
    guessed_titles: Vec<u64>,
    guesses: Vec<Guess>,
}

impl Weights {
    /// The most bytes that [`Weights::parse`] accepts.
    pub const MAX_FILE_BYTES: usize = 256 << 20;

    /// Symbols with their weights, each a `u64`, an `f64` or a [`Decimal`].
    ///
    /// ```
    /// use ulcz::{Builder, Effort, Weights};
    ///
    /// let counts = Weights::from_pairs([("up", 5), ("down", 3), ("stop", 2)])?;
    /// let listing = counts.build(&"telegraph".parse()?, Builder::Optimal, Effort::default())?;
    /// assert_eq!(listing.code().cost(), 22.into());
    ///
    /// assert!(Weights::from_pairs([('a', 0.9), ('b', 0.1)]).is_ok());
    /// assert!(Weights::from_pairs([('a', 0.9), ('a', 0.1)]).is_err());
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn from_pairs<S, W>(pairs: impl IntoIterator<Item = (S, W)>) -> Result<Self>
    where
        S: Into<String>,
        W: TryInto<Decimal, Error: Display>,
    {
        let (mut symbols, mut weights) = (Vec::new(), Vec::new());
        for (symbol, weight) in pairs {
            let symbol: String = symbol.into();
            let not_valid = |why| refusal(format!("the weight of {}: {why}", quoted(&symbol)));
            weights.push(weight.try_into().map_err(not_valid)?);
            symbols.push(symbol);
            check_count(symbols.len())?;
        }
        let mut seen = HashSet::with_capacity(symbols.len());
        if let Some(symbol) = symbols.iter().find(|&symbol| !seen.insert(symbol)) {
            return Err(refusal(format!("duplicate symbol {}", quoted(symbol))));
        }
        Self::new(symbols, weights, None)
    }

    /// Reads the contents of a file: CSV, TSV, columns separated by spaces or bars, the output of
    /// `uniq -c`, JSON, or a list or map from source code. Weights are counts, probabilities or
    /// fractions. Without symbols, they are those of `0`, `1`, `2` and so on.
    ///
    /// Where a table could mean two things, either [`Weights::guesses`] or the error says so.
    pub fn parse(contents: &[u8]) -> Result<Self> {
        Self::read(contents, None)
    }

    /// The same, from the columns given.
    pub fn parse_columns(contents: &[u8], columns: &Columns) -> Result<Self> {
        Self::read(contents, Some(columns))
    }

    fn read(contents: &[u8], columns: Option<&Columns>) -> Result<Self> {
        at_most("bytes in a table of weights", contents.len() as u64, Self::MAX_FILE_BYTES)?;
        let Reading { rows, guesses, guessed_titles, .. } = parse(contents, columns)?;
        let (symbols, weights) = rows.into_iter().map(|row| (row.symbol, row.weight)).unzip();
        Ok(Self { guesses, guessed_titles, ..Self::new(symbols, weights, None)? })
    }

    /// Counts the symbols of a sample of any length. They come in ascending order, each named by
    /// its character, or as `\xNN` if it is a byte that is not one.
    pub fn from_sample(mut sample: impl Read, kind: Symbols) -> Result<Self> {
        let (mut counts, mut piece) = (Counts::default(), Vec::new());
        loop {
            let wanted = SAMPLE_PIECE_BYTES + 1 - piece.len();
            sample.by_ref().take(wanted as u64).read_to_end(&mut piece)?;
            if piece.is_empty() {
                break;
            }
            let end = kind.cut(&piece, SAMPLE_PIECE_BYTES);
            counts.add(&Counts::of(&piece[..end], kind));
            piece.drain(..end);
        }
        let (symbols, weights) =
            counts.iter().map(|(symbol, count)| (kind.show(symbol), Decimal::from(count))).unzip();
        Self::new(symbols, weights, Some(kind))
    }

    fn new(symbols: Vec<String>, weights: Vec<Decimal>, kind: Option<Symbols>) -> Result<Self> {
        if symbols.is_empty() {
            return Err(refusal(if kind.is_some() {
                "the sample is empty"
            } else {
                "the table is empty"
            }));
        }
        Ok(Self { symbols, weights, kind, guessed_titles: Vec::new(), guesses: Vec::new() })
    }

    /// What was guessed in reading the table. Show each to the user as a warning.
    ///
    /// ```
    /// let weights = ulcz::Weights::parse(b"1\tthe\t90\n2\tand\t30\n")?;
    /// assert_eq!(weights.iter().next(), Some(("the", 90.into())));
    /// assert!(weights.guesses()[0].to_string().starts_with("column 2 was taken as the symbols"));
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn guesses(&self) -> &[Guess] {
        &self.guesses
    }

    /// The lines, from 1, that were skipped as a title or header, but could also be rows whose
    /// weight is missing. [`Weights::guesses`] has a warning for each.
    pub fn guessed_titles(&self) -> &[u64] {
        &self.guessed_titles
    }

    /// Each symbol and its weight.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, Decimal)> {
        self.symbols.iter().map(String::as_str).zip(self.weights.iter().copied())
    }
}
