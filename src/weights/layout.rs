//! Where a table's titles and header end, and which of its columns are read.

use std::ops::Range;

use super::{
    columns::Columns,
    numbers::count_up,
    reading::Reading,
    record::{Cell, Record},
    shape::{Choice, Shape},
};
use crate::{Result, error::quoted};

/// The header of `ulcz code --format csv`.
const OUR_TITLES: [&str; 5] = ["symbol", "weight", "letters", "word", "cost"];
/// What people write where a weight is missing.
const MISSING: [&str; 9] = ["n/a", "na", "null", "none", "unknown", "#n/a", "-", "–", "?"];
const MAX_CAPTIONS: usize = 3;
const YEARS: Range<u128> = 1900..2100;

pub(super) struct TableLayout {
    /// How many records come before the data.
    pub preamble: usize,
    pub symbol: usize,
    pub weight: usize,
    pub shape: Shape,
    /// The number of columns that the header covers, if there is one.
    pub titled_width: Option<usize>,
    /// Whether `ulcz code` wrote it, with an apostrophe before what could be a formula.
    pub is_ours: bool,
}

impl TableLayout {
    /// Judges a table by its first records, and adds its guesses to `reading`.
    pub fn find(
        sample: &mut [Record],
        has_header: bool,
        columns: Option<&Columns>,
        reading: &mut Reading,
    ) -> Result<Self> {
        let data = if has_header { 1 } else { start_of_data(sample) };
        let shape = Shape::of(&sample[data..]);
        let header = has_header.then_some(0).or(find_header(sample, data, &shape));
        if let Some(at) = header.filter(|&at| lacks_first_title(&sample[at], &shape)) {
            sample[at].cells.iter_mut().for_each(|cell| cell.column += 1);
        }
        let (named, named_header) = columns.map(|it| it.find(sample)).transpose()?.unzip();
        let header = named_header.flatten().or(header);
        let titles = header.map(|at| &sample[at]);
        let Choice { symbol, weight, is_clear } = named.unwrap_or_else(|| shape.choose(titles));

        let preamble = match header {
            Some(at) => at + 1 + subtitles(&sample[at..], data.saturating_sub(at), symbol, weight),
            None if data == sample.len() => 0,
            None => sample[..data].iter().take_while(|record| is_title(record)).count(),
        };
        // Each skipped line gets a warning, unless it is or precedes a header that is certain.
        let is_sure = has_header
            || named_header.flatten().is_some()
            || titles.is_some_and(|it| it.is_known_header() || it.text(symbol).is_empty());
        for (at, record) in sample[..preamble].iter().enumerate() {
            let is_above = |header| at == header || at < header && !record.could_be_data();
            if !(is_sure && header.is_some_and(is_above)) {
                reading.guess_title(record.line);
            }
        }
        if !is_clear {
            let title = |at| Some(format!(" ({})", quoted(&titles?.get(at)?.text)));
            let name = |at| format!("{}{}", at + 1, title(at).unwrap_or_default());
            let (symbol, weight) = (name(symbol), name(weight));
            reading.guess(format!(
                "column {symbol} was taken as the symbols and column {weight} as their weights; \
                 to choose others, use --columns SYMBOL,WEIGHT"
            ));
        }
        // pandas calls an unnamed column 0. A year may be a title too, unless other rows are alike.
        let is_word = |cell: &&Cell| cell.text.chars().count() > 1 && !cell.is_number();
        let count = |it: &Record| it.get(symbol).filter(is_word).and(it.text(weight).parse().ok());
        let is_alike = |rows: &[Record]| rows[1..].iter().any(|row| count(row).is_some());
        let is_odd = |rows: &[Record]| rows[0].text(symbol).contains(' ') || !is_alike(rows);
        if let (None, rows @ [first, _, ..]) = (header, &sample[preamble..])
            && count(first).is_some_and(|it| it == 0 || YEARS.contains(&it) && is_odd(rows))
        {
            let (symbol, weight) = (quoted(first.text(symbol)), first.text(weight));
            reading.guess(format!(
                "the first row was taken as the symbol {symbol} with the weight {weight}; if it \
                 is a header, give its two titles to --columns"
            ));
        }
        let is_ours = titles.is_some_and(|it| it.cells.iter().map(|it| &*it.text).eq(OUR_TITLES));
        let titled_width = titles.map(Record::width);
        Ok(Self { preamble, symbol, weight, shape, titled_width, is_ours })
    }
}

