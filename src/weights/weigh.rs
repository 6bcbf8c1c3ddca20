//! From weights as they are written to numbers.

use std::borrow::Cow;

use super::{
    numbers::{self, Mark},
    reading::{Reading, Row, fault},
};
use crate::{Decimal, Result, decimal::NumberError, error::quoted};

/// Past this, exact multiples would have more digits than a code's totals have room for.
const MAX_DENOMINATOR: u64 = 1_000_000_000_000;
const ROUNDED_DIGITS: u32 = 15;

pub(super) struct Written<'a> {
    pub line: u64,
    /// `None` for an empty cell.
    pub symbol: Option<String>,
    pub weight: Cow<'a, str>,
}

/// Puts the rows into `reading`. `delimiter` is a hint at what marks their decimals.
pub(super) fn weigh(
    rows: Vec<Written>,
    delimiter: Option<char>,
    mut reading: Reading,
) -> Result<Reading> {
    let mark = find_mark(&rows, delimiter)?;
    let mut denominators = Vec::with_capacity(rows.len());
    reading.rows.reserve_exact(rows.len());
    for Written { line, symbol, weight } in rows {
        let (symbol, written) = (symbol.unwrap_or_default(), weight.trim());
        let (weight, denominator) = numbers::read(written, mark).map_err(|why| {
            let why = NumberError(why);
            fault(line, format!("the weight {} of {} {why}", quoted(written), quoted(&symbol)))
        })?;
        reading.rows.push(Row { line, symbol, weight });
        denominators.push(denominator);
    }
    if denominators.iter().any(|&denominator| denominator > 1) {
        divide(&mut reading, &denominators);
    }
    Ok(reading)
}

fn find_mark(rows: &[Written], delimiter: Option<char>) -> Result<Mark> {
    let weights = rows.iter().map(|row| row.weight.trim());
    // Semicolons go with decimal commas. With tabs, 1.270 beside 905 may well be a count too.
    let is_count = |weight: &str| weight.parse::<u64>().is_ok_and(|count| count >= 10);
    let distrust_points = match delimiter {
        None | Some(',') => false,
        Some(';') => true,
        Some(_) => weights.clone().any(is_count),
    };
    numbers::find_mark(weights, distrust_points).map_err(|at| {
        let cause = format!(
            "{} is ambiguous: a decimal, or thousands? Leave out grouping marks, or add a 0 to \
             the decimals",
            quoted(&rows[at].weight)
        );
        fault(rows[at].line, cause)
    })
}

/// A third has no decimal. Multiplying all weights alike keeps them, and so any proof, exact.
fn divide(reading: &mut Reading, denominators: &[u64]) {
    let common = denominators.iter().try_fold(1, |common: u64, &denominator| {
        let multiple = (common / common_divisor(common, denominator)).checked_mul(denominator)?;
        (multiple <= MAX_DENOMINATOR).then_some(multiple)
    });
    let all = |weight: &dyn Fn(Decimal, u64) -> Option<Decimal>| {
        let rows = reading.rows.iter().zip(denominators);
        rows.map(|(row, &denominator)| weight(row.weight, denominator)).collect::<Option<Vec<_>>>()
    };
    let weights = if let Some(exact) = all(&Decimal::exactly_over) {
        exact
    } else if let Some(common) = common
        && let Some(multiples) = all(&|weight, denominator| weight.times(common / denominator))
    {
        reading.guess(format!(
            "the weights were multiplied by {common} to keep their fractions exact, and so are the costs"
        ));
        multiples
    } else {
        let rounded = all(&|weight, denominator| Some(weight.over(denominator, ROUNDED_DIGITS)));
        reading.guess(format!("the fractions were rounded to {ROUNDED_DIGITS} digits"));
        rounded.unwrap_or_default()
    };
    reading.rows.iter_mut().zip(weights).for_each(|(row, weight)| row.weight = weight);
}

fn common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}
