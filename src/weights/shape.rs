//! What each column of a table holds, and so which are the symbols and the weights.

use std::collections::{BTreeMap, HashSet};

use super::{
    numbers::count_up,
    record::{Cell, Record, WEIGHT_TITLES},
};

#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    /// Most of its cells are numbers. The others can then be reported as errors in their lines.
    pub is_numeric: bool,
    pub is_all_numbers: bool,
    is_whole: bool,
    /// It counts the rows, from 0 or 1.
    pub is_rank: bool,
    is_distinct: bool,
    /// No row leaves it empty.
    pub is_full: bool,
}

impl Column {
    fn new(cells: &[&Cell], rows: usize) -> Self {
        let numbers = cells.iter().filter(|cell| cell.is_number()).count();
        let wholes = || cells.iter().map(|it| it.text.trim().trim_end_matches('.').parse().ok());
        let mut seen = HashSet::new();
        Self {
            is_numeric: 2 * numbers > cells.len(),
            is_all_numbers: numbers == cells.len(),
            is_whole: wholes().all(|number| number.is_some()),
            is_rank: rows > 1 && count_up(wholes()),
            is_distinct: cells.iter().all(|cell| seen.insert(&cell.text)),
            is_full: cells.len() == rows,
        }
    }
}

/// The columns that are in use, by position.
pub(super) struct Shape(BTreeMap<usize, Column>);

/// The positions of the two columns to read.
pub(super) struct Choice {
    pub symbol: usize,
    pub weight: usize,
    /// Whether no other choice would make as much sense.
    pub is_clear: bool,
}

impl Shape {
    pub fn of(records: &[Record]) -> Self {
        let rows: Vec<_> = records.iter().filter(|record| record.could_be_data()).collect();
        let mut columns = BTreeMap::<_, Vec<_>>::new();
        for cell in rows.iter().flat_map(|row| &row.cells) {
            columns.entry(cell.column).or_default().push(cell);
        }
        // Padding and stray cells are no column. But a table's only symbol may be a space.
        let is_column = |cells: &Vec<&Cell>| {
            2 * cells.len() > rows.len() && cells.iter().any(|cell| !cell.text.trim().is_empty())
        };
        if columns.values().filter(|cells| is_column(cells)).count() >= 2 {
            columns.retain(|_, cells| is_column(cells));
        }
        Self(columns.iter().map(|(&at, cells)| (at, Column::new(cells, rows.len()))).collect())
    }

    pub fn column_count(&self) -> usize {
        self.0.len()
    }

    pub fn column(&self, at: usize) -> Column {
        self.0.get(&at).copied().unwrap_or_default()
    }

    /// The symbols are the first column of distinct texts, and the weights the first column of
    /// numbers that is no rank. Titles only choose among columns that fit.
    pub fn choose(&self, header: Option<&Record>) -> Choice {
        let titled = |titles: &[&str]| header?.titled(titles);
        let titled_weight = titled(&["weight"]).or(titled(&WEIGHT_TITLES));
        if let (Some(symbol), Some(weight)) = (titled(&["symbol"]), titled_weight) {
            return Choice { symbol, weight, is_clear: true };
        }
        let (is_numeric, is_rank) = (|at| self.column(at).is_numeric, |at| self.column(at).is_rank);
        let titled_weight = titled_weight.filter(|&at| is_numeric(at) || self.0.is_empty());
        let candidates = self.candidates(header, titled_weight);
        let all = || candidates.iter().copied();
        let texts = || all().filter(|&at| !is_numeric(at));

        let symbol = titled(&["symbol"])
            .or(texts().min_by_key(|&at| (!self.0[&at].is_full, !self.0[&at].is_distinct)))
            .or(all().rfind(|&at| Some(at) < titled_weight))
            .or(all().find(|&at| Some(at) != titled_weight))
            .unwrap_or(usize::from(titled_weight == Some(0)));
        let numbers = || all().filter(|&at| is_numeric(at) && at != symbol);
        let likeliest = numbers().min_by_key(|&at| (is_rank(at), at < symbol));
        let weight = titled_weight.or(likeliest).unwrap_or(symbol + 1);

        let is_clear = if candidates.len() > 2 {
            let is_only = numbers().all(|at| at == weight || is_rank(at) && at < symbol);
            let full_texts = texts().filter(|&at| self.0[&at].is_full).count();
            header.is_some() && full_texts == 1 && (titled_weight.is_some() || is_only)
        } else {
            // Of two columns of numbers, the first is the symbols, unless it looks like weights.
            let is_swapped = weight < symbol || is_rank(weight) && !is_rank(symbol);
            let are_rivals = titled_weight.is_none()
                && !is_rank(symbol)
                && (header.is_some() || !self.column(symbol).is_whole);
            !(is_numeric(symbol) && (is_swapped || are_rivals))
        };
        // An index of names may be the symbols, even beside a column that has a title.
        let skips_names = self.column(0).is_full && !is_numeric(0) && !candidates.contains(&0);
        Choice { symbol, weight, is_clear: is_clear && !skips_names }
    }

    /// The columns that the header gives a title, which leaves out a data frame's index. But if
    /// only that index can hold the symbols, all columns.
    fn candidates(&self, header: Option<&Record>, titled_weight: Option<usize>) -> Vec<usize> {
        let (all, is_numeric) = (|| self.0.keys().copied(), |at| self.column(at).is_numeric);
        let has_title = |at: &usize| header.is_some_and(|it| !it.text(*at).trim().is_empty());
        let titled: Vec<_> = all().filter(has_title).collect();
        let has_symbols = match titled[..] {
            [] | [_] => false,
            [first, second] if Some(second) == titled_weight && self.0[&first].is_whole => true,
            [first, ..] => {
                let is_index_numeric = all().take_while(|&at| at < first).all(is_numeric);
                is_index_numeric || titled.iter().any(|&at| !is_numeric(at))
            }
        };
        if has_symbols { titled } else { all().collect() }
    }
}
