//! Finds the table among the nested values of JSON or source code.
//!
//! The search follows the numbers. At each level it looks at the value that holds most of them. If
//! that has siblings like it, they are the table's rows or columns. If not, the table is inside it.

use std::collections::{HashMap, HashSet};

use super::{
    columns::Columns,
    literal::{Form, Value, offset},
    numbers::count_numbers,
    reading::{MAX_ROWS, Reading, Row, check_rows, fault, refusal},
    record::{Cell, Record},
    table,
    weigh::{self, weigh},
};
use crate::{Result, error::quoted};

/// Each level takes a pass over the text, so this limit keeps the time linear.
const MAX_DEPTH: usize = 16;
const CODEBOOK: &str =
    "this is a codebook, not a table of weights; to read its weights, use --columns symbol,weight";

/// Reads the table in `text`, which has these outermost `values`.
pub(super) fn read(text: &str, values: Vec<Value>, columns: Option<&Columns>) -> Result<Reading> {
    let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
    let (document, mut level) = (Document { text, line_ends, columns }, values);
    if let Some(&last) = level.last().filter(|it| it.form == Form::Unclosed) {
        return Err(fault(document.line(last), "a bracket is never closed; is the file complete?"));
    }
    // On a lone line, what looks like a comment may be more symbols, as in `a 5, # 3, b 2`.
    let end = level.last().map_or(0, |it| offset(text, it.text) + it.text.len());
    if level.len() > 1 && !text.trim().contains('\n') && count_numbers(&text[end..]) > 0 {
        return Err(fault(1, "a comment may hide more symbols; put each on a line of its own"));
    }
    let (mut parent, mut beside, mut skipped) = (None, Vec::new(), Vec::<Value>::new());
    let mut depths = 0..MAX_DEPTH;
    let mut reading = loop {
        depths.next().ok_or_else(|| refusal("the brackets are nested too deeply for a table"))?;
        check_rows(level.len())?;
        level.iter_mut().for_each(|it| *it = it.without_call());
        let codewords = member(&level, "codewords").filter(|it| it.text.starts_with('['));
        if codewords.is_some() && columns.is_none() {
            return Err(refusal(CODEBOOK));
        }
        let Some(chosen) = codewords.or_else(|| richest(&level)) else {
            break document.flat(level, parent)?;
        };
        let inside = chosen.items();
        let is_chosen = |it: &Value| std::ptr::eq(it.text, chosen.text);
        let is_row = |it: &Value| it.is_nested() && it.key.is_none() && it.head == chosen.head;
        let has_rows = level.iter().any(|it| is_row(it) && !is_chosen(it))
            || parent.is_some() && level.len() == 1 && is_row(&chosen) && is_mixed(&inside);
        let keys: HashSet<_> = inside.iter().map(|it| it.key).filter(Option::is_some).collect();
        let is_like = |it: &Value| match (has_rows, keys.is_empty()) {
            (true, _) => is_row(it),
            (_, true) => !chosen.holds_rows() && it.items().len() == inside.len(),
            _ => 2 * it.items().iter().filter(|it| keys.contains(&it.key)).count() >= keys.len(),
        };
        let (parts, others): (Vec<Value>, Vec<Value>) =
            level.iter().partition(|it| is_chosen(it) || is_like(it));
        skipped.extend(others.iter().filter(|it| it.numbers > 0 && !it.is_named("index")));
        match (has_rows, parts.len()) {
            (true, _) => break document.rows(&parts, &beside)?,
            (_, 2..) => break document.grid(&parts)?,
            _ => (level, parent, beside) = (inside, Some(chosen), others),
        }
    };
    if let Some(&first) = skipped.first() {
        let (line, name) =
            (document.line(first), quoted(&first.name().unwrap_or(first.text.into())));
        reading.guess(format!("line {line}: {name} was skipped, as it is not part of the table"));
        reading.unused_numbers += skipped.iter().map(|it| it.numbers).sum::<usize>();
    }
    Ok(reading)
}

fn member<'a>(values: &[Value<'a>], name: &str) -> Option<Value<'a>> {
    values.iter().copied().find(|it| it.is_named(name))
}

