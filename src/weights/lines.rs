//! Cuts tables that were printed for people into records: with spaces, or with drawn lines.

use std::{borrow::Cow, ops::Range};

use serde::de::IgnoredAny;

use super::{
    numbers::is_any_number,
    quotes::unquote,
    record::{MAX_COLUMNS, Record, SAMPLE_RECORDS},
};
use crate::{Result, encoding::line_ending};

const BARS: [char; 5] = ['|', '│', '┃', '║', '┆'];
const SPACES: [char; 2] = [' ', '\t'];
/// What programs print between a symbol and its weight.
const LINKS: [&str; 6] = [":", " =", " -", " –", " ->", " =>"];

/// Whether a line only rules off a table or its header.
pub(super) fn is_rule(line: &str) -> bool {
    let is_stroke = |c| matches!(c, '-' | '=' | '\u{2500}'..='\u{257F}') && !BARS.contains(&c);
    line.chars().all(|c| is_stroke(c) || BARS.contains(&c) || "+: \t".contains(c))
        && line.matches(is_stroke).count() > 1
}

/// The lines that hold something, with their numbers.
pub(super) fn numbered(text: &str) -> impl Iterator<Item = (u64, &str)> {
    let lines = text.split(line_ending(text)).map(|line| line.strip_suffix('\r').unwrap_or(line));
    (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty())
}

/// Blanks the fence around a table that was copied from Markdown, a comment above JSON, and the
/// mark with which DOS ends a file.
pub(super) fn without_wrapping(mut text: String) -> String {
    if text.ends_with("\n\u{1A}") {
        text.pop();
    }
    let Some((first, rest)) = text.split_once('\n') else { return text };
    let (length, inside) = (first.len(), rest.trim_end().strip_suffix("\n```"));
    let is_fence = |name: &str| name.trim_end().chars().all(|c| c.is_ascii_alphanumeric());
    let is_comment = first.starts_with("// ") || first.starts_with("# ");
    let is_json = || serde_json::from_str::<IgnoredAny>(rest).is_ok();
    if let Some(inside) = inside.filter(|_| first.strip_prefix("```").is_some_and(is_fence)) {
        text.truncate(length + 1 + inside.len());
        text.drain(..length);
    } else if is_comment && rest.starts_with(['[', '{']) && is_json() {
        text.drain(..length);
    }
    text
}

fn first_lines(text: &str) -> impl Iterator<Item = &str> {
    numbered(text).take(SAMPLE_RECORDS).map(|(_, line)| line)
}

/// How a line is cut.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cut {
    /// At bars, as in Markdown and the shells of databases.
    Bars,
    /// At every space.
    Spaces,
    /// At two spaces or more.
    Gaps,
    /// Into so many numbers, one phrase less the `link` at its end, and so many numbers.
    Phrase { before: usize, after: usize, link: &'static str },
}

impl Cut {
    pub fn drawn(text: &str) -> Option<Self> {
        let has_rule = first_lines(text).any(is_rule);
        let rows = || first_lines(text).filter(|line| !is_rule(line));
        let barred = rows().filter(|line| line.contains(BARS)).count();
        (has_rule && 2 * barred > rows().count()).then_some(Self::Bars)
    }

    /// `self`, if it gives every row the same number of cells and leaves no number uncut.
    pub fn if_even(self, text: &str) -> Option<Self> {
        let shape = |cut: Self, line| {
            let cells = cut.cells(line);
            let is_at_edge = |cell: Option<&Cow<str>>| cell.is_some_and(|it| is_any_number(it));
            (cells.len(), is_at_edge(cells.first()), is_at_edge(cells.last()))
        };
        let rows = || spaced_rows(text).map(|(line, _)| line);
        let (width, ..) = shape(self, rows().next()?);
        let ends_in_number = rows().all(|line| shape(Self::Spaces, line).2);
        let is_even = |line| {
            let (cells, first, last) = shape(self, line);
            cells == width && if ends_in_number { last } else { first }
        };
        (width > 1 && rows().all(is_even)).then_some(self)
    }

    /// The cut that takes off as many numbers at each end as every row has there.
    pub fn around_phrase(text: &str) -> Self {
        let rows: Vec<_> = spaced_rows(text).collect();
        let numbers: Vec<Vec<_>> = (rows.iter())
            .map(|(_, words)| words.iter().map(|word| is_any_number(&word.text)).collect())
            .collect();
        // Were it the least of all, one mistyped weight would move every row's cut.
        let usual = |count: &dyn Fn(&[bool]) -> usize| {
            let mut counts: Vec<_> = numbers.iter().map(|row| count(row)).collect();
            counts.sort_unstable();
            let zeros = counts.partition_point(|&count| count == 0);
            counts.get(zeros).copied().filter(|_| 4 * zeros < counts.len()).unwrap_or(0)
        };
        let after = usual(&|row| row[1..].iter().rev().take_while(|&&is| is).count());
        let before = usual(&|row| {
            row.iter().take(row.len().saturating_sub(after + 1)).take_while(|&&is| is).count()
        });
        let after = after.max(usize::from(before == 0));
        let is_link = |link: &&str| {
            let ends_phrase = |(line, words): &(&str, Vec<Word>)| {
                let phrase_end = words.iter().rev().nth(after).map_or(0, |word| word.span.end);
                line[..phrase_end].ends_with(link)
            };
            after > 0 && rows.iter().all(ends_phrase)
        };
        Self::Phrase { before, after, link: LINKS.into_iter().find(is_link).unwrap_or("") }
    }

