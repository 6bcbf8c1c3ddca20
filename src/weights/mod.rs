//! Named symbols with weights: read from a table or counted in a sample.

mod csv;
mod json;
mod listing;
mod numbers;
mod uniq;

use std::{collections::HashMap, io::Read};

pub use listing::{Entry, Listing};

use crate::{
    Decimal, Error, Result, Symbols,
    code::MAX_WORDS,
    encoding,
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
    weights: Vec<Decimal>,
    /// What a sample was cut into.
    kind: Option<Symbols>,
    guessed_titles: Vec<u64>,
}

/// A symbol as some format's parser found it.
struct Row {
    line: u64,
    symbol: String,
    weight: Decimal,
}

fn fault(line: u64, cause: impl Into<String>) -> Error {
    Error::Weights { line: Some(line), cause: cause.into() }
}

/// Reads a weight; `written` is how the user wrote it, and `plain` the same without ornament.
fn parse_weight(line: u64, symbol: &str, written: &str, plain: &str) -> Result<Decimal> {
    Decimal::parse(plain).map_err(|why| {
        fault(line, format!("the weight {} of {} {why}", quoted(written), quoted(symbol)))
    })
}

impl Weights {
    /// The most bytes that [`Weights::parse`] accepts.
    pub const MAX_FILE_BYTES: usize = 256 << 20;

    /// Reads the contents of a file: CSV or TSV of symbol and weight, a JSON object, or the
    /// output of `uniq -c`. Weights are counts or probabilities.
    ///
    /// Files as spreadsheets save them are understood. Where one could mean two things, the error
    /// says so.
    pub fn parse(contents: &[u8]) -> Result<Self> {
        at_most("bytes in a table of weights", contents.len() as u64, Self::MAX_FILE_BYTES)?;
        let text = encoding::decode(contents).map_err(|why| fault(why.line, why.to_string()))?;
        let (rows, guessed_titles) = if json::is_likely(&text) {
            (json::parse(&text)?, Vec::new())
        } else if let Some((rows, is_padded)) = uniq::parse(&text) {
            // `1 a,5` is a row of either; it is CSV if every line is.
            let as_csv = (!is_padded).then(|| csv::parse(&text).ok()).flatten();
            as_csv.filter(|as_csv| as_csv.0.len() == rows.len()).unwrap_or((rows, Vec::new()))
        } else {
            csv::parse(&text)?
        };

        let mut lines =
            HashMap::with_capacity(at_most("symbols in a code", rows.len() as u64, MAX_WORDS)?);
        for Row { line, symbol, .. } in &rows {
            if let Some(first) = lines.insert(symbol, line) {
                let cause = format!("duplicate symbol {}, first on line {first}", quoted(symbol));
                return Err(fault(*line, cause));
            }
        }
        let (symbols, weights) = rows.into_iter().map(|row| (row.symbol, row.weight)).unzip();
        Self { symbols, weights, kind: None, guessed_titles }.unless_empty("the table is empty")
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
        Self { symbols, weights, kind: Some(kind), guessed_titles: Vec::new() }
            .unless_empty("the sample is empty")
    }

    fn unless_empty(self, cause: &str) -> Result<Self> {
        if self.symbols.is_empty() {
            Err(Error::Weights { line: None, cause: cause.into() })
        } else {
            Ok(self)
        }
    }

    /// The lines, from 1, that were passed over as a title or header, but could also be rows whose
    /// weight is missing. They are worth telling the user of.
    pub fn guessed_titles(&self) -> &[u64] {
        &self.guessed_titles
    }

    /// Each symbol and its weight.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, Decimal)> {
        self.symbols.iter().map(String::as_str).zip(self.weights.iter().copied())
    }
}
