//! Weights as JSON: an object of symbols, or a table by rows or by columns.

use std::{borrow::Cow, collections::HashMap};

use super::{
    columns::Columns,
    json_value::{Members, Value},
    layout::Head,
    python,
    reading::{Reading, check_rows, fault, refusal},
    record::{Cell, Record},
    table::{self, Setting},
    totals,
    weigh::{Written, weigh},
};
use crate::{
    Error, Result,
    error::{one_line, quoted},
};

/// Reads the text if it is JSON, or a Python literal of the same shape.
pub(super) fn read(text: &str, columns: Option<&Columns>) -> Option<Result<Reading>> {
    let start = text.trim_start();
    let is_call = start.split_once('(').is_some_and(|(name, rest)| {
        name.chars().all(|c| c.is_ascii_alphabetic() || c == '_') && rest.starts_with(['{', '['])
    });
    if !start.starts_with(['{', '[', '(']) && !is_call {
        return None;
    }
    let as_json = |text: &str| {
        let values = Value::all(text)?;
        let is_table = values.iter().all(|value| value.is_nested());
        Ok(is_table.then(|| Document::new(text, columns).read(values)))
    };
    as_json(text).unwrap_or_else(|why: serde_json::Error| {
        let as_python = python::to_json(text).and_then(|json| as_json(&json).ok()?);
        let invalid = || fault(why.line() as u64, format!("not valid JSON: {}", one_line(&why)));
        as_python.or_else(|| is_meant_as_json(start).then(|| Err(invalid())))
    })
}

/// A CSV file may start with the symbol `{` or `[`, but no quote follows it then.
fn is_meant_as_json(text: &str) -> bool {
    let inside = text.trim_start_matches(|c: char| "{[".contains(c) || c.is_whitespace());
    inside.starts_with('"') && inside.len() < text.len()
}

/// A table's cell, by its column.
type Placed<'a> = (usize, Value<'a>);

struct Document<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
    columns: Option<&'a Columns>,
}

impl<'a> Document<'a> {
    fn new(text: &'a str, columns: Option<&'a Columns>) -> Self {
        Self { text, line_ends: text.match_indices('\n').map(|(at, _)| at).collect(), columns }
    }

    fn line(&self, value: Value) -> u64 {
        let offset = value.0.get().as_ptr().addr() - self.text.as_ptr().addr();
        1 + self.line_ends.partition_point(|&end| end < offset) as u64
    }