/// The first record that has a number, and is neither a caption nor a header.
fn start_of_data(sample: &[Record]) -> usize {
    let captions = numbered_captions(sample);
    let Some(at) = (captions..sample.len()).find(|&at| sample[at].could_be_data()) else {
        return sample.len();
    };
    let (first, below) = (&sample[at], Shape::of(&sample[at + 1..]));
    let is_wide = first.filled().count() > 2;
    let is_over_numbers = |cell: &Cell| {
        cell.column > 0 && below.column(cell.column).is_all_numbers && could_be_a_title(cell)
    };
    // Titles may be years, or the positions by which pandas calls unnamed columns.
    let numbers: Vec<_> =
        first.filled().filter(|it| it.is_number()).map(|it| it.text.parse().ok()).collect();
    let are_positions = numbers.first() == Some(&Some(0)) && count_up(numbers.iter().copied());
    let are_years = numbers.iter().all(|number| number.is_some_and(|it| YEARS.contains(&it)))
        && numbers.is_sorted_by(|a, b| a < b);
    let has_empty_corner = first.text(0).is_empty() && below.column(0).is_full;
    let is_header = first.filled().any(is_over_numbers) && (is_wide || first.is_known_header())
        || (are_positions || are_years) && (has_empty_corner || is_wide && numbers.len() > 1);
    at + usize::from(is_header && sample[..at].iter().all(is_title) && below.column_count() > 0)
}

/// How many records come before the header although they have numbers, as `Counts for 2020` has.
fn numbered_captions(sample: &[Record]) -> usize {
    let is_header = |&at: &usize| {
        let (above, header) = (&sample[at - 1], &sample[at]);
        let is_phrase = above.filled().any(|cell| cell.text.trim().contains(' '));
        header.filled().count() > 1
            && header.filled().all(could_be_a_title)
            && sample[at + 1].could_be_data()
            && (header.line > above.line + 1 || is_phrase && header.is_known_header())
    };
    let header = (1..sample.len().saturating_sub(1)).take(MAX_CAPTIONS).find(is_header);
    header.filter(|&at| !sample[..at].iter().any(Record::is_known_header)).unwrap_or(0)
}

/// A first row with a mistyped or missing weight must not pass for a header, and vanish.
fn could_be_a_title(cell: &Cell) -> bool {
    let text = cell.text.trim().to_lowercase();
    let is_mistyped = text.contains(|c: char| c.is_ascii_digit())
        && !text.starts_with(char::is_alphabetic)
        && text.matches(char::is_alphabetic).count() < 4;
    let has_count = text.split(' ').any(|word| word.parse().is_ok_and(|it| !YEARS.contains(&it)));
    !cell.is_number() && !is_mistyped && !has_count && !MISSING.contains(&text.as_str())
}

/// The header among the records before `data`: one with known titles, or with text over numbers.
fn find_header(sample: &[Record], data: usize, shape: &Shape) -> Option<usize> {
    let could_be_header = |&at: &usize| {
        let record = &sample[at];
        let is_anywhere = shape.column_count() == 0 || lacks_first_title(record, shape);
        let is_over_numbers = |cell: &&Cell| is_anywhere || shape.column(cell.column).is_numeric;
        record.width() > 1 && record.filled().filter(is_over_numbers).any(could_be_a_title)
            || at + 1 == data && record.could_be_data()
    };
    // A caption may contain the delimiter too, but it is made of phrases or stands apart.
    let is_caption = |&at: &usize| {
        sample[at].filled().all(|cell| cell.text.contains(' '))
            || sample.get(at + 1).is_some_and(|next| next.line > sample[at].line + 1)
    };
    let candidates = || (0..data).filter(could_be_header);
    let known = sample[..data].iter().position(Record::is_known_header);
    known.or(candidates().find(|at| !is_caption(at))).or(candidates().next_back())
}

/// R writes no title above its row names, so the other titles stand one column too far left.
fn lacks_first_title(header: &Record, shape: &Shape) -> bool {
    let (width, last) = (header.width(), shape.column(header.width()));
    width > 1
        && shape.column_count() == width + 1
        && last.is_full
        && last.is_numeric
        && (!shape.column(width - 1).is_numeric || shape.column(0).is_rank)
}

/// How many records between the header, which is the first, and `data` hold units, types or more
/// titles. Any other there is a row with a bad weight.
fn subtitles(records: &[Record], data: usize, symbol: usize, weight: usize) -> usize {
    let header = &records[0];
    // A rule or a blank line is above the first row, and not between the rows.
    let gap =
        |at: usize| Some(records.get(at)?.line.saturating_sub(records[at.checked_sub(1)?].line));
    let is_ruled_off = gap(data) > Some(1) && gap(data + 1) == Some(1);
    let is_subtitle = |record: &&Record| {
        let has_other_width = record.width() > 1 && record.width() != header.width();
        record.text(symbol).is_empty()
            || record.text(weight).starts_with(['<', '(', '['])
            || header.text(symbol).is_empty() && record.text(weight).is_empty()
            || (has_other_width || is_ruled_off) && record.filled().all(could_be_a_title)
    };
    records[..data].iter().skip(1).take_while(is_subtitle).count()
}

/// Where no header follows, this tells a title from a symbol whose weight is missing.
fn is_title(record: &Record) -> bool {
    let [cell] = record.filled().collect::<Vec<_>>()[..] else {
        return record.text(0).starts_with("# ") && !record.could_be_data();
    };
    // One character is more likely a symbol, but R calls any vector `x`.
    let is_name = cell.text.chars().count() > 1 || cell.text == "x";
    cell.text.trim().contains(' ') || record.length == 1 && is_name && could_be_a_title(cell)
}