/// The nested value with the most numbers, unless more of them stand loose beside it. Among values
/// of about that size, it is the first list of rows, or else the first.
fn richest<'a>(level: &[Value<'a>]) -> Option<Value<'a>> {
    let nested = || level.iter().copied().filter(|it| it.unwrapped().is_nested());
    let most = nested().map(|it| it.numbers).max()?;
    let loose = level.iter().filter(|it| it.unwrapped().is_number()).count();
    let rich = nested().filter(|it| (2 * it.numbers > most || most == 0) && loose < most.max(2));
    rich.min_by_key(|it| !it.holds_rows())
}

/// Whether values are strings beside others, as those of a row are.
fn is_mixed(values: &[Value]) -> bool {
    (1..values.len()).contains(&values.iter().filter(|it| it.form == Form::Quoted).count())
}

struct Document<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
    columns: Option<&'a Columns>,
}

impl<'a> Document<'a> {
    fn line(&self, value: Value) -> u64 {
        1 + self.line_ends.partition_point(|&end| end < offset(self.text, value.text)) as u64
    }

    /// Plain values: keys with their weights, symbols and weights in turn, or weights alone.
    fn flat(&self, mut values: Vec<Value<'a>>, parent: Option<Value>) -> Result<Reading> {
        if let Some(reading) = self.repeated_keys(&values) {
            return reading;
        }
        if self.columns.is_some_and(|columns| columns.names()[0] != "1") {
            return Err(refusal("each symbol has just one value here; leave out --columns"));
        }
        // Outside all brackets, a title or a declaration may come before the first key.
        let is_title = |it: &&Value| it.numbers == 0 && !it.is_field();
        let titles = values.iter().take_while(is_title).count();
        if parent.is_none() && values.get(titles).is_some_and(|it| it.is_field()) {
            values.drain(..titles);
        }
        // In `a (5), b (3)`, what stands before the brackets is the symbol.
        let has_heads = matches!(values[..], [a, b, ..] if a.head != b.head)
            && values.iter().all(|it| !it.head.is_empty());
        for it in &mut values {
            *it = Value { key: it.key.or(has_heads.then_some(it.head)), ..it.unwrapped() };
        }
        let row = |symbol, it: Value<'a>| Row { line: self.line(it), symbol, weight: it.read() };
        let is_pair =
            |it: &[Value]| it.len() == 2 && (!it[0].is_number() || it[0].form != it[1].form);
        // Several lines without keys or brackets are a table of lines, even if it has an error.
        let is_one_line = values.iter().all(|&it| self.line(it) == self.line(values[0]));
        let is_list = values.iter().all(|it| it.key.is_none()) && (parent.is_some() || is_one_line);
        let rows = if is_list && values.chunks(2).all(is_pair) {
            values.chunks(2).map(|pair| row(pair[0].read().into(), pair[1])).collect()
        } else if is_list && (parent.is_some() || self.text.trim_end().ends_with(']')) {
            return weigh::numbered(values.into_iter().map(|it| (self.line(it), it.read())));
        } else if let Some(&lone) = values.iter().find(|it| it.key.is_none()) {
            let cause = format!("{} is not a symbol with its weight", quoted(lone.text));
            return Err(fault(self.line(lone), cause));
        } else {
            values.into_iter().map(|it| row(it.name().unwrap_or_default().into(), it)).collect()
        };
        // A map with no name is how programs pass their symbols.
        let is_exact = parent.is_some_and(|it| it.key.is_none());
        weigh(rows, Reading { is_exact, ..Reading::default() })
    }

