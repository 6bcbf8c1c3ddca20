//! Cuts tables that were printed for people into records: at spaces, or at drawn lines.

use std::{borrow::Cow, ops::Range};

use super::{
    numbers::is_any_number,
    record::{MAX_COLUMNS, Record, SAMPLE_RECORDS},
    tokens,
};
use crate::{Result, encoding::line_ending};

const BARS: [char; 5] = ['|', '│', '┃', '║', '┆'];
const SPACES: [char; 2] = [' ', '\t'];
/// What programs print between a symbol and its weight.
const LINKS: [&str; 6] = [":", " =", " -", " –", " ->", " =>"];

fn is_rule(line: &str) -> bool {
    let is_stroke = |c| matches!(c, '-' | '=' | '\u{2500}'..='\u{257F}') && !BARS.contains(&c);
    line.chars().all(|c| is_stroke(c) || BARS.contains(&c) || "+: \t".contains(c))
        && line.matches(is_stroke).count() > 1
}

/// Whether a line only frames a table: a rule, a Markdown code fence, or Excel's `sep=;`.
pub(super) fn is_frame(line: &str) -> bool {
    is_rule(line) || is_fence(line) || line.starts_with("sep=") && line.len() == "sep=;".len()
}

fn is_fence(line: &str) -> bool {
    line.starts_with("```") && line[3..].trim_end().chars().all(char::is_alphanumeric)
}

/// The lines that are neither blank nor a fence, with their numbers.
pub(super) fn numbered(text: &str) -> impl Iterator<Item = (u64, &str)> {
    let lines = text.split(line_ending(text)).map(|line| line.strip_suffix('\r').unwrap_or(line));
    (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty() && !is_fence(line))
}

fn first_lines(text: &str) -> impl Iterator<Item = &str> {
    numbered(text).take(SAMPLE_RECORDS).map(|(_, line)| line)
}

/// Those of the first lines that have a number at one end, and a space that sets it off.
pub(super) fn spaced_rows(text: &str) -> impl Iterator<Item = &str> {
    let is_row =
        |line: &&str| matches!(Cut::Spaces.numbers(line)[..], [true, .., _] | [_, .., true]);
    first_lines(text).filter(is_row)
}

/// How a line is cut into cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cut {
    /// At bars, as in Markdown and the shells of databases.
    Bars,
    /// At every space.
    Spaces,
    /// At two spaces or more.
    Gaps,
    /// Into `before` numbers, one phrase without the `link` at its end, and `after` numbers.
    Phrase { before: usize, after: usize, link: Option<&'static str> },
}

impl Cut {
    /// Whether a table has a rule, and bars in most of its rows.
    pub fn is_drawn(text: &str) -> bool {
        let (rules, rows): (Vec<_>, Vec<_>) = first_lines(text).partition(|line| is_rule(line));
        !rules.is_empty() && 2 * rows.iter().filter(|it| it.contains(BARS)).count() > rows.len()
    }

    /// For each cell of a line, whether it is a number.
    fn numbers(self, line: &str) -> Vec<bool> {
        self.cells(line).iter().map(|cell| is_any_number(cell)).collect()
    }

    /// Whether it gives all rows as many cells, and sets off the number at their end or start.
    pub fn is_even(self, text: &str) -> bool {
        let is_at_end = spaced_rows(text).all(|it| Self::Spaces.numbers(it).ends_with(&[true]));
        let rows: Vec<_> = spaced_rows(text).map(|line| self.numbers(line)).collect();
        let is_set_off =
            |row: &[bool]| row.len() > 1 && row[if is_at_end { row.len() - 1 } else { 0 }];
        !rows.is_empty() && rows.iter().all(|row| row.len() == rows[0].len() && is_set_off(row))
    }

    /// The cut that takes off as many numbers at each end as the rows have there.
    pub fn around_phrase(text: &str) -> Self {
        let rows: Vec<_> = spaced_rows(text).map(|line| Self::Spaces.numbers(line)).collect();
        // The least count, ignoring a few zeros: one mistyped weight must not move every row's cut.
        let usual = |count: &dyn Fn(&[bool]) -> usize| {
            let counts = || rows.iter().map(|row| count(row));
            let zeros = counts().filter(|&count| count == 0).count();
            counts().filter(|&count| count > 0 && 4 * zeros < rows.len()).min().unwrap_or(0)
        };
        let after = usual(&|row| row[1..].iter().rev().take_while(|&&is| is).count());
        let before = usual(&|row| {
            row.iter().take(row.len().saturating_sub(after + 1)).take_while(|&&is| is).count()
        });
        let after = after.max(usize::from(before == 0));
        let has_link = |line: &str, link: &str| {
            words(line).iter().rev().nth(after).is_some_and(|it| line[..it.end].ends_with(link))
        };
        let is_link = |link: &&str| after > 0 && spaced_rows(text).all(|it| has_link(it, link));
        Self::Phrase { before, after, link: LINKS.into_iter().find(is_link).map(str::trim) }
    }

