//! From records to symbols and weights.

use super::{
    columns::Columns,
    layout::TableLayout,
    numbers::count_numbers,
    reading::{Reading, Row, UnparsedRow, check_rows, fault},
    record::{Cell, Record, take_sample},
    weigh::weigh,
};
use crate::{Error, Result, error::quoted};

/// If not `has_header`, the first record may still turn out to be one.
pub(super) fn read<'a>(
    mut records: impl Iterator<Item = Result<Record<'a>>>,
    has_header: bool,
    delimiter: Option<char>,
    columns: Option<&Columns>,
) -> Result<Reading> {
    let mut sample = take_sample(&mut records)?;
    let mut reading = Reading { delimiter, ..Reading::default() };
    if let Some(rows) = across(&sample).filter(|_| columns.is_none()) {
        reading.guess("the table was read across; to read it down, use --columns");
        return weigh(rows, reading);
    }
    let layout = TableLayout::find(&mut sample, has_header, columns, &mut reading)?;
    // `a,0,25` has a decimal comma, not a column of zeros.
    let is_cut = |row: &Record| row.text(layout.weight) == "0" && row.has_number(layout.weight + 1);
    let data = &sample[layout.preamble..];
    if let Some(first) = data.first().filter(|_| delimiter == Some(',') && columns.is_none())
        && layout.titled_width.is_none()
        && data.iter().all(is_cut)
    {
        return Err(extra_cell(first.line, first.text(layout.weight + 1)));
    }
    // Without a header, nothing shows that numbers in text, or those of a lone row, are meant so.
    let (is_lone, has_no_header) = (data.len() == 1, layout.titled_width.is_none());
    let is_unused = |it: &Cell| it.column != layout.weight && (is_lone || !it.is_number());
    let (mut rows, mut remarks, mut unnamed) = (Vec::<Row<_>>::new(), Vec::new(), Vec::new());
    for (at, record) in sample.into_iter().map(Ok).chain(records).enumerate() {
        let mut record = record?;
        let is_apart = rows.last().is_some_and(|last| record.line > last.line + 1);
        let is_remark = !has_header
            && !rows.is_empty()
            && !record.has_number(layout.weight)
            && is_remark(&record, is_apart);
        let is_row = at >= layout.preamble && !is_remark;
        let cells = record.cells.iter().filter(|it| !it.is_text && (!is_row || is_unused(it)));
        if is_remark || has_no_header {
            reading.unused_numbers += cells.map(|it| count_numbers(&it.text)).sum::<usize>();
        }
        remarks.extend(is_remark.then_some(record.line));
        if is_row {
            delimiter.inspect(|&it| restore_delimiter(&mut record, &layout, it));
            rows.push(row(&record, &layout)?);
            unnamed.extend(record.get(layout.symbol).is_none().then_some(record.line));
            check_rows(rows.len())?;
        }
    }
    if let [first, more @ ..] = &remarks[..] {
        let more = if more.is_empty() { "" } else { ", like others after it" };
        reading.guess(format!("line {first} has no weight and was skipped as a remark{more}"));
    }
    // Only a total may have no symbol.
    let reading = weigh(rows, Reading { is_exact: layout.is_ours, ..reading })?;
    let is_unnamed = |it: &&Row| it.symbol.is_empty() && unnamed.contains(&it.line);
    match reading.rows.iter().find(is_unnamed).filter(|_| !layout.is_ours) {
        Some(row) => Err(fault(row.line, format!("the weight \"{}\" has no symbol", row.weight))),
        None => Ok(reading),
    }
}

