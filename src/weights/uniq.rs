//! Weights as `uniq -c` prints them: a count, a space, and the rest of the line.
//!
//! Other tables have that form too, such as a histogram's `1 900`. So unless the counts are padded
//! just as `uniq` pads them, this reading is compared with the reading as columns.

use super::{
    columns::Columns,
    lines::{Cut, numbered},
    numbers::{count_numbers, count_up, is_any_number},
    reading::{MAX_ROWS, Reading, Row, check_rows},
    weigh::checked,
};
use crate::{Result, error::quoted};

/// GNU's `uniq` and BSD's pad counts to these widths.
const WIDTHS: [usize; 2] = [7, 4];
/// So many counts of 1, 2, 3, ... are row numbers: unpadded, and padded as `uniq` does it.
const RANKS: usize = 3;
const PADDED_RANKS: usize = 20;

type ColumnReader = fn(&str, Option<&Columns>) -> Result<Reading>;

/// The rows, if every line starts with a count. They are exact if padded as by `uniq`.
fn counted(text: &str) -> Option<Reading> {
    let (mut reading, mut is_padded, mut fits) = (Reading::default(), false, [true; 2]);
    for (line, content) in numbered(text).take(MAX_ROWS + 1) {
        let unpadded = content.trim_start_matches(' ');
        let (count, symbol) = unpadded.split_once(' ').unwrap_or((unpadded, ""));
        let (weight, padding) = (count.parse::<u64>().ok()?.into(), content.len() - unpadded.len());
        is_padded |= padding > 0;
        fits = [0, 1].map(|at| fits[at] && padding == WIDTHS[at].saturating_sub(count.len()));
        reading.rows.push(Row { line, symbol: symbol.into(), weight });
    }
    reading.is_exact = is_padded && fits.contains(&true);
    let texts = reading.rows.iter().filter(|row| !reading.is_exact && !is_any_number(&row.symbol));
    reading.unused_numbers = texts.map(|row| count_numbers(&row.symbol)).sum();
    reading.rows.iter().any(|row| !row.symbol.is_empty()).then_some(reading)
}

/// Reads a text as counts and symbols if it has that form, and fits it better than `as_columns`.
pub(super) fn read(
    text: &str,
    columns: Option<&Columns>,
    as_columns: ColumnReader,
) -> Result<Reading> {
    let Some(counted) = counted(text) else { return as_columns(text, columns) };
    let (is_exact, length) = (counted.is_exact, counted.rows.len());
    check_rows(length)?;
    if let Some(named) = columns {
        let is_meant = named.names() == ["2", "1"] && (is_exact || !Cut::Spaces.is_even(text));
        return if is_meant { checked(counted, false) } else { as_columns(text, columns) };
    }
    let counts = || counted.rows.iter().map(|row| row.weight.to_u128());
    let ranks = if count_up(counts()) { length } else { 0 };
    // pandas numbers the columns in the first line, and the rows in the others.
    if !is_exact
        && counts().take(2).eq([Some(0); 2])
        && count_up(counts().skip(1))
        && let Some((line, header)) = numbered(text).next()
        && let Ok(mut frame) = as_columns(&text.replacen(header, "", 1), None)
    {
        frame.guess_title(line);
        return Ok(frame);
    }
    let rival = (!is_exact || ranks >= RANKS).then(|| as_columns(text, columns).ok()).flatten();
    let Some(rival) = rival.filter(|it| it.rows.len() == length) else {
        return checked(counted, false);
    };

    let agrees = rival.rows.iter().map(|row| row.weight.to_u128()).eq(counts());
    let are_ranks = !agrees && ranks >= if is_exact { PADDED_RANKS } else { RANKS };
    // Columns that were lined up have more than one space after all counts, or the shorter ones.
    let symbols = || counted.rows.iter().map(|row| row.symbol.trim_end());
    let is_apart = |it: &str| it.starts_with([' ', '|', ':', '=', '-']) && it.contains(' ');
    let start = |line: &str| line.find(|c: char| c != ' ' && !c.is_ascii_digit());
    let is_even = numbered(text).map(|it| start(it.1)).is_sorted_by(|a, b| a == b);
    let is_aligned = symbols().all(is_apart) || agrees && symbols().any(is_apart) && is_even;
    // As in `1 star,50`, where no line is padded and the count is part of the symbol.
    let is_csv = |(row, (_, line)): (&Row, (_, &str))| line.starts_with(&row.symbol) && !agrees;
    let is_csv = rival.delimiter.is_some() && rival.rows.iter().zip(numbered(text)).all(is_csv);
    let mut reading = match checked(counted, false) {
        _ if are_ranks || !is_exact && (is_aligned || is_csv) => rival,
        Err(_) if !is_exact => rival,
        counted => counted?,
    };
    if !agrees || ranks >= PADDED_RANKS {
        let Row { line, symbol, weight } = &reading.rows[0];
        reading.guess(format!(
            "line {line} was taken as the symbol {} with the weight {weight}, and the others \
             likewise; use --columns 1,2 if the symbol is first, or --columns 2,1 if the count is",
            quoted(symbol)
        ));
    }
    Ok(reading)
}
