//! The last step for every format: reads the weights as numbers, and checks the rows.

use std::{borrow::Cow, collections::HashMap};

use super::{
    numbers::{self, Mark, is_number},
    reading::{Reading, Row, UnparsedRow, check_count, check_rows, fault, refusal},
};
use crate::{
    Result,
    decimal::{NumberError, Quotients},
    error::quoted,
};

const TOTALS: &str = "total totals subtotal sum gesamt summe totale totaal suma итого 合計 合计";
/// How far a total may be from the sum, as a share of it. The rows may be rounded percentages.
const ROUNDING: f64 = 0.02;
const SMALL_COUNTS: f64 = 50.0;

/// Weights with no symbols, each with its line.
pub(super) fn numbered<'a>(weights: impl Iterator<Item = (u64, Cow<'a, str>)>) -> Result<Reading> {
    let row = |(at, (line, weight))| Row { line, symbol: format!("{at}"), weight };
    let mut reading = weigh(weights.enumerate().map(row).collect(), Reading::default())?;
    let count = reading.rows.len();
    reading.guess(format!("the {count} weights have no symbols, so they were numbered from 0"));
    Ok(reading)
}

/// Reads the rows' weights, and puts the rows into `reading`.
pub(super) fn weigh(rows: Vec<UnparsedRow>, mut reading: Reading) -> Result<Reading> {
    check_rows(rows.len())?;
    let (mark, mut denominators) = (find_mark(&rows, reading.delimiter)?, Vec::new());
    reading.rows.reserve_exact(rows.len());
    for Row { line, symbol, weight } in rows {
        let (weight, denominator) = numbers::read(&weight, mark).map_err(|why| {
            let (weight, why) = (quoted(weight.trim()), NumberError(why));
            fault(line, format!("the weight {weight} of {} {why}", quoted(&symbol)))
        })?;
        reading.rows.push(Row { line, symbol, weight });
        denominators.push(denominator);
    }
    let fractions = reading.rows.iter().zip(&denominators).map(|(row, &below)| (row.weight, below));
    let quotients = Quotients::of(fractions);
    reading.rows.iter_mut().zip(quotients.values).for_each(|(row, value)| row.weight = value);
    if let Some(digits) = quotients.rounded_to {
        reading.guess(format!("the fractions were rounded to {digits} digits"));
    } else if let factor @ 2.. = quotients.factor {
        reading.guess(format!("to stay exact, the weights and costs were multiplied by {factor}"));
    }
    let may_skip_total = !reading.is_exact;
    checked(reading, may_skip_total)
}

/// Deals with a total, and refuses no symbols, too many, and any that is there twice.
pub(super) fn checked(mut reading: Reading, may_skip_total: bool) -> Result<Reading> {
    // The only exact CSV is our own, which has no total.
    if !(reading.is_exact && reading.delimiter.is_some()) {
        look_for_total(&mut reading, may_skip_total);
    }
    let mut lines = HashMap::with_capacity(check_count(reading.rows.len())?);
    for Row { line, symbol, .. } in &reading.rows {
        if let Some(first) = lines.insert(symbol, line) {
            let cause = format!("duplicate symbol {}, first on line {first}", quoted(symbol));
            return Err(fault(*line, cause));
        }
    }
    if lines.is_empty() { Err(refusal("the table is empty")) } else { Ok(reading) }
}

/// The decimal mark that the first telling weight shows.
fn find_mark(rows: &[UnparsedRow], delimiter: Option<char>) -> Result<Mark> {
    // Semicolons go with decimal commas. With tabs, 1.270 beside 905 may well be a count too.
    let is_count = |row: &UnparsedRow| row.weight.trim().parse().is_ok_and(|it: u64| it >= 10);
    let could_points_group =
        delimiter.is_some_and(|it| it == ';' || it != ',' && rows.iter().any(is_count));
    let mut ambiguous = None;
    for row in rows.iter().filter(|row| row.weight.contains(['.', ','])) {
        match [Mark::Point, Mark::Comma].map(|mark| is_number(&row.weight, mark)) {
            [true, false] => return Ok(Mark::Point),
            [false, true] => return Ok(Mark::Comma),
            [true, true] if could_points_group || row.weight.contains(',') => {
                ambiguous = ambiguous.or(Some(row))
            }
            _ => {}
        }
    }
    let Some(Row { line, weight, .. }) = ambiguous else { return Ok(Mark::Point) };
    let advice = "Remove the thousands separators, or add a 0 to the decimals";
    Err(fault(*line, format!("{} is ambiguous: a decimal, or thousands? {advice}", quoted(weight))))
}

/// A total, read as a symbol, would get the cheapest word. But a row can be the sum of the others
/// by chance, as in 1, 1 and 2. So it is skipped only if it is also named as a total.
fn look_for_total(reading: &mut Reading, may_skip: bool) {
    let rows = &reading.rows;
    let Some(at) = (0..rows.len()).max_by_key(|&at| rows[at].weight) else { return };
    let (Row { line, symbol, weight }, name) = (&rows[at], rows[at].symbol.to_lowercase());
    let mut words = name.split(|c: char| !c.is_alphanumeric());
    let is_named = words.any(|word| TOTALS.split(' ').any(|it| it == word));
    if rows.len() < 3 || !is_named && (name.len() == 1 || name.contains(char::is_numeric)) {
        return;
    }
    let all: f64 = rows.iter().map(|row| row.weight.to_f64()).sum();
    let are_whole = rows.iter().all(|row| row.weight.to_u128().is_some());
    let unnamed_slack = if are_whole { 1e-12 } else { ROUNDING / 10.0 };
    let slack = if is_named { ROUNDING } else { unnamed_slack };
    let is_sum = (2.0 * weight.to_f64() - all).abs() < slack * (all - weight.to_f64());
    let is_total = is_sum && (is_named || name == "all" || name.is_empty());
    // Totals are usually last. Elsewhere, a sum of small counts or a share of a half says little.
    let are_shares = [1.0, 100.0].iter().any(|whole| (all / whole - 1.0).abs() < 1e-9);
    let is_chance = are_whole && all < SMALL_COUNTS || are_shares && !is_total;
    let is_telling = at + 1 == rows.len() || !is_chance;
    let place = format!("line {line}: {}", quoted(symbol));
    if is_total && is_telling && may_skip {
        reading.guess(format!("{place} was left out as the total; if it is a symbol, use JSON"));
        reading.rows.remove(at);
    } else if is_named || is_total || is_sum && is_telling {
        reading.guess(format!("{place} was taken as a symbol; remove it if it is a total"));
    }
}