/// The rows of a table that is one line of symbols above one line of weights.
fn across<'a>(sample: &[Record<'a>]) -> Option<Vec<UnparsedRow<'a>>> {
    let (symbols, weights) = match sample {
        [symbols, weights] => (symbols, weights),
        // R prints the variable's name above them.
        [name, symbols, weights] if name.cells.len() == 1 => (symbols, weights),
        _ => return None,
    };
    let has_label = weights.cells.first()?.column == 0 && symbols.get(0).is_none();
    let cells = &weights.cells[usize::from(has_label)..];
    let is_across = (cells.len() > 2 || cells.len() == 2 && !symbols.is_known_header())
        && cells.iter().all(Cell::is_number)
        && cells.iter().map(|it| it.column).eq(symbols.cells.iter().map(|it| it.column))
        && 2 * symbols.cells.iter().filter(|cell| cell.is_number()).count() < cells.len()
        && symbols.titled(&["symbol"]).is_none();
    let row = |(symbol, weight): (&Cell<'a>, &Cell<'a>)| Row {
        line: weights.line,
        symbol: symbol.text.to_string(),
        weight: weight.text.clone(),
    };
    is_across.then(|| symbols.cells.iter().zip(cells).map(row).collect())
}

/// A note or footer with no weight, such as `(8 rows)` or `Source: ...`. If it `is_apart` from the
/// rows, under a rule or a blank line, it may be any sentence.
fn is_remark(record: &Record, is_apart: bool) -> bool {
    let words: Vec<_> = record.filled().flat_map(|cell| cell.text.split_whitespace()).collect();
    let first = record.filled().next().map_or("", |cell| cell.text.trim());
    let is_marked =
        first.starts_with(['#', '(', '[', '*']) && first.contains(' ') || first.contains(": ");
    let is_in_brackets = first.starts_with('(') && words.last().is_some_and(|it| it.ends_with(')'));
    let is_sentence =
        words.len() > 2 && (record.length == 1 || first.starts_with(char::is_numeric));
    (is_marked || is_in_brackets || is_apart && is_sentence) && !record.could_be_data()
}

/// A script that counts characters prints `,,5` for the comma: two empty cells in place of one.
fn restore_delimiter(
    record: &mut Record,
    &TableLayout { symbol, weight, .. }: &TableLayout,
    delimiter: char,
) {
    let is_longer =
        if symbol < weight { record.has_number(weight + 1) } else { record.length == symbol + 2 };
    let halves = [symbol, symbol + 1];
    if is_longer && halves.iter().all(|&at| record.text(at).trim().is_empty()) {
        record.cells.retain(|cell| !halves.contains(&cell.column));
        let at = record.cells.partition_point(|cell| cell.column < symbol);
        record.cells[at..].iter_mut().for_each(|cell| cell.column -= 1);
        let text = delimiter.to_string().into();
        record.cells.insert(at, Cell { column: symbol, text, is_text: true });
    }
}

fn row<'a>(record: &Record<'a>, layout: &TableLayout) -> Result<UnparsedRow<'a>> {
    let (line, &TableLayout { symbol, weight, .. }) = (record.line, layout);
    // A number where other rows have none is likely a piece of this row's weight.
    let is_stray = |cell: &&Cell| {
        let is_expected = match layout.titled_width {
            Some(width) => cell.column < width,
            None => layout.shape.column(cell.column).is_full || cell.column < weight,
        };
        !is_expected && ![symbol, weight].contains(&cell.column) && cell.is_number()
    };
    if let Some(cell) = record.cells.iter().find(is_stray) {
        return Err(extra_cell(line, &cell.text));
    }
    let Some(written) = record.get(weight).filter(|cell| !cell.text.trim().is_empty()) else {
        let name = quoted(record.get(symbol).or(record.cells.last()).map_or("", |it| &it.text));
        return Err(fault(line, format!("{name} has no weight; give it one, or remove the line")));
    };
    let symbol = record.text(symbol);
    let symbol = symbol.strip_prefix('\'').filter(|_| layout.is_ours).unwrap_or(symbol).into();
    Ok(Row { line, symbol, weight: written.text.clone() })
}

fn extra_cell(line: u64, text: &str) -> Error {
    let advice = "put quotes around a symbol or number that contains the delimiter";
    fault(line, format!("an extra cell, {}; {advice}", quoted(text)))
}
