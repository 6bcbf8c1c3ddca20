//! The two columns that a user names.

use std::str::FromStr;

use super::{delimited::Records, reading::refusal, record::Record, shape::Choice};
use crate::{Error, Result, error::quoted};

const TITLES_SHOWN: usize = 12;

/// Which two columns of a table hold the symbols and the weights.
///
/// Each is a title in the header, a key of JSON records, or a number from 1. A number is a title
/// only if it cannot be a position.
///
/// ```
/// use ulcz::Weights;
///
/// let table = b"Letter;Dutch;Polish\ne;18,9%;7,9%\nn;10,0%;5,5%\n";
/// let polish = Weights::parse_columns(table, &"Letter,Polish".parse()?)?;
/// assert_eq!(polish.iter().next(), Some(("e", "0.079".parse()?)));
/// assert!(polish.guesses().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Columns {
    symbol: String,
    weight: String,
}

impl Columns {
    /// The columns of these titles or numbers.
    pub fn new(symbol: impl Into<String>, weight: impl Into<String>) -> Self {
        Self { symbol: symbol.into(), weight: weight.into() }
    }

    pub(super) fn names(&self) -> [&str; 2] {
        [&self.symbol, &self.weight]
    }

    /// Where they are, and the record that has their titles if they were named by title.
    pub(super) fn find(&self, sample: &[Record]) -> Result<(Choice, Option<usize>)> {
        let width = sample.iter().map(Record::width).max().unwrap_or(0);
        let position = |name: &str| name.parse().ok().filter(|at| (1..=width).contains(at));
        let [symbol, weight] = self.names().map(|name| position(name).map(|at: usize| at - 1));
        let choice = |header: Option<&Record>| {
            let titled = |name: &str| {
                let exact = header?.cells.iter().find(|cell| cell.text == name);
                exact.map(|cell| cell.column).or(header?.titled(&[name]))
            };
            let symbol = symbol.or_else(|| titled(&self.symbol))?;
            let weight = weight.filter(|&it| it != symbol).or_else(|| titled(&self.weight))?;
            (symbol != weight).then_some(Choice { symbol, weight, is_clear: true })
        };
        // A header comes no later than the first row that could be data.
        let heads = sample.iter().position(Record::could_be_data).map_or(sample.len(), |at| at + 1);
        let mut headers = [None].into_iter().chain((0..heads).map(Some));
        let found = headers.find_map(|at| Some((choice(at.map(|at| &sample[at]))?, at)));
        found.ok_or_else(|| self.not_found(&sample[..heads], width))
    }

    fn not_found(&self, heads: &[Record], width: usize) -> Error {
        let widest = heads.iter().rev().max_by_key(|record| record.filled().count());
        let titles = widest.into_iter().flat_map(Record::filled).take(TITLES_SHOWN);
        refusal(format!(
            "{} and {} are not two of its columns; it has {width}, which start {}",
            quoted(&self.symbol),
            quoted(&self.weight),
            titles.map(|cell| quoted(&cell.text)).collect::<Vec<_>>().join(", ")
        ))
    }
}

/// Reads `SYMBOL,WEIGHT`. A title that holds a comma goes in double quotes.
impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let records: Vec<_> = Records::new(text, ',').collect::<Result<_>>()?;
        match records.first().map(|record| &record.cells[..]) {
            Some([symbol, weight]) if records.len() == 1 && symbol.text != weight.text => {
                Ok(Self::new(&*symbol.text, &*weight.text))
            }
            _ => Err(Error::options(
                "expected two different columns, by title or by number from 1: word,count or 2,3"
                    .into(),
            )),
        }
    }
}
