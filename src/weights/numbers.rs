//! Numbers as spreadsheets write them: decimal commas, grouped thousands, percentages, fractions.

use crate::{Decimal, decimal::DecimalError};

const GROUPING_SPACES: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

/// What stands before the decimals. The other of the two can only group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// The number in the form that [`Decimal::parse`] takes. What is no number stays none.
fn plain(written: &str, mark: Mark) -> String {
    let (decimal, grouping) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let (number, power) =
        written.strip_suffix('%').map_or((written, ""), |number| (number.trim_end(), "e-2"));
    let (whole, fraction) =
        number.split_once(decimal).map_or((number, None), |(whole, rest)| (whole, Some(rest)));
    let groups: Vec<_> = whole.split(|c| c == grouping || GROUPING_SPACES.contains(&c)).collect();
    let first = groups[0].trim_start_matches(['+', '-']);
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && !is_grouped {
        return String::new();
    }
    [
        groups.concat().as_str(),
        if fraction.is_some() { "." } else { "" },
        fraction.unwrap_or(""),
        power,
    ]
    .concat()
}

/// The value as a numerator and a denominator, which is 1 unless it is written as a fraction.
pub(super) fn read(written: &str, mark: Mark) -> Result<(Decimal, u64), DecimalError> {
    let narrowed: String;
    let mut written = unadorned(written);
    if !written.is_ascii() {
        narrowed = written.chars().map(narrow).collect();
        written = &narrowed;
    }
    match written.split_once(['/', '⁄']) {
        None => Ok((plain(written, mark).parse()?, 1)),
        Some((above, below)) => {
            let below = below.trim_start().parse().map_err(|_| DecimalError::Malformed)?;
            let above = plain(above.trim_end(), mark).parse()?;
            if below == 0 { Err(DecimalError::NotFinite) } else { Ok((above, below)) }
        }
    }
}

/// East Asian keyboards give digits and signs in full width.
fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) {
        char::from((c as u32 - '！' as u32) as u8 + b'!')
    } else {
        c
    }
}

/// Without what an encyclopedia adds to a figure: `~0.1%[4]`.
fn unadorned(written: &str) -> &str {
    let footnotes = written.find('[').filter(|_| written.ends_with(']'));
    written[..footnotes.unwrap_or(written.len())].trim_start_matches(['~', '≈']).trim()
}

/// Whether it is a number with this mark, even if not a valid weight.
fn is_number(written: &str, mark: Mark) -> bool {
    written.bytes().all(|byte| byte.is_ascii_digit()) && !written.is_empty()
        || read(written, mark) != Err(DecimalError::Malformed)
}

/// Whether these count up by one from 0 or 1, as ranks and row numbers do.
pub(super) fn count_up(mut numbers: impl Iterator<Item = Option<u128>>) -> bool {
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(number, expected)| number == Some(expected))
}

pub(super) fn is_any_number(written: &str) -> bool {
    is_number(written, Mark::Point) || is_number(written, Mark::Comma)
}

/// The mark that the numbers show, or else the position of one that could be read either way.
///
/// `1.234` is taken at face value unless there is reason to `distrust_points`.
pub(super) fn find_mark<'a>(
    numbers: impl Iterator<Item = &'a str>,
    distrust_points: bool,
) -> Result<Mark, usize> {
    let mut doubtful = None;
    for (position, written) in
        numbers.enumerate().filter(|(_, written)| written.contains(['.', ',']))
    {
        match (is_number(written, Mark::Point), is_number(written, Mark::Comma)) {
            (true, false) => return Ok(Mark::Point),
            (false, true) => return Ok(Mark::Comma),
            (true, true) if distrust_points || written.contains(',') => {
                doubtful = doubtful.or(Some(position))
            }
            _ => {}
        }
    }
    doubtful.map_or(Ok(Mark::Point), Err)
}