    /// Opens a value. The text is valid, so only its kind or a lone surrogate can be at fault.
    fn open<T>(&self, value: Value<'a>, how: fn(Value<'a>) -> serde_json::Result<T>) -> Result<T> {
        how(value).map_err(|why| -> Error {
            let why = one_line(why);
            let why = why.split(" at line ").next().unwrap_or_default();
            fault(self.line(value), format!("not a table of weights: {why}"))
        })
    }

    fn read(&self, values: Vec<Value<'a>>) -> Result<Reading> {
        check_rows(values.len())?;
        match values[..] {
            [value] if value.is_object() => self.object(self.open(value, Value::members)?),
            [value] => {
                let items = self.open(value, Value::items)?;
                let is_pair = matches!(items[..], [a, b] if a.is_string() && b.is_number());
                self.list(if is_pair { values } else { items }, None)
            }
            _ => self.list(values, None),
        }
    }

    fn object(&self, members: Members<'a>) -> Result<Reading> {
        let member = |name: &str| members.iter().find(|(key, _)| key == name).map(|it| it.1);
        if member("codewords").is_some_and(Value::is_array) && self.columns.is_none() {
            return Err(refusal(
                "this is a codebook, not a table of weights; give it to compress as --codebook, \
                 or take the weights out of it with --columns symbol,weight",
            ));
        }
        let items = |name| member(name).map(|it| self.open(it, Value::items)).transpose();
        let values = || members.iter().map(|(_, value)| value.unwrapped());
        let rows = member("codewords").into_iter().chain(values()).find(|it| it.holds_rows());
        if let Some(rows) = rows {
            let rows = self.open(rows, Value::items)?;
            return match (items("columns")?, items("index")?) {
                (Some(titles), Some(index)) => self.split(&titles, index, rows),
                (titles, _) => self.list(rows, titles),
            };
        }
        let nested: Vec<_> =
            members.iter().filter(|it| it.1.unwrapped().is_nested()).cloned().collect();
        // Beside the table there may be a name or a total, but not a table's worth of numbers.
        if nested.is_empty() || values().filter(|value| value.is_number()).count() > 1 {
            return self.pairs(members.iter().map(|(key, _)| key.clone()).zip(values()));
        }
        let beside = members.iter().find(|(_, value)| value.unwrapped().is_number());
        let mut reading = self.grid(nested)?;
        if let Some((key, _)) = beside {
            reading.guess(format!("the member {} was taken to be no symbol", quoted(key)));
        }
        Ok(reading)
    }

    /// Symbols and their weights, with nothing to choose.
    fn pairs(&self, pairs: impl Iterator<Item = (String, Value<'a>)>) -> Result<Reading> {
        if self.columns.is_some_and(|columns| columns.names() != ["1", "2"]) {
            return Err(refusal("it has no columns to choose from: each symbol has one value"));
        }
        let row = |(symbol, value)| {
            let weight = self.open(value, Value::text)?;
            Ok(Written { line: self.line(value), symbol: Some(symbol), weight })
        };
        let mut reading = weigh(pairs.map(row).collect::<Result<_>>()?, None, Reading::default())?;
        totals::point_out(&mut reading);
        reading.checked()
    }

    /// Rows that are arrays, objects or bare numbers.
    fn list(&self, rows: Vec<Value<'a>>, titles: Option<Vec<Value<'a>>>) -> Result<Reading> {
        match rows.first() {
            Some(&first) if first.is_object() => {
                let keys = self.open(first, Value::members)?;
                if keys.len() == 1 {
                    let members = rows.iter().map(|&row| self.open(row, Value::members));
                    return self.pairs(members.collect::<Result<Vec<_>>>()?.into_iter().flatten());
                }
                self.records(rows.into_iter().map(|row| (None, row)), keys)
            }
            Some(first) if first.is_number() => {
                let mut reading = self.pairs((0u64..).map(|at| at.to_string()).zip(rows))?;
                reading.guess("the list names no symbols, so they were numbered from 0");
                Ok(reading)
            }
            _ => {
                let texts = |titles: Vec<_>| {
                    titles.into_iter().map(|it| self.open(it, Value::text)).collect()
                };
                let record = |row| {
                    let cells = self.open(row, Value::items)?.into_iter().enumerate().collect();
                    self.record(self.line(row), None, cells)
                };
                let titles: Option<Result<_>> = titles.map(texts);
                self.table(titles.transpose()?, rows.into_iter().map(record))
            }
        }
    }

    /// What pandas calls `split`: titles, an index, and rows.
    fn split(
        &self,
        titles: &[Value<'a>],
        index: Vec<Value<'a>>,
        rows: Vec<Value<'a>>,
    ) -> Result<Reading> {
        let titles = titles.iter().map(|&title| self.open(title, Value::text));
        let record = |(name, row)| {
            let cells = (1..).zip(self.open(row, Value::items)?);
            self.record(self.line(row), None, [(0, name)].into_iter().chain(cells).collect())
        };
        let titles = [Ok("".into())].into_iter().chain(titles).collect::<Result<_>>()?;
        self.table(Some(titles), index.into_iter().zip(rows).map(record))
    }

    /// Objects with the `keys` of the first, each perhaps with a name of its own.
    fn records(
        &self,
        rows: impl Iterator<Item = (Option<String>, Value<'a>)>,
        keys: Members,
    ) -> Result<Reading> {
        let mut rows = rows.peekable();
        let index = rows.peek().and_then(|(name, _)| name.as_ref()).map(|_| String::new());
        let titles: Vec<_> = index.into_iter().chain(keys.into_iter().map(|it| it.0)).collect();
        let places: HashMap<_, _> = titles.iter().cloned().zip(0..).collect();
        let record = |(name, row)| {
            let place = |(key, value)| Some((*places.get(&key)?, value));
            let cells = self.open(row, Value::members)?.into_iter().filter_map(place).collect();
            self.record(self.line(row), name, cells)
        };
        self.table(Some(titles.into_iter().map(Cow::from).collect()), rows.map(record))
    }

    /// An object of objects or of arrays, whose members may be the rows or the columns.
    fn grid(&self, members: Members<'a>) -> Result<Reading> {
        let open = |value: Value<'a>| match value.is_object() {
            true => self.open(value, Value::members),
            false => {
                Ok((0u64..).map(|at| at.to_string()).zip(self.open(value, Value::items)?).collect())
            }
        };
        let (first, inner) = (members[0].1, open(members[0].1)?);
        let has_key = |members: &Members| {
            let names = self.columns.map(Columns::names).into_iter().flatten();
            let mut titles = names.filter(|name| name.parse::<usize>().is_err());
            titles.any(|title| members.iter().any(|(key, _)| key.eq_ignore_ascii_case(title)))
        };
        // A column is of one kind, and most tables are taller than they are wide.
        let strings = inner.iter().filter(|(_, value)| value.is_string()).count();
        let is_mixed = strings > 0 && strings < inner.len();
        let is_taller = strings == 0 && members.len() > inner.len();
        if first.is_object() && !has_key(&members) && (has_key(&inner) || is_mixed || is_taller) {
            return self.records(members.into_iter().map(|(key, row)| (Some(key), row)), inner);
        }

        let places: HashMap<_, _> = inner.iter().map(|(name, _)| name).zip(0..).collect();
        let mut rows: Vec<Vec<Placed>> = vec![Vec::new(); inner.len()];
        let index = first.is_object().then(Cow::default);
        for (column, (title, values)) in (usize::from(index.is_some())..).zip(&members) {
            for (name, value) in open(*values)? {
                let cause = || {
                    format!("{} has a value that {} lacks", quoted(title), quoted(&members[0].0))
                };
                let row: &usize =
                    places.get(&name).ok_or_else(|| fault(self.line(value), cause()))?;
                rows[*row].push((column, value));
            }
        }
        let record = |((name, value), cells): (&(String, Value), _)| {
            self.record(self.line(*value), first.is_object().then(|| name.clone()), cells)
        };
        let titles = index.into_iter().chain(members.iter().map(|(key, _)| key.clone().into()));
        self.table(Some(titles.collect()), inner.iter().zip(rows).map(record))
    }

    /// A `name` goes in the first column.
    fn record(
        &self,
        line: u64,
        name: Option<String>,
        mut cells: Vec<Placed<'a>>,
    ) -> Result<Record<'a>> {
        let mut record = Record::empty(line);
        if let Some(name) = name {
            record.push(Cell { column: 0, text: name.into(), is_text: false })?;
        }
        cells.sort_by_key(|&(column, _)| column);
        // Beside a number, "7" is a symbol. Some tools write every value as a string.
        let is_typed = cells.iter().any(|(_, value)| value.is_number());
        for (column, value) in cells {
            let (text, is_text) = (self.open(value, Value::text)?, is_typed && value.is_string());
            record.push(Cell { column, text, is_text })?;
        }
        Ok(record)
    }

    fn table(
        &self,
        titles: Option<Vec<Cow<'a, str>>>,
        rows: impl Iterator<Item = Result<Record<'a>>>,
    ) -> Result<Reading> {
        let head = if titles.is_some() { Head::Header } else { Head::Unknown };
        let header = titles.map(|titles| Record::new(1, titles));
        let setting = Setting { head, delimiter: None, columns: self.columns };
        table::read(header.into_iter().chain(rows), setting)
    }
}
