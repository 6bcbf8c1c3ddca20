//! From records to symbols and weights.

use std::borrow::Cow;

use super::{
    columns::Columns,
    layout::{Head, Layout},
    reading::{Reading, check_count, fault},
    record::{Cell, Record, take_sample},
    totals,
    weigh::{Written, weigh},
};
use crate::{Result, error::quoted};

/// What is known of a table besides its records.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub head: Head,
    /// What parts its cells, if that is one character.
    pub delimiter: Option<char>,
    pub columns: Option<&'a Columns>,
}

pub(super) fn read<'a>(
    mut records: impl Iterator<Item = Result<Record<'a>>>,
    Setting { head, delimiter, columns }: Setting,
) -> Result<Reading> {
    let (mut sample, mut reading) = (take_sample(&mut records)?, Reading::default());
    if let Some(rows) = across(&sample).filter(|_| columns.is_none()) {
        reading.guess(
            "the table was read across, with symbols above their weights; --columns reads it down",
        );
        return weigh(rows, delimiter, reading)?.checked();
    }
    let layout = Layout::find(&mut sample, head, columns, &mut reading)?;
    reading.is_plain_csv =
        delimiter.is_some() && layout.shape.column_count() == 2 && layout.symbol < layout.weight;
    if delimiter == Some(',') && columns.is_none() {
        refuse_cut_decimals(&sample[layout.preamble..], &layout)?;
    }

    let (mut rows, mut remarks) = (Vec::<Written>::new(), Vec::new());
    for record in sample.into_iter().skip(layout.preamble).map(Ok).chain(records) {
        let record = record?;
        let is_apart = rows.last().is_some_and(|last| record.line > last.line + 1);
        if head == Head::Unknown && !rows.is_empty() && is_remark(&record, &layout, is_apart) {
            remarks.push(record.line);
        } else {
            rows.push(row(record, &layout, delimiter)?);
            check_count(rows.len())?;
        }
    }
    if let [first, more @ ..] = &remarks[..] {
        let more =
            if more.is_empty() { String::new() } else { format!(", like {} more", more.len()) };
        reading.guess(format!("line {first} has no weight and was taken as a remark{more}"));
    }
    let unnamed: Vec<_> = (0..rows.len()).filter(|&at| rows[at].symbol.is_none()).collect();
    let mut reading = weigh(rows, delimiter, reading)?;
    if !layout.is_ours {
        totals::leave_out(&mut reading);
    }
    if let Some(row) = unnamed.first().and_then(|&at| reading.rows.get(at)) {
        return Err(fault(row.line, format!("the weight \"{}\" has no symbol", row.weight)));
    }
    reading.checked()
}

/// The rows of a table that is one line of symbols above one of weights.
fn across<'a>(sample: &[Record<'a>]) -> Option<Vec<Written<'a>>> {
    let (symbols, weights) = match sample {
        [symbols, weights] => (symbols, weights),
        // R prints the variable's name above them.
        [name, symbols, weights] if name.cells.len() == 1 => (symbols, weights),
        _ => return None,
    };
    let has_label = weights.cells.first()?.column == 0 && symbols.get(0).is_none();
    let cells = &weights.cells[usize::from(has_label)..];
    let is_across = cells.len() > 2
        && cells.iter().all(Cell::is_number)
        && cells.iter().map(|it| it.column).eq(symbols.cells.iter().map(|it| it.column))
        && 2 * symbols.cells.iter().filter(|cell| cell.is_number()).count() < cells.len()
        && symbols.titled(&["symbol"]).is_none();
    let row = |(symbol, weight): (&Cell, &Cell<'a>)| Written {
        line: weights.line,
        symbol: Some(symbol.text.to_string()),
        weight: weight.text.clone(),
    };
    is_across.then(|| symbols.cells.iter().zip(cells).map(row).collect())
}

