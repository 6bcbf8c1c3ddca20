//! Weights as CSV or TSV, however a spreadsheet saved them.

use super::{
    Row, fault,
    numbers::{self, is_any_number},
    parse_weight,
};
use crate::{
    Result,
    code::MAX_WORDS,
    encoding::line_ending,
    error::{at_most, one_line, quoted},
};

/// On a tie the first wins: `a;0,5` also splits at its comma, but is not meant to.
const DELIMITERS: [u8; 4] = *b"\t;|,";
const RECORDS_TO_GUESS_FROM: usize = 200;
const MAX_COLUMNS: usize = 1 << 14;
const WEIGHT_TITLES: [&str; 7] =
    ["weight", "count", "frequency", "freq", "probability", "prob", "p"];
const TOTAL_TITLES: [&str; 12] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "gesamt",
    "summe",
    "totale",
    "totaal",
    "suma",
    "итого",
    "合計",
    "合计",
];

/// A row that is not blank.
struct Record {
    line: u64,
    cells: Vec<String>,
}

impl Record {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The columns that have something in them.
    fn filled(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.cells.len()).filter(|&column| !self.cells[column].is_empty())
    }

    fn has_weight(&self) -> bool {
        self.cells.iter().skip(1).any(|cell| is_any_number(cell.trim()))
    }

    fn titled(&self, titles: &[&str]) -> Option<usize> {
        let is_titled = |cell: &String| titles.iter().any(|title| cell.eq_ignore_ascii_case(title));
        self.cells.iter().position(is_titled)
    }

    fn is_known_header(&self) -> bool {
        self.titled(&WEIGHT_TITLES).is_some_and(|at| at > 0 || self.titled(&["symbol"]).is_some())
    }

    /// A first row with a mistyped weight must not pass for a header, and vanish.
    fn could_be_header(&self) -> bool {
        let is_title = |column| {
            let cell = self.cell(column).to_lowercase();
            cell.chars().count() > 2
                && cell.starts_with(char::is_alphabetic)
                && !cell.contains(char::is_numeric)
                && !["n/a", "null", "none", "unknown"].contains(&cell.as_str())
        };
        self.filled().take(2).filter(|&column| is_title(column)).count() == 2
    }
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Result<Record>> {
    let mut reader = ::csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let ending = line_ending(text);
    let (mut record, mut start, mut lines_before) = (::csv::StringRecord::new(), 0, 0);
    let mut next = move || loop {
        if !reader.read_record(&mut record).map_err(|why| fault(lines_before + 1, one_line(why)))? {
            return Ok(None);
        }
        let end = reader.position().byte() as usize;
        let raw = text.get(std::mem::replace(&mut start, end)..end).unwrap_or_default();
        let skipped = &raw[..raw.len() - raw.trim_start_matches(['\r', '\n']).len()];
        let line = lines_before + 1 + skipped.matches(ending).count() as u64;
        lines_before += raw.matches(ending).count() as u64;
        at_most("columns in a table", record.len() as u64, MAX_COLUMNS)?;
        if record.iter().any(|cell| !cell.trim().is_empty()) {
            return Ok(Some(Record {
                line,
                cells: record.iter().map(|cell| tidy(cell, raw)).collect(),
            }));
        }
    };
    std::iter::from_fn(move || next().transpose())
}

/// Trims the space around a cell, unless it was quoted or is itself the symbol.
fn tidy(cell: &str, raw: &str) -> String {
    let trimmed = cell.trim();
    if trimmed.len() == cell.len()
        || trimmed.is_empty()
        || raw.contains(&format!("\"{}\"", cell.replace('"', "\"\"")))
    {
        return cell.into();
    }
    // A quote that follows a space does not open a quoted cell, but was meant to.
    trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(trimmed).into()
}

/// The delimiter that gives the most rows a weight, or failing that a second cell.
fn guess_delimiter(text: &str) -> u8 {
    let score = |&delimiter: &u8| {
        let sample: Vec<_> =
            records(text, delimiter).take(RECORDS_TO_GUESS_FROM).flatten().collect();
        let is_split = |record: &&Record| record.cells.len() > 1;
        let has_number =
            |record: &&Record| record.cells.iter().any(|cell| is_any_number(cell.trim()));
        (
            sample.iter().filter(is_split).filter(has_number).count(),
            sample.iter().filter(is_split).count(),
        )
    };
    DELIMITERS.into_iter().rev().max_by_key(score).unwrap_or(b',')
}

/// Where things are in the table.
struct Layout {
    /// How many records come before the data.
    preamble: usize,
    /// The lines among them that could also be rows whose weight is missing.
    guessed_titles: Vec<u64>,
    symbol: usize,
    weight: usize,
    /// Other columns that the header names, and so may be passed over.
    others: Vec<usize>,
    /// Whether `ulcz code` wrote it, with an apostrophe before what could be a formula.
    is_ours: bool,
}

impl Layout {
    fn find(records: &[Record]) -> Result<Self> {
        let data = records.iter().position(Record::has_weight).unwrap_or(records.len());
        let first = |is_header: fn(&Record) -> bool| records[..data].iter().position(is_header);
        match first(Record::is_known_header).or_else(|| first(Record::could_be_header)) {
            Some(at) => Self::from_header(records, at),
            None => Ok(Self::without_header(records, data)),
        }
    }

