//! What a table of lines has around its symbols and rows: quotes, bullets and comments. Any of
//! them may also be part of a symbol, so `parse` compares the readings with and without comments.

use std::collections::HashSet;

use super::{
    lines::is_frame,
    numbers::count_numbers,
    reading::{Reading, Row},
    tokens::unquote,
};
use crate::{encoding::line_ending, error::quoted};

const MARKS: [&str; 7] = ["#", "//", "/*", "<!--", "%", "--", ";"];

/// Takes off the bullets of a list, and the single quotes that Python and YAML print.
pub(super) fn undecorate(reading: &mut Reading) {
    let is_bullet = |bullet: &&str| reading.rows.iter().all(|row| row.symbol.starts_with(bullet));
    if reading.rows.len() > 1 && ["- ", "* "].iter().any(is_bullet) {
        reading.rows.iter_mut().for_each(|row| row.symbol.replace_range(..2, ""));
        reading.guess("the dash or star before each symbol was removed; to keep it, use JSON");
    }
    let rows = &mut reading.rows;
    let unquoted = |row: &Row| {
        let text = row.symbol.strip_prefix(['b', 'u']).unwrap_or(&row.symbol);
        let is_quoted = text.len() > 2 && text.starts_with('\'') && text.ends_with('\'');
        is_quoted.then(|| unquote(text).into_owned())
    };
    let Some(first) = rows.iter().find(|row| unquoted(row).is_some()) else { return };
    let first = quoted(&first.symbol);
    // Python quotes all, though "it's" has lost its double quotes by now. YAML quotes no words.
    let is_python = rows.iter().all(|row| row.symbol.contains('\''));
    let is_word = |text: String| text.matches(char::is_alphabetic).count() > 1;
    let is_yaml = !rows.iter().filter_map(unquoted).any(is_word);
    let bare: Vec<_> = rows.iter().map(|row| unquoted(row).unwrap_or(row.symbol.clone())).collect();
    if (is_python || is_yaml) && bare.iter().collect::<HashSet<_>>().len() == bare.len() {
        rows.iter_mut().zip(bare).for_each(|(row, bare)| row.symbol = bare);
        reading.guess(format!("quotes were removed, as from {first}; to keep them, use JSON"));
    } else {
        reading.guess(format!("{first} was read with its quotes; remove any that are not meant"));
    }
}

/// Warns of symbols that seem to hold a comment, and counts them against the reading.
pub(super) fn suspect_comments(reading: &mut Reading) {
    let phrases = reading.rows.iter().map(|row| &row.symbol).filter(|it| it.contains(' '));
    let (marked, others): (Vec<_>, Vec<_>) =
        phrases.partition(|it| comment_start(&format!("0 {it}")).is_some());
    if let Some(first) = marked.first().map(|it| quoted(it)) {
        // In a table of phrases, `; and` is likely a symbol.
        let is_odd = 2 * others.len() < reading.rows.len();
        reading.unused_numbers += if is_odd { 2 * marked.len() } else { 0 };
        reading.guess(format!("{first} was taken as a symbol; remove it if it is a comment"));
    }
}

/// Where a line's comment starts: at the beginning, or at a word that comes after a number.
fn comment_start(line: &str) -> Option<usize> {
    let is_mark = |at: usize| MARKS.iter().any(|mark| line[at..].starts_with(mark));
    let (indent, digit) = (line.len() - line.trim_start().len(), line.find(char::is_numeric));
    // `# 5`, `#,5` and `#tag 5` are rows, and `#,count` and `;count` are headers.
    let (mark, words) = line[indent..].split_once(' ').unwrap_or((&line[indent..], ""));
    let has_words = words.trim_start().starts_with(char::is_alphabetic);
    let is_sentence = has_words && !mark.contains(char::is_alphanumeric);
    let is_note = digit.is_none() && !mark.contains([',', ';', '\t']) && !is_frame(line);
    if is_mark(indent) && (is_sentence || is_note) {
        return Some(indent);
    }
    let (digit, end) = (digit?, line.rfind(char::is_alphanumeric)?);
    let mut starts = line.match_indices([' ', '\t']).map(|(at, _)| at + 1);
    starts.find(|&at| digit < at && at < end && is_mark(at))
}

/// The same lines without their comments, and a warning if a whole line with a number is gone.
pub(super) fn without_comments(text: &str) -> (String, Option<String>) {
    let (mut bare, mut warning, mut is_in_block) = (String::new(), None, false);
    let ending = line_ending(text);
    for (number, line) in (1..).zip(text.split(ending)) {
        let start = if is_in_block { Some(0) } else { comment_start(line) };
        let (kept, comment) = line.split_at(start.unwrap_or(line.len()));
        is_in_block = (is_in_block || comment.starts_with("/*")) && !comment.contains("*/");
        if warning.is_none() && kept.trim().is_empty() && count_numbers(comment) > 0 {
            warning = Some(format!("line {number} was skipped as a comment; quote it to keep it"));
        }
        bare += if comment.is_empty() { kept } else { kept.trim_end() };
        bare.push(ending);
    }
    (bare, warning)
}