    pub fn records(self, text: &str) -> impl Iterator<Item = Result<Record<'_>>> {
        let lines = numbered(text).filter(|(_, line)| !is_frame(line));
        let records = lines.map(move |(number, line)| Record::new(number, self.cells(line)));
        records.filter(|record| !record.as_ref().is_ok_and(|record| record.width() == 0))
    }

    fn cells(self, line: &str) -> Vec<Cow<'_, str>> {
        if self == Self::Bars {
            return between_bars(line);
        }
        // A comment is not cut, nor is what pandas prints under a series.
        if line.starts_with("# ") && line.contains(char::is_alphabetic) || line.contains("dtype: ")
        {
            return vec![line.trim().into()];
        }
        let words = words(line);
        let join = |words: &[Range<usize>]| {
            let span = words.first().zip(words.last()).map_or(0..0, |(a, b)| a.start..b.end);
            let quoted = unquote(&line[span.clone()]).filter(|it| it.1.is_empty());
            quoted.map_or(line[span].into(), |it| it.0)
        };
        match (self, &words[..]) {
            // A space was printed as the symbol, and another after it.
            (_, [only]) if only.start == 2 && is_any_number(&join(&words)) => {
                vec![line[..1].into(), join(&words)]
            }
            (Self::Gaps, _) => {
                words.chunk_by(|a, b| &line[a.end..b.start] == " ").map(join).collect()
            }
            (Self::Phrase { before, after, link }, [_, _, ..]) => {
                let end = words.len() - after.min(words.len() - 1);
                let start = before.min(end - 1);
                // A header may have no title for the rows' numbers.
                let untitled = std::iter::repeat_n(&words[..0], before - start);
                let cells = untitled.chain(words[..start].chunks(1)).chain([&words[start..end]]);
                let mut cells: Vec<_> = cells.chain(words[end..].chunks(1)).map(join).collect();
                if let Some(key) = link.and_then(|link| cells[before].strip_suffix(link)) {
                    cells[before] = key_of(key.trim_end()).into();
                }
                cells
            }
            _ => words.chunks(1).map(join).collect(),
        }
    }
}

/// The symbol that a key stands for. If nothing is left of it, a space was printed.
fn key_of(key: &str) -> String {
    match (tokens::string_length(key), unquote(key)) {
        (Some(length), Some(_)) if length == key.len() => tokens::unquote(key).into(),
        (_, Some((text, ""))) => text.into(),
        _ => if key.is_empty() { " " } else { key }.into(),
    }
}

/// Where a line's words are. Text in double quotes is one word.
fn words(line: &str) -> Vec<Range<usize>> {
    let (mut words, mut rest) = (Vec::new(), line.trim_start_matches(SPACES));
    while !rest.is_empty() {
        let after =
            unquote(rest).map(|it| it.1).filter(|it| it.is_empty() || it.starts_with(SPACES));
        let space = || rest.find(SPACES).filter(|_| words.len() < MAX_COLUMNS);
        let after = after.unwrap_or_else(|| &rest[space().unwrap_or(rest.len())..]);
        words.push(line.len() - rest.len()..line.len() - after.len());
        rest = after.trim_start_matches(SPACES);
    }
    words
}

/// The cells of a drawn row, without Markdown's code marks, bold marks and escapes.
fn between_bars(line: &str) -> Vec<Cow<'_, str>> {
    let (line, mut is_escaped) = (line.trim(), false);
    let is_bar = |c| !std::mem::replace(&mut is_escaped, c == '\\') && BARS.contains(&c);
    let cells = line.strip_prefix(BARS).unwrap_or(line).split(is_bar).map(str::trim).map(|cell| {
        let inside = |mark: &str| cell.strip_prefix(mark)?.strip_suffix(mark);
        let marked = ["`", "**"].into_iter().filter_map(inside).find(|text| !text.is_empty());
        marked.unwrap_or(cell).replace("\\|", "|").into()
    });
    cells.take(MAX_COLUMNS + 1).collect()
}

/// The text in double quotes, where one inside is doubled as in CSV, and what follows it.
pub(super) fn unquote(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let inside = text.strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while inside[end + 1..].starts_with('"') {
        end += 2 + inside[end + 2..].find('"')?;
    }
    let cell = &inside[..end];
    let cell = if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() };
    Some((cell, &inside[end + 1..]))
}
