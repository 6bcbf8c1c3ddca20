//! Where a table's titles end, and which of its columns are read.

use super::{
    columns::Columns,
    numbers::count_up,
    reading::Reading,
    record::{Cell, Record},
    shape::{Choice, Shape, is_known_header},
};
use crate::{Result, error::quoted};

const OUR_TITLES: [&str; 5] = ["symbol", "weight", "letters", "word", "cost"];
const MISSING: [&str; 9] = ["n/a", "na", "null", "none", "unknown", "#n/a", "-", "–", "?"];
const MAX_CAPTIONS: usize = 3;
const YEARS: std::ops::Range<u128> = 1900..2100;

/// What a format knows of a table's first record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Unknown,
    Header,
}

pub(super) struct Layout {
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

impl Layout {
    /// What has to be guessed is noted in `reading`.
    pub fn find(
        sample: &mut [Record],
        head: Head,
        columns: Option<&Columns>,
        reading: &mut Reading,
    ) -> Result<Self> {
        let data = if head == Head::Header { sample.len().min(1) } else { start_of_data(sample) };
        let shape = Shape::of(&sample[data..]);
        let mut header = (head == Head::Header).then_some(0).or(find_header(sample, data, &shape));
        if let Some(at) = header {
            title_row_names(&mut sample[at], &shape);
        }
        let found = columns.map(|columns| columns.find(sample)).transpose()?;
        let named_header = found.as_ref().and_then(|found| found.header);
        header = named_header.or(header);
        let titles = header.map(|at| &sample[at]);
        let Choice { symbol, weight, is_clear } = match found {
            Some(found) => Choice { symbol: found.symbol, weight: found.weight, is_clear: true },
            None => shape.choose(titles),
        };

        let is_sure = head == Head::Header
            || named_header.is_some()
            || titles.is_some_and(|it| is_known_header(it) || it.text(symbol).is_empty());
        let preamble = match header {
            Some(at) => {
                let below = sample[..data].iter().skip(at + 1);
                let is_ruled_off = is_ruled_off(sample, data);
                let is_subtitle = |record: &&Record| {
                    is_subtitle(record, &sample[at], symbol, weight)
                        || is_ruled_off && record.filled().all(could_be_a_title)
                };
                at + 1 + below.take_while(is_subtitle).count()
            }
            None if data == sample.len() => 0,
            None => sample[..data].iter().take_while(|record| is_title(record)).count(),
        };
        let is_doubtful = |&(at, record): &(usize, &Record)| match header.filter(|_| is_sure) {
            Some(header) => at > header || at < header && record.could_be_data(),
            None => !is_separator_hint(record),
        };
        for (_, record) in sample[..preamble].iter().enumerate().filter(is_doubtful) {
            reading.guess_title(record.line);
        }
        if !is_clear {
            reading.has_guessed_columns = true;
            let name = |column| match titles.map(|it| it.text(column)).filter(|it| !it.is_empty()) {
                Some(title) => format!("{} ({})", column + 1, quoted(title)),
                None => (column + 1).to_string(),
            };
            reading.guess(format!(
                "column {} was taken as the symbols and column {} as their weights; \
                 --columns SYMBOL,WEIGHT chooses",
                name(symbol),
                name(weight)
            ));
        }
        if header.is_none() {
            doubt_first_row(&sample[preamble..], symbol, weight, reading);
        }
        let is_ours = titles.is_some_and(|it| it.cells.iter().map(|it| &*it.text).eq(OUR_TITLES));
        Ok(Self {
            preamble,
            symbol,
            weight,
            shape,
            titled_width: titles.map(Record::width),
            is_ours,
        })
    }
}

/// The first record with a number in it, or the next if that one is a header nevertheless.
fn start_of_data(sample: &[Record]) -> usize {
    let captions = dated_captions(sample);
    let Some(at) = (captions..sample.len()).find(|&at| sample[at].could_be_data()) else {
        return sample.len();
    };
    let (first, below) = (&sample[at], Shape::of(&sample[at + 1..]));
    let is_wide = first.filled().count() > 2;
    let titles_numbers = |cell: &Cell| {
        cell.column > 0 && below.is_all_numbers(cell.column) && could_be_a_title(cell)
    };
    let numbers: Vec<_> =
        first.filled().filter(|it| it.is_number()).map(|it| it.text.parse().ok()).collect();
    // pandas numbers the columns that have no names.
    let are_positions = numbers.first() == Some(&Some(0)) && count_up(numbers.iter().copied());
    let are_years = numbers.iter().all(|number| number.is_some_and(|it| YEARS.contains(&it)))
        && numbers.is_sorted_by(|a, b| a < b);
    let has_empty_corner = first.text(0).is_empty() && below.is_full(0);
    let is_header = first.filled().any(titles_numbers) && (is_wide || is_known_header(first))
        || (are_positions || are_years) && (has_empty_corner || is_wide && numbers.len() > 1);
    let is_header = is_header && at == sample[..at].iter().take_while(|it| is_title(it)).count();
    at + usize::from(is_header && below.column_count() > 0)
}

/// How many records come before a header although there are numbers in them: `Counts for 2020`.
fn dated_captions(sample: &[Record]) -> usize {
    let is_header = |records: &[Record]| {
        let [above, header, below] = records else { return false };
        let is_phrase = above.filled().any(|cell| cell.text.trim().contains(' '));
        header.filled().count() > 1
            && header.filled().all(could_be_a_title)
            && below.could_be_data()
            && (header.line > above.line + 1 || is_phrase && is_known_header(header))
    };
    let has_header = |at: &usize| sample[..*at].iter().any(is_known_header);
    let found = sample.windows(3).take(MAX_CAPTIONS).position(is_header).map(|above| above + 1);
    found
        .filter(|at| sample[..*at].iter().any(Record::could_be_data) && !has_header(at))
        .unwrap_or(0)
}

/// A first row with a mistyped or missing weight must not pass for a header, and vanish.
fn could_be_a_title(cell: &Cell) -> bool {
    let text = cell.text.trim().to_lowercase();
    let is_mistyped = text.contains(|c: char| c.is_ascii_digit())
        && !text.starts_with(char::is_alphabetic)
        && text.matches(char::is_alphabetic).count() < 4;
    let is_count = |word: &str| word.parse().is_ok_and(|number| !YEARS.contains(&number));
    let is_count_with_words = text.split(' ').any(is_count);
    !cell.is_number() && !is_mistyped && !is_count_with_words && !MISSING.contains(&text.as_str())
}

fn find_header(sample: &[Record], data: usize, shape: &Shape) -> Option<usize> {
    if let Some(at) = sample[..data].iter().position(is_known_header) {
        return Some(at);
    }
    let could_be_header = |&at: &usize| {
        let (record, is_last) = (&sample[at], at + 1 == data);
        let titles_numbers = |cell: &Cell| {
            let is_over_numbers = shape.is_numeric(cell.column) || shape.column_count() == 0;
            (is_over_numbers || lacks_row_names(record, shape)) && could_be_a_title(cell)
        };
        record.width() > 1 && record.filled().any(titles_numbers)
            || is_last && record.could_be_data()
    };
    // A caption may hold the delimiter too, but it stands apart or is made of phrases.
    let is_caption = |&at: &usize| {
        let (record, next) = (&sample[at], sample.get(at + 1));
        record.filled().all(|cell| cell.text.contains(' '))
            || next.is_some_and(|next| next.line > record.line + 1)
    };
    let candidates = || (0..data).filter(could_be_header);
    candidates().find(|at| !is_caption(at)).or(candidates().next_back())
}

/// R writes no cell above its row names, so that the titles stand one column too far left.
fn lacks_row_names(header: &Record, shape: &Shape) -> bool {
    let width = header.width();
    width > 1
        && shape.column_count() == width + 1
        && shape.is_full(width)
        && shape.is_numeric(width)
        && (!shape.is_numeric(width - 1) || shape.is_rank(0))
}

fn title_row_names(header: &mut Record, shape: &Shape) {
    if lacks_row_names(header, shape) {
        header.cells.iter_mut().for_each(|cell| cell.column += 1);
    }
}

/// A second line of titles, or one of units or types.
fn is_subtitle(record: &Record, header: &Record, symbol: usize, weight: usize) -> bool {
    let names_the_index = header.text(symbol).is_empty() && record.text(weight).is_empty();
    let is_narrower = record.width() > 1 && record.width() != header.width();
    record.text(symbol).is_empty()
        || record.text(weight).starts_with(['<', '(', '['])
        || names_the_index
        || is_narrower && record.filled().all(could_be_a_title)
}

/// Whether a rule or a blank line parts the data from all above it, and not its rows from each other.
fn is_ruled_off(sample: &[Record], data: usize) -> bool {
    match sample.get(data.saturating_sub(1)..data + 2) {
        Some([above, first, second]) => {
            first.line > above.line + 1 && second.line == first.line + 1
        }
        _ => false,
    }
}

/// With no header to follow it, a title must be told from a symbol without a weight.
fn is_title(record: &Record) -> bool {
    let mut filled = record.filled();
    let is_phrase = |cell: &Cell| {
        // One character is more likely a symbol, but R calls any vector `x`.
        let is_name = cell.text.chars().count() > 1 || cell.text == "x";
        cell.text.trim().contains(' ') || record.length == 1 && could_be_a_title(cell) && is_name
    };
    let is_comment = record.text(0).starts_with("# ") && !record.could_be_data();
    filled.next().is_some_and(is_phrase) && filled.next().is_none()
        || is_comment
        || is_separator_hint(record)
}

/// Excel's `sep=;`.
fn is_separator_hint(record: &Record) -> bool {
    record.text(0).starts_with("sep=")
}

/// Points out a first row that is read as a symbol, but may be a header whose title is a number.
fn doubt_first_row(rows: &[Record], symbol: usize, weight: usize, reading: &mut Reading) {
    let [first, others @ ..] = rows else { return };
    let is_word = |row: &Record| {
        row.get(symbol).is_some_and(|cell| cell.text.chars().count() > 1 && !cell.is_number())
    };
    let is_whole = |row: &Record| row.text(weight).parse::<u128>().is_ok();
    let is_phrase = |row: &Record| row.text(symbol).contains(' ');
    let stands_out = !others.iter().any(is_word)
        || !others.iter().any(is_whole)
        || is_phrase(first) && !others.iter().any(is_phrase);
    let is_year = first.text(weight).parse().is_ok_and(|number| YEARS.contains(&number));
    if !others.is_empty() && is_word(first) && (first.text(weight) == "0" || is_year && stands_out)
    {
        reading.guess(format!(
            "line {} was taken as the symbol {} with the weight {}; if it is a header, give its \
             two titles to --columns",
            first.line,
            quoted(first.text(symbol)),
            first.text(weight)
        ));
    }
}
