//! Reads a table that has a row on each line: finds out how its cells are separated.

use super::{
    columns::Columns,
    delimited::Records,
    lines::{Cut, is_frame, numbered, spaced_rows},
    numbers::{count_numbers, is_any_number},
    reading::{MAX_ROWS, Reading},
    record::{Record, take_sample},
    table, trimmings, uniq, weigh,
};
use crate::{Result, error::quoted};

/// On a tie the first wins: `a;0,5` also splits at its comma, but is not meant to.
const DELIMITERS: [char; 4] = ['\t', ';', '|', ','];
/// These are common inside symbols, so they count only where nothing else separates the cells.
const RARE_DELIMITERS: [char; 2] = [':', '='];

pub(super) fn read(text: &str, columns: Option<&Columns>) -> Result<Reading> {
    let mut reading = uniq::read(text, columns, read_columns)?;
    if !reading.is_exact {
        trimmings::undecorate(&mut reading);
        trimmings::suspect_comments(&mut reading);
    }
    Ok(reading)
}

/// Weights with no symbols, perhaps under a title: one on each line, or all on one line.
pub(super) fn weights_alone(text: &str) -> Option<Result<Reading>> {
    let is_title = |text: &str| count_numbers(text) == 0 && !text.starts_with(char::is_numeric);
    let mut lines = numbered(text).filter(|(_, line)| !is_frame(line)).peekable();
    lines.next_if(|(_, line)| is_title(line));
    let (lines, mut weights) = (lines.take(MAX_ROWS + 1).collect::<Vec<_>>(), Vec::new());
    // R starts each line of a vector with the index of its first number.
    let first = lines.first()?.1.trim();
    let is_vector = first.starts_with("[1] ") && count_numbers(first) > 2 && !text.contains("[2]");
    for &(number, line) in &lines {
        let is_label = |it: &(&str, _)| is_vector || lines.len() == 1 && is_title(it.0);
        let labelled = line.split_once([']', '=', ':']).filter(is_label).map(|it| it.1);
        let line = labelled.unwrap_or(line).trim().trim_start_matches("- ");
        // Commas separate, except in `0,5 0,3`.
        let is_share = |word: &str| word.len() > 2 && word.starts_with("0,") && is_any_number(word);
        let gaps = if line.split([' ', '\t', ';']).all(is_share) { " \t;" } else { " \t;|," };
        let cells = line.split(|c| gaps.contains(c)).filter(|it| !it.is_empty());
        let cells: Vec<_> = cells.take(MAX_ROWS + 1).collect();
        // `65,900` is a symbol and its weight.
        let is_row = lines.len() > 1 || cells.len() == 2 && cells[0].parse::<u64>().is_ok();
        let is_list = (labelled.is_some() || !is_row) && cells.iter().all(|it| is_any_number(it));
        if cells.len() > 1 && !is_list {
            return None;
        }
        weights.extend(cells.into_iter().map(|cell| (number, cell)));
    }
    let numbers = weights.iter().filter(|it| is_any_number(it.1)).count();
    let weights = weights.into_iter().map(|(line, weight)| (line, weight.into()));
    (2 * numbers > weights.len()).then(|| weigh::numbered(weights))
}

fn read_columns(text: &str, columns: Option<&Columns>) -> Result<Reading> {
    if Cut::is_drawn(text) {
        return table::read(Cut::Bars.records(text), false, None, columns);
    }
    let (delimiter, rows) = best_delimiter(text, &DELIMITERS);
    let (rare, rare_rows) = best_delimiter(text, &RARE_DELIMITERS);
    let spaced = spaced_row_count(text, delimiter);
    if rows == 0 && rare_rows > spaced {
        read_delimited(text, rare, columns)
    } else if spaced > rows {
        read_spaced(text, columns)
    } else if rows == 0 && has_numbers_inside(text) {
        table::read(Cut::Spaces.records(text), false, None, columns)
    } else if delimiter == '\t' && is_aligned_by_tabs(text) {
        let cells: Vec<_> = text.split('\t').filter(|it| !it.is_empty()).collect();
        read_delimited(&cells.join("\t"), delimiter, columns)
    } else {
        read_delimited(text, delimiter, columns)
    }
}