    /// Records without brackets, as in YAML, TOML and XML: each starts with the same key.
    fn repeated_keys(&self, values: &[Value<'a>]) -> Option<Result<Reading>> {
        let fields = values.iter().copied().filter(|it| it.is_field() || it.numbers > 0);
        let mut seen = HashSet::new();
        let first = fields.clone().map(|it| it.key).find(|&key| !seen.insert(key))??;
        let fields: Vec<_> = fields.skip_while(|it| it.key != Some(first)).collect();
        let rows = fields.chunk_by(|_, next| next.key != Some(first));
        let rows = rows.map(|row| (Value { key: None, ..row[0] }, row.to_vec()));
        let has_text = fields.iter().any(|it| !it.is_number());
        (has_text && fields.iter().all(|it| it.is_field())).then(|| self.table(None, rows))
    }

    /// A list of rows. pandas puts their `columns` and `index` beside it.
    fn rows(&self, rows: &[Value<'a>], beside: &[Value<'a>]) -> Result<Reading> {
        if matches!(rows[0].items()[..], [only] if only.key.is_some()) {
            let pairs = rows.iter().flat_map(|row| row.items()).take(MAX_ROWS + 1);
            return self.flat(pairs.collect(), Some(rows[0]));
        }
        // `zip(['a', 'b'], [5, 3])` has two columns, and so has what NumPy's `unique` returns.
        let is_all =
            |at: usize, form| rows[at].items().iter().all(|it| (it.key, it.form) == (None, form));
        let is_numpy = rows[0].head == "array" && rows[0].text.starts_with('[');
        if rows.len() == 2 && (is_numpy || is_all(0, Form::Quoted)) && is_all(1, Form::Number) {
            return self.grid(rows);
        }
        let [titles, index] = ["columns", "index"].map(|it| member(beside, it).map(Value::items));
        let mut index = titles.as_ref().and(index).into_iter().flatten().map(|it| it.text);
        let as_key = |it: Value<'a>| Value { key: Some(it.text), ..it };
        let titles = titles.map(|titles| titles.into_iter().map(as_key).collect());
        self.table(titles, rows.iter().map(|&it| (Value { key: index.next(), ..it }, it.items())))
    }

    /// Lists or maps side by side, which may be the rows or the columns.
    fn grid(&self, parts: &[Value<'a>]) -> Result<Reading> {
        let first = parts[0].items();
        let is_map = first.iter().any(|it| it.key.is_some());
        let are_titles = |values: &[Value]| {
            let mut names = self.columns.map(Columns::names).into_iter().flatten();
            names.any(|name| name.parse::<usize>().is_err() && member(values, name).is_some())
        };
        // A column holds values of one kind, and most tables are taller than they are wide.
        let is_taller = parts.len() > first.len() && first.iter().all(|it| it.form != Form::Quoted);
        if !are_titles(parts) && (are_titles(&first) || is_mixed(&first) || is_map && is_taller) {
            return self.table(None, parts.iter().map(|&row| (row, row.items())));
        }
        let places: HashMap<_, _> = first.iter().map(|it| it.key).zip(0..).collect();
        let mut rows = vec![Vec::new(); first.len()];
        for part in parts {
            for (position, value) in part.items().into_iter().enumerate() {
                let place = if is_map { places.get(&value.key) } else { Some(&position) };
                let cause = "the first column has no row for this value; add one";
                let row = place.and_then(|&at| rows.get_mut(at));
                let row = row.ok_or_else(|| fault(self.line(value), cause))?;
                row.push(Value { key: part.key.filter(|_| is_map), ..value });
            }
        }
        self.table(Some(parts.to_vec()), first.into_iter().zip(rows))
    }

    /// Reads rows, each with its values. The keys of `titles`, or else of the first row's values,
    /// name the columns. A row's own key goes in a first column, which has no title.
    fn table(
        &self,
        titles: Option<Vec<Value<'a>>>,
        rows: impl Iterator<Item = (Value<'a>, Vec<Value<'a>>)>,
    ) -> Result<Reading> {
        let mut rows = rows.peekable();
        let (first, values) = rows.peek().ok_or_else(|| refusal("the table is empty"))?;
        let titles = titles.or(values.iter().any(|it| it.key.is_some()).then(|| values.clone()));
        let shift = usize::from(first.key.is_some());
        let names = titles.iter().flatten().map(|it| it.name().unwrap_or_default());
        let names: Vec<_> = std::iter::repeat_n("".into(), shift).chain(names).collect();
        let places: HashMap<_, _> = names.iter().cloned().zip(0..).collect();
        let records = rows.map(|(row, mut values)| {
            // Such as `.to_string()`.
            values.retain(|it| it.text != "()");
            let mut record = Record::new(self.line(row), row.name().filter(|_| shift > 0))?;
            // Beside a number, "7" is a symbol. But some programs write every value as a string.
            let is_typed = values.iter().any(|it| it.unwrapped().form == Form::Number);
            for (position, value) in (shift..).zip(values) {
                let place = value.name().map_or(Some(&position), |name| places.get(&name));
                let Some(&column) = place else { continue };
                let value = if value.head.is_empty() { value } else { value.unwrapped() };
                let is_text = is_typed && value.form == Form::Quoted;
                record.push(Cell { column, text: value.read(), is_text })?;
            }
            record.cells.sort_by_key(|cell| cell.column);
            Ok(record)
        });
        let header = titles.is_some().then(|| Record::new(1, names));
        table::read(header.into_iter().chain(records), titles.is_some(), None, self.columns)
    }
}
