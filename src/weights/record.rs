//! A row of cells, whatever format it came from.

use std::borrow::Cow;

use super::numbers::is_any_number;
use crate::{Result, error::at_most};

pub(super) const MAX_COLUMNS: usize = 1 << 14;
/// A table's shape is judged from its first records.
pub(super) const SAMPLE_RECORDS: usize = 256;
const SAMPLE_CELLS: usize = 1 << 18;
pub(super) const WEIGHT_TITLES: [&str; 7] =
    ["weight", "count", "frequency", "freq", "probability", "prob", "p"];

pub(super) struct Cell<'a> {
    pub column: usize,
    pub text: Cow<'a, str>,
    /// Whether its format says that it is text, even if it reads as a number.
    pub is_text: bool,
}

impl Cell<'_> {
    pub fn is_number(&self) -> bool {
        !self.is_text && is_any_number(self.text.trim())
    }
}

pub(super) struct Record<'a> {
    pub line: u64,
    /// By column. Empty cells are left out, so that a sparse row is as cheap as it is short.
    pub cells: Vec<Cell<'a>>,
    /// The number of its cells, the empty ones too.
    pub length: usize,
}

impl<'a> Record<'a> {
    pub fn new(line: u64, texts: impl IntoIterator<Item = Cow<'a, str>>) -> Result<Self> {
        let mut record = Self { line, cells: Vec::new(), length: 0 };
        for (column, text) in texts.into_iter().enumerate() {
            record.push(Cell { column, text, is_text: false })?;
        }
        Ok(record)
    }

    pub fn push(&mut self, cell: Cell<'a>) -> Result<()> {
        self.length = at_most("columns in a table", cell.column as u64 + 1, MAX_COLUMNS)?;
        if !cell.text.is_empty() || cell.is_text {
            self.cells.push(cell);
        }
        Ok(())
    }

    pub fn get(&self, column: usize) -> Option<&Cell<'a>> {
        self.cells.binary_search_by_key(&column, |cell| cell.column).ok().map(|at| &self.cells[at])
    }

    pub fn text(&self, column: usize) -> &str {
        self.get(column).map_or("", |cell| &cell.text)
    }

    /// The cells that hold more than space.
    pub fn filled(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().filter(|cell| !cell.text.trim().is_empty())
    }

    pub fn has_number(&self, column: usize) -> bool {
        self.get(column).is_some_and(Cell::is_number)
    }

    /// The number of columns up to the last that is filled.
    pub fn width(&self) -> usize {
        self.filled().last().map_or(0, |cell| cell.column + 1)
    }

    /// Whether it has a number and room for a symbol.
    pub fn could_be_data(&self) -> bool {
        let is_lone = self.cells.len() == 1 && self.cells[0].column == 0;
        !is_lone && self.cells.iter().any(Cell::is_number)
    }

    /// The first column with one of these titles, in upper or lower case.
    pub fn titled(&self, titles: &[&str]) -> Option<usize> {
        let titles: Vec<_> = titles.iter().map(|title| title.to_lowercase()).collect();
        let is_titled = |cell: &&Cell| titles.contains(&cell.text.trim().to_lowercase());
        self.cells.iter().find(is_titled).map(|cell| cell.column)
    }

    /// Whether it has the titles that the manual names, and so is certainly a header.
    pub fn is_known_header(&self) -> bool {
        self.titled(&WEIGHT_TITLES).is_some_and(|at| at > 0 || self.titled(&["symbol"]).is_some())
    }
}

/// Takes the records that a table's shape is judged from.
pub(super) fn take_sample<'a>(
    records: &mut impl Iterator<Item = Result<Record<'a>>>,
) -> Result<Vec<Record<'a>>> {
    let (mut sample, mut cells) = (Vec::new(), 0);
    while sample.len() < SAMPLE_RECORDS && cells < SAMPLE_CELLS {
        let Some(record) = records.next().transpose()? else { break };
        cells += record.cells.len();
        sample.push(record);
    }
    Ok(sample)
}
