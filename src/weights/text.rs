//! Finds out how a table in plain text is cut into cells, and reads it.

use super::{
    columns::Columns,
    delimited::Records,
    layout::Head,
    lines::{Cut, spaced_rows},
    numbers::is_any_number,
    reading::{Reading, Row},
    record::{Record, take_sample},
    table::{self, Setting},
};
use crate::{Result, error::quoted};

/// On a tie the first wins: `a;0,5` also splits at its comma, but is not meant to.
const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];
/// These are common inside symbols, so they count only where nothing else parts the cells.
const RARE_DELIMITERS: [char; 2] = [':', '='];

/// What other programs put around every symbol, and what that is called.
const TRIMMINGS: [(&str, &str, &str); 3] =
    [("'", "'", "single quotes"), ("- ", "", "dash"), ("* ", "", "star")];

pub(super) fn read(text: &str, columns: Option<&Columns>) -> Result<Reading> {
    let mut reading = read_rows(text, columns)?;
    let is_on_all = |(start, end, _): &(&str, &str, _)| {
        let has_it = |row: &Row| row.symbol.strip_prefix(start).is_some_and(|it| it.ends_with(end));
        reading.rows.len() > 1 && reading.rows.iter().all(has_it)
    };
    if let Some((.., name)) = TRIMMINGS.into_iter().find(is_on_all) {
        let first = quoted(&reading.rows[0].symbol);
        reading.guess(format!("each symbol was read with its {name}, so the first is {first}"));
    }
    Ok(reading)
}

fn read_rows(text: &str, columns: Option<&Columns>) -> Result<Reading> {
    let setting = Setting { head: Head::Unknown, delimiter: None, columns };
    if let Some(cut) = Cut::drawn(text) {
        return table::read(cut.records(text), setting);
    }
    let (delimiter, rows) = best_delimiter(text, &DELIMITERS);
    let spaced = spaced_row_count(text, delimiter);
    if spaced > rows {
        return read_spaced(text, setting);
    }
    let rare = (rows == 0).then(|| best_delimiter(text, &RARE_DELIMITERS));
    // Dictionaries for parting words have the count in the middle: `the 90 det`.
    if matches!(rare, Some((_, 0)))
        && has_numbers_inside(text)
        && let Ok(reading) = table::read(Cut::Spaces.records(text), setting)
    {
        return Ok(reading);
    }
    let delimiter = rare.filter(|&(_, rows)| rows > 0).map_or(delimiter, |(rare, _)| rare);
    let mut reading = read_delimited(text, delimiter, columns)?;
    let could_be_spaced = || {
        let ends_in_number =
            |symbol: &str| symbol.rsplit_once(' ').is_some_and(|it| is_any_number(it.1));
        reading.rows.iter().all(|row| ends_in_number(&row.symbol))
            && read_spaced(text, setting).is_ok()
    };
    if delimiter == ',' && spaced == rows && rows > 1 && columns.is_none() && could_be_spaced() {
        let first = quoted(&reading.rows[0].symbol);
        reading.guess(format!(
            "commas were taken to part the columns, so the first symbol is {first}; --columns 1,2 \
             confirms it, and if they are part of the weights, put a tab before each weight"
        ));
    }
    Ok(reading)
}

/// The delimiter that gives the most rows a number, or failing that a second cell; and how many
/// rows it gives one.
fn best_delimiter(text: &str, delimiters: &[char]) -> (char, usize) {
    let score = |&delimiter: &char| {
        let mut records = Records::new(text, delimiter);
        // A row that is too wide is refused when it is read.
        let Ok(sample) = take_sample(&mut records) else { return (usize::MAX, 0, delimiter) };
        let split = || sample.iter().filter(|record| record.length > 1);
        let has_number = |record: &&Record| record.cells.iter().any(|cell| cell.is_number());
        (split().filter(has_number).count(), split().count(), delimiter)
    };
    let best = delimiters.iter().rev().map(score).max_by_key(|&(rows, split, _)| (rows, split));
    best.map_or((',', 0), |(rows, _, delimiter)| (delimiter, rows))
}

/// How many of the first lines have a number that is set off by spaces alone.
fn spaced_row_count(text: &str, delimiter: char) -> usize {
    let paddings = [format!("{delimiter} "), format!(" {delimiter}")];
    let is_delimited = |line: &str| {
        let is_padded = paddings.iter().any(|padded| line.contains(padded));
        (is_padded || delimiter == '\t' && line.contains('\t'))
            && line.split(delimiter).any(|cell| is_any_number(cell.trim()))
    };
    // Lines inside a quoted cell are no rows.
    let records = take_sample(&mut Records::new(text, delimiter)).map_or(0, |sample| sample.len());
    spaced_rows(text).filter(|(line, _)| !is_delimited(line)).count().min(records)
}

