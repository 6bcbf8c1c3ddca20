//! Cuts CSV, TSV and the like into records.
//!
//! A CSV library lets any quote open a cell. But word lists are seldom quoted, and have `"` among
//! their words. So here a quote opens a cell only if it is properly closed.

use std::borrow::Cow;

use super::{
    lines::{is_frame, unquote},
    numbers::is_any_number,
    record::{Cell, Record},
};
use crate::{Result, encoding::line_ending};

const LINE_ENDS: [char; 2] = ['\r', '\n'];
const OUR_HEADER: &str = "symbol,weight,letters,word,cost";

pub(super) struct Records<'a> {
    rest: &'a str,
    delimiter: char,
    pub reads_quotes: bool,
    /// Whether `ulcz code` wrote it, so that every space and quote is meant.
    is_exact: bool,
    ending: char,
    line: u64,
    /// Whether this record has a quoted line break already. Its lines are then not rows of their
    /// own, and asking that again for each cell would take quadratic time.
    has_spanned: bool,
    /// The first line on which a cell starts with a quote that was taken as text.
    pub bare_quote: Option<u64>,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, delimiter: char) -> Self {
        Self {
            rest: text,
            delimiter,
            reads_quotes: true,
            is_exact: text.starts_with(OUR_HEADER),
            ending: line_ending(text),
            line: 1,
            has_spanned: false,
            bare_quote: None,
        }
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let passed;
        (passed, self.rest) = self.rest.split_at(bytes);
        self.line += passed.matches(self.ending).count() as u64;
        passed
    }

    fn record(&mut self) -> Result<Record<'a>> {
        let (start, mut record) = (self.rest, Record::new(self.line, [])?);
        self.has_spanned = false;
        for column in 0.. {
            record.push(Cell { column, text: self.cell(start), is_text: false })?;
            if !self.rest.starts_with(self.delimiter) {
                break;
            }
            self.advance(self.delimiter.len_utf8());
        }
        Ok(record)
    }

    /// `record` is the text from the start of this cell's record on.
    fn cell(&mut self, record: &str) -> Cow<'a, str> {
        let is_padding = |c| c == ' ' || c == '\t' && self.delimiter != '\t';
        let is_end = |c| c == self.delimiter || LINE_ENDS.contains(&c);
        let opened = self.rest.trim_start_matches(is_padding);
        let closed = unquote(opened).filter(|_| self.reads_quotes).and_then(|(text, after)| {
            let after = after.trim_start_matches(is_padding);
            let is_whole = after.chars().next().is_none_or(is_end);
            let spans_rows =
                || !self.has_spanned && self.are_rows(record, record.len() - after.len());
            (is_whole && (self.is_exact || !text.contains(LINE_ENDS) || !spans_rows()))
                .then_some((text, after))
        });
        if let Some((text, after)) = closed {
            self.has_spanned |= text.contains(LINE_ENDS);
            self.advance(self.rest.len() - after.len());
            return text;
        }
        // Python prints the delimiter itself as `','`.
        let is_in_quotes =
            self.rest.chars().take(3).eq(['\'', self.delimiter, '\'']) && !self.is_exact;
        let start = if is_in_quotes { 3 } else { 0 };
        let length = self.rest[start..].find(is_end).map_or(self.rest.len(), |at| start + at);
        if opened.starts_with('"') {
            self.bare_quote.get_or_insert(self.line);
        }
        let text = self.advance(length);
        // Space is dropped, unless it is itself the symbol.
        (if self.is_exact || text.trim().is_empty() { text } else { text.trim() }).into()
    }

    /// Whether the lines of `text` up to the one that holds `end` would each be a row, all alike,
    /// if quotes meant nothing.
    fn are_rows(&self, text: &str, end: usize) -> bool {
        let mut lines = text.split_inclusive(LINE_ENDS).scan(0, |start, line| {
            (std::mem::replace(start, *start + line.len()) < end).then_some(line)
        });
        let shape = |line: &str| {
            let cells = || line.split(self.delimiter);
            (cells().count(), cells().position(|cell| is_any_number(cell.trim())))
        };
        let first = lines.next().map(shape).unwrap_or_default();
        matches!(first, (2.., Some(_)))
            && lines.all(|it| it.trim().is_empty() || shape(it) == first)
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            self.advance(self.rest.len() - self.rest.trim_start_matches(LINE_ENDS).len());
            let line = self.rest.split(LINE_ENDS).next().filter(|line| !line.is_empty())?;
            if is_frame(line) {
                self.advance(line.len());
                continue;
            }
            let record = self.record().inspect_err(|_| self.rest = "");
            if !record.as_ref().is_ok_and(|record| record.width() == 0) {
                return Some(record);
            }
        }
    }
}