    pub fn records(self, text: &str) -> impl Iterator<Item = Result<Record<'_>>> {
        let lines = numbered(text).filter(|(_, line)| !is_rule(line));
        let records = lines.map(move |(number, line)| Record::new(number, self.cells(line)));
        records.filter(|record| !record.as_ref().is_ok_and(Record::is_blank))
    }

    fn cells(self, line: &str) -> Vec<Cow<'_, str>> {
        if self == Self::Bars {
            return between_bars(line);
        }
        if is_remark(line) {
            return vec![line.trim().into()];
        }
        let mut words = words(line);
        // A space was printed as the symbol, and another after it.
        if let [Word { span: Range { start: 2, .. }, text }] = &words[..]
            && is_any_number(text)
        {
            return vec![line[..1].into(), text.clone()];
        }
        match self {
            Self::Gaps => {
                let is_close = |a: &Word, b: &Word| &line[a.span.end..b.span.start] == " ";
                words.chunk_by(is_close).map(|phrase| join(line, phrase)).collect()
            }
            Self::Phrase { before, after, link } if words.len() > 1 => {
                let last = words.split_off(words.len() - after.min(words.len() - 1));
                // A header may have no title for the rows' numbers.
                let first = before.min(words.len() - 1);
                let phrase = match join(line, &words[first..]) {
                    Cow::Borrowed(text) => unlinked(text, link),
                    unquoted => unquoted,
                };
                let untitled = std::iter::repeat_n(Cow::from(""), before - first);
                let numbers = words.into_iter().take(first).map(|word| word.text);
                let last = last.into_iter().map(|word| word.text);
                untitled.chain(numbers).chain([phrase]).chain(last).collect()
            }
            _ => words.into_iter().map(|word| word.text).collect(),
        }
    }
}

fn unlinked<'a>(phrase: &'a str, link: &str) -> Cow<'a, str> {
    let Some(text) = phrase.strip_suffix(link).filter(|_| !link.is_empty()) else {
        return phrase.into();
    };
    match unquote(text.trim_end()) {
        Some((text, "")) => text,
        _ if text.is_empty() => " ".into(),
        _ => text.trim_end().into(),
    }
}

/// A comment, or what pandas prints under a series.
fn is_remark(line: &str) -> bool {
    let is_comment = line.strip_prefix("# ").is_some_and(|rest| rest.contains(char::is_alphabetic));
    is_comment || line.contains("dtype: ")
}

pub(super) struct Word<'a> {
    span: Range<usize>,
    pub text: Cow<'a, str>,
}

/// What stands between spaces, or in quotes.
fn words(line: &str) -> Vec<Word<'_>> {
    let (mut words, mut rest) = (Vec::new(), line.trim_start_matches(SPACES));
    while !rest.is_empty() {
        let quoted =
            unquote(rest).filter(|(_, after)| after.is_empty() || after.starts_with(SPACES));
        let (text, after) = quoted.unwrap_or_else(|| {
            let end = rest.find(SPACES).filter(|_| words.len() < MAX_COLUMNS);
            let (text, after) = rest.split_at(end.unwrap_or(rest.len()));
            (text.into(), after)
        });
        words.push(Word { span: line.len() - rest.len()..line.len() - after.len(), text });
        rest = after.trim_start_matches(SPACES);
    }
    words
}

fn join<'a>(line: &'a str, words: &[Word<'a>]) -> Cow<'a, str> {
    match words {
        [] => "".into(),
        [word] => word.text.clone(),
        [first, .., last] => line[first.span.start..last.span.end].into(),
    }
}

/// Those of the first lines that have a number at one end, and a space that sets it off.
pub(super) fn spaced_rows(text: &str) -> impl Iterator<Item = (&str, Vec<Word<'_>>)> {
    let lines = first_lines(text).filter(|line| !is_remark(line));
    lines.map(|line| (line, words(line))).filter(|(_, words)| match &words[..] {
        [first, .., last] => is_any_number(&first.text) || is_any_number(&last.text),
        _ => false,
    })
}

fn between_bars(line: &str) -> Vec<Cow<'_, str>> {
    let line = line.trim();
    let mut is_escaped = false;
    let is_bar = |c| !std::mem::replace(&mut is_escaped, c == '\\') && BARS.contains(&c);
    let cells = line.strip_prefix(BARS).unwrap_or(line).split(is_bar).map(|cell| {
        let cell = cell.trim();
        let inside = |mark: &str| cell.strip_prefix(mark)?.strip_suffix(mark);
        let marked = ["`", "**"].into_iter().filter_map(inside).find(|text| !text.is_empty());
        let text = marked.unwrap_or(cell);
        if text.contains("\\|") { text.replace("\\|", "|").into() } else { text.into() }
    });
    cells.take(MAX_COLUMNS + 1).collect()
}