/// Whether spaces cut the first lines into as many cells each, with a number among them.
fn has_numbers_inside(text: &str) -> bool {
    let sample = take_sample(&mut Cut::Spaces.records(text)).unwrap_or_default();
    let is_like = |pair: &[Record]| pair[1].could_be_data() && pair[0].length == pair[1].length;
    sample.len() > 1 && sample.windows(2).all(is_like)
}

fn read_delimited(text: &str, delimiter: char, columns: Option<&Columns>) -> Result<Reading> {
    let setting = Setting { head: Head::Unknown, delimiter: Some(delimiter), columns };
    let is_aligned = delimiter == '\t' && is_aligned_by_tabs(text);
    let attempt = |mut records: Records| {
        let closed_up =
            records.by_ref().map(|record| if is_aligned { record.map(close_up) } else { record });
        let reading = table::read(closed_up, setting);
        (reading, records.bare_quote)
    };
    let mut outcome = attempt(Records::new(text, delimiter));
    // Whatever wrote one bare quote into TSV quotes nothing.
    if delimiter == '\t' && text.contains('"') && matches!(outcome, (Err(_), _) | (_, Some(_))) {
        let unquoted = attempt(Records::new(text, delimiter).without_quoting());
        if unquoted.0.is_ok() {
            outcome = unquoted;
        }
    }
    let mut reading = outcome.0?;
    if let Some(line) = outcome.1 {
        reading.guess(format!(
            "line {line}: the quote was taken as part of the text, not to enclose it"
        ));
    }
    Ok(reading)
}

/// Whether rows are of two cells, with as many tabs between them as it takes to line them up.
fn is_aligned_by_tabs(text: &str) -> bool {
    let sample = take_sample(&mut Records::new(text, '\t')).unwrap_or_default();
    let rows = || sample.iter().filter(|record| record.could_be_data());
    rows().all(|row| row.cells.len() == 2 && row.cells[0].column == 0 && row.length == row.width())
        && rows().any(|row| row.length > 2)
        && sample.iter().all(|record| record.cells.len() <= 2)
}

fn close_up(mut record: Record) -> Record {
    record.cells.iter_mut().enumerate().for_each(|(column, cell)| cell.column = column);
    record
}

fn read_spaced(text: &str, setting: Setting) -> Result<Reading> {
    let phrase = Cut::around_phrase(text);
    let is_linked = matches!(phrase, Cut::Phrase { link, .. } if !link.is_empty());
    let (gaps, spaces) =
        (Cut::Gaps.if_even(text).filter(|_| !is_linked), Cut::Spaces.if_even(text));
    let with = |cut: Cut| table::read(cut.records(text), setting);
    if setting.columns.is_some() {
        let cuts = [gaps, spaces.filter(|_| !is_linked), Some(phrase)];
        let mut attempts = cuts.into_iter().flatten().map(with);
        let first = attempts.next().unwrap_or_else(|| with(phrase));
        return first.or_else(|error| attempts.find(Result::is_ok).unwrap_or(Err(error)));
    }
    let is_cut = |reading: &Reading| !reading.rows.iter().any(|row| has_loose_number(&row.symbol));
    if let Some(reading) = gaps.and_then(|cut| with(cut).ok()).filter(is_cut) {
        return Ok(reading);
    }
    let mut reading = with(phrase)?;
    let is_doubtful = |symbol: &&str| {
        spaces.is_some() && !is_linked && symbol.trim().contains(' ') || has_loose_number(symbol)
    };
    if let Some(symbol) = reading.rows.iter().map(|row| row.symbol.as_str()).find(is_doubtful) {
        reading.guess(format!(
            "{} was taken as one symbol; if spaces part its columns, choose with --columns",
            quoted(symbol)
        ));
    }
    Ok(reading)
}

/// Whether a symbol's first or last word is a number, which may belong to another column.
fn has_loose_number(symbol: &str) -> bool {
    symbol.split_once(' ').is_some_and(|(first, _)| is_any_number(first))
        || symbol.rsplit_once(' ').is_some_and(|(_, last)| is_any_number(last))
}
