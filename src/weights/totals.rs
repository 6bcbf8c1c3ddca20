//! A row of totals, which as a symbol would take half the code.
//!
//! Being the sum of the others is not enough to be one: so is the last of 1, 1 and 2. A row is left
//! out only if it is also named as a total. Any other is read, and pointed out.

use super::reading::{Reading, Row};
use crate::error::quoted;

const TITLES: [&str; 12] = [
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
/// The rows may be rounded percentages.
const ROUNDING: f64 = 0.02;

fn is_named_a_total(row: &Row) -> bool {
    TITLES.contains(&row.symbol.to_lowercase().trim_end_matches([':', ' ']))
}

fn is_sum(row: &Row, others: &[Row]) -> bool {
    let is_rounded = || others.iter().any(|row| row.weight.to_u128().is_none());
    // Most tables end here, without the cost of adding them up.
    if others.len() < 2 || others.iter().any(|other| other.weight > row.weight) {
        return false;
    }
    let sum: f64 = others.iter().map(|row| row.weight.to_f64()).sum();
    let slack = match (is_named_a_total(row), is_rounded()) {
        (true, _) => ROUNDING,
        (false, true) => ROUNDING / 10.0,
        (false, false) => 1e-12,
    };
    (row.weight.to_f64() - sum).abs() < slack * sum
}

/// For tables with rows and columns, to which spreadsheets, pandas and SQL add totals.
pub(super) fn leave_out(reading: &mut Reading) {
    match &reading.rows[..] {
        [others @ .., last]
            if (is_named_a_total(last) || ["All", ""].contains(&last.symbol.as_str()))
                && is_sum(last, others) =>
        {
            reading.guess(format!(
                "line {}: {} was left out as the total of the rows above; move it up if it is a symbol",
                last.line,
                quoted(&last.symbol)
            ));
            reading.rows.pop();
        }
        _ => point_out(reading),
    }
}

pub(super) fn point_out(reading: &mut Reading) {
    let is_word = |row: &Row| {
        let is_letter = row.symbol.len() == 1;
        !is_letter && !row.symbol.contains(|c: char| c.is_ascii_digit())
    };
    let suspect = match &reading.rows[..] {
        [others @ .., last] if is_word(last) && is_sum(last, others) => last,
        [first, others @ ..] if is_named_a_total(first) && is_sum(first, others) => first,
        _ => return,
    };
    reading.guess(format!(
        "line {}: {} was taken as a symbol, but is the sum of the others; remove it if it is a total",
        suspect.line,
        quoted(&suspect.symbol)
    ));
}