    /// `data` is the first record that has a weight.
    fn without_header(records: &[Record], data: usize) -> Self {
        // With no header to follow it, only a phrase can be told from a symbol without a weight.
        let is_title = |record: &&Record| {
            let first = record.cell(record.filled().next().unwrap_or(0));
            record.filled().count() == 1
                && (first.trim().contains(' ') || first.starts_with("sep="))
        };
        let above_data = if data < records.len() { &records[..data] } else { &[] };
        let preamble = above_data.iter().take_while(is_title).count();
        let symbol = records[preamble..]
            .iter()
            .filter_map(|record| record.filled().next())
            .min()
            .unwrap_or(0);
        let guessed =
            records[..preamble].iter().filter(|record| !record.cell(0).starts_with("sep="));
        let guessed_titles = guessed.map(|record| record.line).collect();
        Self {
            preamble,
            guessed_titles,
            symbol,
            weight: symbol + 1,
            others: vec![],
            is_ours: false,
        }
    }

    fn from_header(records: &[Record], at: usize) -> Result<Self> {
        let header = &records[at];
        let weight = header.titled(&["weight"]).or(header.titled(&WEIGHT_TITLES));
        if header.filled().count() > 2 && (weight.is_none() || header.titled(&["symbol"]).is_none())
        {
            return Err(fault(
                header.line,
                "there are more than two columns; name the two to use symbol and weight",
            ));
        }
        let symbol = header
            .titled(&["symbol"])
            .or(header.filled().find(|&column| Some(column) != weight))
            .unwrap_or(0);
        let weight = weight.unwrap_or(symbol + 1);
        // An index column, as data frames write, has no title.
        let others = header.filled().chain(0..symbol.min(weight)).collect();
        let is_ours = header.cells == ["symbol", "weight", "letters", "word", "cost"];
        let guessed_titles = if header.is_known_header() {
            vec![]
        } else {
            records[..=at].iter().map(|record| record.line).collect()
        };
        Ok(Self { preamble: at + 1, guessed_titles, symbol, weight, others, is_ours })
    }

    fn row(&self, record: &Record, mark: numbers::Mark) -> Result<Row> {
        let (line, symbol, written) =
            (record.line, record.cell(self.symbol), record.cell(self.weight).trim());
        let is_stray = |&column: &usize| {
            ![self.symbol, self.weight].contains(&column)
                && !self.others.contains(&column)
                && !record.cell(column).trim().is_empty()
        };
        if let Some(column) = record.filled().find(is_stray) {
            let cause = format!(
                "an extra cell, {}; quote a symbol or number that holds the delimiter",
                quoted(record.cell(column))
            );
            return Err(fault(line, cause));
        }
        if written.is_empty() && symbol.contains('\n') {
            return Err(fault(line, "a quote is never closed; the symbol \" is written \"\"\"\""));
        }
        if written.is_empty() {
            return Err(fault(
                line,
                format!("{} has no weight; a row is symbol,weight", quoted(symbol)),
            ));
        }
        if symbol.is_empty() {
            return Err(fault(line, format!("the weight {} has no symbol", quoted(written))));
        }
        let weight = parse_weight(line, symbol, written, &numbers::plain(written, mark))?;
        let symbol = symbol.strip_prefix('\'').filter(|_| self.is_ours).unwrap_or(symbol);
        Ok(Row { line, symbol: symbol.into(), weight })
    }
}

/// The rows, and the lines that were only guessed to be titles.
pub(super) fn parse(text: &str) -> Result<(Vec<Row>, Vec<u64>)> {
    let delimiter = guess_delimiter(text);
    let records = records(text, delimiter).take(2 * MAX_WORDS).collect::<Result<Vec<_>>>()?;
    let layout = Layout::find(&records)?;
    let data = &records[layout.preamble..];
    let weights = data.iter().map(|record| record.cell(layout.weight).trim());
    // Semicolons go with decimal commas. With tabs, 1.270 beside 905 may well be a count too.
    let is_count = |weight: &str| weight.parse::<u64>().is_ok_and(|count| count >= 10);
    let distrust_points = delimiter == b';' || delimiter != b',' && weights.clone().any(is_count);
    let mark = numbers::find_mark(weights, distrust_points).map_err(|at| {
        let written = quoted(data[at].cell(layout.weight));
        fault(data[at].line, format!("{written} is ambiguous: a decimal, or thousands? Leave out grouping marks, or add a 0 to the decimals"))
    })?;
    let rows = data.iter().map(|record| layout.row(record, mark)).collect::<Result<Vec<_>>>()?;
    refuse_total(&rows)?;
    Ok((rows, layout.guessed_titles))
}

/// A spreadsheet's last row of totals would silently take half the code.
fn refuse_total(rows: &[Row]) -> Result<()> {
    let [others @ .., last] = rows else { return Ok(()) };
    if others.len() > 1
        && TOTAL_TITLES.contains(&last.symbol.to_lowercase().trim_end_matches([':', ' ']))
    {
        // The rows may be rounded percentages.
        let sum: f64 = others.iter().map(|row| row.weight.to_f64()).sum();
        if (last.weight.to_f64() - sum).abs() < 0.02 * sum {
            let cause = format!(
                "{} is the sum of the rows above; remove it, or move it up if it is a symbol",
                quoted(&last.symbol)
            );
            return Err(fault(last.line, cause));
        }
    }
    Ok(())
}
