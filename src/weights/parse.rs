//! From a file's bytes to its rows: chooses the reader, and checks what that read.

use super::{
    columns::Columns,
    literal::values,
    nested,
    numbers::count_numbers,
    reading::{Reading, fault, refusal},
    text,
    tokens::{Token, tokens},
    trimmings,
};
use crate::{Error, Result, encoding, error::quoted};

/// How files of other formats start, and what to do with them.
const OTHER_FORMATS: [(&[u8], &str); 8] = [
    (b"\x1F\x8B", "compressed with gzip; unpack it with gzip -d"),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it with zstd -d"),
    (b"\xFD7zXZ\0", "compressed with xz; unpack it with xz -d"),
    (b"BZh91AY&SY", "compressed with bzip2; unpack it with bzip2 -d"),
    (b"PK\x03\x04", "a spreadsheet (.xlsx, .ods) or another ZIP archive; save the table as CSV"),
    (b"\xD0\xCF\x11\xE0", "an .xls spreadsheet or another Office file; save the table as CSV"),
    (b"\xFF\xFE\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "in UTF-32; save it as UTF-8"),
];
/// So many rows in brackets are a table, even among the other numbers of a whole program.
const SURE_ROWS: usize = 5;
/// A text with more words than this for each number is likely no table at all.
const WORDS_IN_PROSE: usize = 8;
const BINARY: &str = "this file is binary; save its table as CSV, or count its bytes with --sample";

pub(super) fn parse(contents: &[u8], columns: Option<&Columns>) -> Result<Reading> {
    if let Some((_, advice)) = OTHER_FORMATS.iter().find(|it| contents.starts_with(it.0)) {
        return Err(refusal(format!("this file is {advice}")));
    }
    let text = encoding::decode(contents).map_err(|why| {
        if contents.contains(&0) { refusal(BINARY) } else { fault(why.line, why.to_string()) }
    })?;
    // DOS ends a file with Ctrl-Z.
    let mut reading = read(text.strip_suffix('\u{1A}').unwrap_or(&text), columns);
    if let Err(Error::Weights { cause, .. }) = &mut reading
        && WORDS_IN_PROSE * count_numbers(&text) < text.split_whitespace().count()
    {
        *cause += ". If this is not a table, use --sample to count its symbols";
    }
    let mut reading = reading?;
    // Whatever its format, a table that was misread leaves many of its numbers unused.
    if columns.is_none() && !reading.uses_most_numbers() {
        let count = if reading.rows.len() == 1 { "only one symbol," } else { "symbols such as" };
        let (symbol, weight) = (quoted(&reading.rows[0].symbol), reading.rows[0].weight);
        reading.guess(format!(
            "half or more of the numbers were not used: the table has {count} {symbol} with the \
             weight {weight}; if that is wrong, put each symbol on a line with a tab and its weight"
        ));
    }
    Ok(reading)
}

/// Reads a text as a literal if it is all in brackets, and otherwise as lines. While that leaves
/// doubts, other ways to read it are tried.
fn read(text: &str, columns: Option<&Columns>) -> Result<Reading> {
    // A long table of lines need not be split into values.
    if tokens(text).take(100).any(|it| it.0 == Token::Open)
        && let outermost = values(text)
        && outermost.iter().all(|it| it.is_in_brackets())
    {
        return nested::read(text, outermost, columns);
    }
    let mut best = text::read(text, columns);
    if best.as_ref().is_ok_and(|it| it.guesses.is_empty() && it.unused_numbers == 0) {
        return best;
    }
    let (bare, warning) = trimmings::without_comments(text);
    if bare.trim_end() != text.trim_end() {
        let mut other = text::read(&bare, columns);
        other.iter_mut().zip(warning).for_each(|(reading, warning)| reading.guess(warning));
        // Comment lines above a table are no reason to choose other columns.
        let only_swaps = |(a, b): (&Reading, &Reading)| {
            a.rows.len() == b.rows.len() && !a.rows[0].symbol.starts_with(&b.rows[0].symbol)
        };
        if !best.iter().zip(&other).any(only_swaps) {
            best = better(best, other);
        }
    }
    if best.as_ref().is_ok_and(|it| it.unused_numbers == 0 || columns.is_some()) {
        return best;
    }
    if let Some(alone) = text::weights_alone(&bare).filter(|_| columns.is_none()) {
        return better(best, alone);
    }
    let outermost = values(text);
    let numbers: usize = outermost.iter().map(|it| it.numbers).sum();
    let is_bracketed = 2 * outermost.iter().filter(|it| it.is_number()).count() < numbers;
    let literal = nested::read(text, outermost, columns);
    let least_rows = |it: &Reading| if it.uses_most_numbers() { 2 } else { SURE_ROWS };
    let is_literal = literal.as_ref().map_or(is_bracketed, |it| it.rows.len() >= least_rows(it));
    if is_literal { better(best, literal) } else { best }
}

/// The reading that uses more numbers and leaves fewer unused, or else has fewer guesses. On a tie
/// it is the first. Of two errors, the later is the more specific.
fn better(first: Result<Reading>, later: Result<Reading>) -> Result<Reading> {
    let score = |it: &Reading| it.rows.len() as i64 - it.unused_numbers as i64;
    let rank = |it: &Reading| (score(it), -(it.guesses.len() as i64));
    match (first, later) {
        (Ok(first), Ok(later)) if later.rows.len() > 1 && rank(&later) > rank(&first) => Ok(later),
        (Ok(first), _) => Ok(first),
        (Err(_), later) => later,
    }
}