/// `a,0,25` has a decimal comma, not a column of zeros.
fn refuse_cut_decimals(rows: &[Record], layout: &Layout) -> Result<()> {
    let is_cut = |row: &Record| {
        row.text(layout.weight) == "0" && row.get(layout.weight + 1).is_some_and(Cell::is_number)
    };
    match rows.first() {
        Some(first) if layout.titled_width.is_none() && rows.iter().all(is_cut) => {
            Err(extra_cell(first.line, first.text(layout.weight + 1)))
        }
        _ => Ok(()),
    }
}

fn extra_cell(line: u64, text: &str) -> crate::Error {
    let advice = "quote a symbol or number that holds the delimiter";
    fault(line, format!("an extra cell, {}; {advice}", quoted(text)))
}

/// A comment, or a footer such as `(8 rows)` or `Source: ...`. One that stands apart from the rows,
/// under a rule or a blank line, may be any sentence.
fn is_remark(record: &Record, layout: &Layout, is_apart: bool) -> bool {
    let Some(first) = record.filled().next().map(|cell| cell.text.trim()) else { return false };
    let is_marked = || first.starts_with(['#', '(', '[', '*']) || first.contains(": ");
    let has_weight = || record.get(layout.weight).is_some_and(Cell::is_number);
    let counts_rows = || {
        let last = record.filled().last().map_or("", |cell| cell.text.trim());
        first.starts_with('(') && last.ends_with(')')
    };
    let is_sentence = || {
        let words = record.filled().flat_map(|cell| cell.text.split_whitespace());
        words.count() > 2 && (record.length == 1 || first.starts_with(|c: char| c.is_numeric()))
    };
    (first.contains(' ') && is_marked() || counts_rows() || is_apart && is_sentence())
        && !has_weight()
        && !record.could_be_data()
}

fn row<'a>(
    mut record: Record<'a>,
    layout: &Layout,
    delimiter: Option<char>,
) -> Result<Written<'a>> {
    let line = record.line;
    if let Some(delimiter) = delimiter {
        mend_bare_delimiter(&mut record, layout, delimiter);
    }
    // A number where other rows have none is likely a piece of this row's weight.
    let is_stray = |cell: &&Cell| {
        let is_expected = match layout.titled_width {
            Some(width) => cell.column < width,
            None => layout.shape.is_full(cell.column) || cell.column < layout.weight,
        };
        !is_expected && ![layout.symbol, layout.weight].contains(&cell.column) && cell.is_number()
    };
    if let Some(cell) = record.cells.iter().find(is_stray) {
        return Err(extra_cell(line, &cell.text));
    }
    let mut take = |column| {
        let at = record.cells.iter().position(|cell| cell.column == column)?;
        Some(record.cells.swap_remove(at).text)
    };
    let (symbol, weight) = (take(layout.symbol), take(layout.weight).unwrap_or_default());
    if weight.trim().is_empty() {
        let named = symbol.or(record.cells.pop().map(|cell| cell.text)).unwrap_or_default();
        return Err(fault(
            line,
            format!("{} has no weight; a row is symbol,weight", quoted(&named)),
        ));
    }
    let symbol = if layout.is_ours {
        let cell = symbol.unwrap_or_default();
        Some(cell.strip_prefix('\'').unwrap_or(&cell).into())
    } else {
        symbol.map(Cow::into_owned)
    };
    Ok(Written { line, symbol, weight })
}

/// A script that counts characters prints `,,5` for the comma.
fn mend_bare_delimiter(record: &mut Record, layout: &Layout, delimiter: char) {
    let Layout { symbol, weight, .. } = *layout;
    let is_last = symbol > weight && record.length == symbol + 2;
    let is_before = symbol < weight && record.get(weight + 1).is_some_and(Cell::is_number);
    if (is_last || is_before) && record.get(symbol).is_none() && record.get(symbol + 1).is_none() {
        let at = record.cells.partition_point(|cell| cell.column < symbol);
        record.cells[at..].iter_mut().for_each(|cell| cell.column -= 1);
        let text = delimiter.to_string().into();
        record.cells.insert(at, Cell { column: symbol, text, is_text: true });
    }
}
