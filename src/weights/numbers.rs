//! Numbers as spreadsheets write them: decimal commas, grouped thousands and percentages.

use crate::{Decimal, decimal::NumberError};

const GROUPING_SPACES: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

/// What stands before the decimals. The other of the two can only group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// The number in the form that [`Decimal::parse`] takes. What is no number stays none.
pub(super) fn plain(written: &str, mark: Mark) -> String {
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

/// Whether it is a number with this mark, even if not a valid weight.
pub(super) fn is_number(written: &str, mark: Mark) -> bool {
    written.bytes().all(|byte| byte.is_ascii_digit()) && !written.is_empty()
        || Decimal::parse(&plain(written, mark)) != Err(NumberError::Malformed)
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