/// The delimiter that gives the most rows a number, or failing that a second cell; and how many
/// rows it gives one.
fn best_delimiter(text: &str, delimiters: &[char]) -> (char, usize) {
    let score = |&delimiter: &char| {
        let sample = take_sample(&mut Records::new(text, delimiter));
        // A row that is too wide is refused when it is read.
        let Ok(sample) = sample else { return (usize::MAX, 0, delimiter) };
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
    spaced_rows(text).filter(|line| !is_delimited(line)).count().min(records)
}

/// Whether spaces cut the lines into as many cells each, with a number among them: `the 90 det`.
fn has_numbers_inside(text: &str) -> bool {
    let sample = take_sample(&mut Cut::Spaces.records(text)).unwrap_or_default();
    let is_like = |pair: &[Record]| pair[1].could_be_data() && pair[0].length == pair[1].length;
    sample.len() > 1 && sample.windows(2).all(is_like)
}

fn read_delimited(text: &str, delimiter: char, columns: Option<&Columns>) -> Result<Reading> {
    let attempt = |reads_quotes| {
        let mut records = Records::new(text, delimiter);
        records.reads_quotes = reads_quotes;
        let mut reading = table::read(&mut records, false, Some(delimiter), columns)?;
        if let Some(line) = records.bare_quote {
            reading.guess(format!("line {line}: the quote was taken as part of the text"));
        }
        Ok((reading, records.bare_quote))
    };
    let outcome: Result<_> = match attempt(true) {
        // A program that writes one bare quote into TSV quotes nothing.
        quoted @ (Err(_) | Ok((_, Some(_)))) if delimiter == '\t' => attempt(false).or(quoted),
        quoted => quoted,
    };
    Ok(outcome?.0)
}

/// Whether rows are of two cells, with as many tabs between them as it takes to line them up.
fn is_aligned_by_tabs(text: &str) -> bool {
    let sample = take_sample(&mut Records::new(text, '\t')).unwrap_or_default();
    let rows = || sample.iter().filter(|record| record.could_be_data());
    sample.iter().all(|record| record.cells.len() <= 2)
        && rows().all(|row| row.get(0).is_some() && row.length == row.width())
        && rows().any(|row| row.length > 2)
}

fn read_spaced(text: &str, columns: Option<&Columns>) -> Result<Reading> {
    let with = |cut: Cut| table::read(cut.records(text), false, None, columns);
    let phrase = Cut::around_phrase(text);
    let is_even = |cut: &Cut| matches!(phrase, Cut::Phrase { link: None, .. }) && cut.is_even(text);
    let [gaps, spaces] = [Cut::Gaps, Cut::Spaces].map(|cut| Some(cut).filter(is_even));
    // A number at either end of a symbol may belong to another column.
    let is_loose = |symbol: &str| {
        let ends = symbol.split_once(' ').zip(symbol.rsplit_once(' '));
        ends.is_some_and(|((first, _), (_, last))| is_any_number(first) || is_any_number(last))
    };
    let is_cut = |it: &Reading| columns.is_some() || !it.rows.iter().any(|it| is_loose(&it.symbol));
    let cuts = [gaps, spaces.filter(|_| columns.is_some())].into_iter().flatten();
    if let Some(reading) = cuts.filter_map(|cut| with(cut).ok()).find(is_cut) {
        return Ok(reading);
    }
    let mut reading = with(phrase)?;
    let is_doubtful = |it: &&str| spaces.is_some() && it.trim().contains(' ') || is_loose(it);
    let mut symbols = reading.rows.iter().map(|row| &*row.symbol).filter(|_| columns.is_none());
    if let Some(symbol) = symbols.find(is_doubtful).map(quoted) {
        let advice = "if its spaces separate columns, choose two with --columns";
        reading.guess(format!("{symbol} was taken as one symbol; {advice}"));
    }
    Ok(reading)
}
