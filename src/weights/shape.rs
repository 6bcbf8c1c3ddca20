//! What each column of a table holds, and so which are the symbols and the weights.

use std::collections::{BTreeMap, HashSet};

use super::{
    numbers::count_up,
    record::{Cell, Record},
};

/// Titles never decide against the data. They choose among columns that could all be weights.
const WEIGHT_TITLES: [&str; 7] =
    ["weight", "count", "frequency", "freq", "probability", "prob", "p"];

struct Column {
    /// Most of it is numbers, so that the rest can be refused by line.
    is_numeric: bool,
    is_all_numbers: bool,
    is_whole: bool,
    is_rank: bool,
    is_distinct: bool,
    /// No row leaves it empty.
    is_full: bool,
}

impl Column {
    fn new(cells: &[&Cell], rows: usize) -> Self {
        let numbers = cells.iter().filter(|cell| cell.is_number()).count();
        let wholes =
            || cells.iter().map(|cell| cell.text.trim().trim_end_matches('.').parse().ok());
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

/// The columns that are in use.
pub(super) struct Shape(BTreeMap<usize, Column>);

pub(super) struct Choice {
    pub symbol: usize,
    pub weight: usize,
    /// Whether no other choice would make as much sense.
    pub is_clear: bool,
}

/// Whether a header has the titles that the manual names, and so is certainly one.
pub(super) fn is_known_header(record: &Record) -> bool {
    record.titled(&WEIGHT_TITLES).is_some_and(|at| at > 0 || record.titled(&["symbol"]).is_some())
}

impl Shape {
    pub fn of(records: &[Record]) -> Self {
        let rows: Vec<_> = records.iter().filter(|record| record.could_be_data()).collect();
        let mut columns = BTreeMap::<_, Vec<_>>::new();
        for cell in rows.iter().flat_map(|row| &row.cells) {
            columns.entry(cell.column).or_default().push(cell);
        }
        // Padding and stray cells are no column, but a lone symbol may be a space.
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

    pub fn is_numeric(&self, column: usize) -> bool {
        self.0.get(&column).is_some_and(|it| it.is_numeric)
    }

    pub fn is_all_numbers(&self, column: usize) -> bool {
        self.0.get(&column).is_some_and(|it| it.is_all_numbers)
    }

    pub fn is_rank(&self, column: usize) -> bool {
        self.0.get(&column).is_some_and(|it| it.is_rank)
    }

    pub fn is_full(&self, column: usize) -> bool {
        self.0.get(&column).is_some_and(|it| it.is_full)
    }

    pub fn choose(&self, header: Option<&Record>) -> Choice {
        let titled = |titles: &[&str]| header?.titled(titles);
        let titled_weight = titled(&["weight"]).or(titled(&WEIGHT_TITLES));
        if let (Some(symbol), Some(weight)) = (titled(&["symbol"]), titled_weight) {
            return Choice { symbol, weight, is_clear: true };
        }
        let titled_weight = titled_weight.filter(|&at| self.is_numeric(at) || self.0.is_empty());
        let in_play = self.in_play(header, titled_weight);
        let (numeric, textual): (Vec<_>, Vec<_>) =
            in_play.iter().partition(|&&at| self.is_numeric(at));

        let symbol = titled(&["symbol"])
            .or(textual.iter().copied().min_by_key(|at| {
                let column = &self.0[at];
                (!column.is_full, !column.is_distinct)
            }))
            .or_else(|| in_play.iter().copied().rfind(|&at| Some(at) < titled_weight))
            .or_else(|| in_play.iter().copied().find(|&at| Some(at) != titled_weight))
            .unwrap_or(usize::from(titled_weight == Some(0)));
        let rivals: Vec<_> = numeric.into_iter().filter(|&at| at != symbol).collect();
        let likeliest = rivals.iter().min_by_key(|&&at| (self.0[&at].is_rank, at < symbol));
        let weight = titled_weight.or(likeliest.copied()).unwrap_or(symbol + 1);

        let is_rank = |at| self.is_rank(at);
        let is_clear = if in_play.len() <= 2 {
            // Of two columns of numbers the first is the symbol, unless something speaks against it.
            let looks_turned = weight < symbol || is_rank(weight) && !is_rank(symbol);
            !self.is_numeric(symbol) || !looks_turned
        } else {
            let is_only = rivals.iter().all(|&at| at == weight || is_rank(at) && at < symbol);
            let full_texts = textual.iter().filter(|&&at| self.is_full(at)).count();
            header.is_some() && full_texts == 1 && (titled_weight.is_some() || is_only)
        };
        Choice { symbol, weight, is_clear }
    }

    /// All columns but those that a header leaves untitled, such as a data frame's index; unless
    /// that index is the only place for symbols.
    fn in_play(&self, header: Option<&Record>, titled_weight: Option<usize>) -> Vec<usize> {
        let all = || self.0.keys().copied();
        let Some(header) = header else { return all().collect() };
        let titled: Vec<_> = all().filter(|&at| !header.text(at).trim().is_empty()).collect();
        let has_symbols = match titled[..] {
            [] | [_] => false,
            [first, second] if Some(second) == titled_weight && self.0[&first].is_whole => true,
            _ => {
                let is_numbered =
                    all().take_while(|&at| at < titled[0]).all(|at| self.is_numeric(at));
                is_numbered || titled.iter().any(|&at| !self.is_numeric(at))
            }
        };
        if has_symbols { titled } else { all().collect() }
    }
}
