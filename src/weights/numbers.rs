//! Numbers as spreadsheets write them: decimal commas, grouped thousands, percentages, fractions.

use crate::{Decimal, decimal::DecimalError};

const GROUPING_SPACES: [char; 6] = [' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];

/// The decimal mark. The other of the two can then only separate thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// The value as a numerator and a denominator, which is 1 unless it is written as a fraction.
pub(super) fn read(written: &str, mark: Mark) -> Result<(Decimal, u64), DecimalError> {
    if let Ok(count) = written.parse::<u64>() {
        return Ok((count.into(), 1));
    }
    // An encyclopedia writes `~0.1%[4]`, and East Asian keyboards give digits in full width.
    let footnotes = written.find('[').filter(|_| written.ends_with(']'));
    let written = written[..footnotes.unwrap_or(written.len())].trim_start_matches(['~', '≈']);
    let narrow = |c| match c {
        '！'..='～' => char::from((c as u32 - '！' as u32) as u8 + b'!'),
        _ => c,
    };
    let written: String = written.trim().chars().map(narrow).collect();
    let (above, below) = written.split_once(['/', '⁄']).unwrap_or((&written, "1"));
    let below = below.trim_start().parse().map_err(|_| DecimalError::Malformed)?;
    let above = read_decimal(above.trim_end(), mark)?;
    if below == 0 { Err(DecimalError::NotFinite) } else { Ok((above, below)) }
}

fn read_decimal(written: &str, mark: Mark) -> Result<Decimal, DecimalError> {
    let (decimal, grouping) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let (number, power) =
        written.strip_suffix('%').map_or((written, ""), |it| (it.trim_end(), "e-2"));
    let (whole, fraction) = number.split_at(number.find(decimal).unwrap_or(number.len()));
    let groups: Vec<_> = whole.split(|c| c == grouping || GROUPING_SPACES.contains(&c)).collect();
    let first = groups[0].trim_start_matches(['+', '-']);
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && !is_grouped {
        return Err(DecimalError::Malformed);
    }
    (groups.concat() + &fraction.replacen(decimal, ".", 1) + power).parse()
}

/// Whether it is a number with this mark, even one that is no valid weight, such as -1.
pub(super) fn is_number(written: &str, mark: Mark) -> bool {
    // Only `inf` and `nan` start with a letter.
    !written.starts_with(|c: char| c.is_alphabetic() && !"inIN".contains(c))
        && read(written, mark) != Err(DecimalError::Malformed)
}

/// Whether these count up by one from 0 or 1, as ranks and row numbers do.
pub(super) fn count_up(mut numbers: impl Iterator<Item = Option<u128>>) -> bool {
    let Some(Some(first @ (0 | 1))) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(number, expected)| number == Some(expected))
}

pub(super) fn is_any_number(written: &str) -> bool {
    is_number(written, Mark::Point) || is_number(written, Mark::Comma)
}

/// How many of the words of a text are numbers. A time such as `12:30` is none.
pub(super) fn count_numbers(text: &str) -> usize {
    let is_number = |word: &&str| {
        let has_key = |(key, _): &(&str, &str)| !key.ends_with(|c: char| c.is_ascii_digit());
        let value = word.rsplit_once(':').filter(has_key).map_or(*word, |it| it.1);
        value.contains(|c: char| c.is_ascii_digit()) && is_any_number(value)
    };
    text.split(|c: char| c.is_whitespace() || ",;=|()[]{}".contains(c)).filter(is_number).count()
}
