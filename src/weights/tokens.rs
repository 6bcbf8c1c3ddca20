//! Splits JSON or source code into tokens. One tolerant syntax covers all common languages.

use std::borrow::Cow;

/// What may stand between a key and its value. A longer link comes before its own prefix.
const LINKS: [&str; 7] = ["=>", "->", "<-", ":=", "=", ":", ". "];
const LINE_COMMENTS: [&str; 6] = ["#", "//", "-- ", "%", ";;", "```"];
const BLOCK_COMMENTS: [(&str, &str); 4] =
    [("/*", "*/"), ("(* ", "*)"), ("\"\"\"", "\"\"\""), ("'''", "'''")];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Token {
    Open,
    Close,
    Separator,
    Link,
    Quoted,
    /// A name, a number, or anything else.
    Word,
}

/// The tokens of a text, each with its spelling. Spaces and comments are skipped.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (Token, &str)> {
    let mut start = 0;
    let all = std::iter::from_fn(move || {
        let (before, rest) = text.split_at(start);
        let (token, length) = next_token(before, rest, rest.chars().next()?);
        start += length;
        Some(token.map(|token| (token, &rest[..length])))
    });
    all.flatten()
}

/// The token that `rest` starts with, if any, and the bytes to move on by.
fn next_token(before: &str, rest: &str, first: char) -> (Option<Token>, usize) {
    let (token, after) = (|token| (Some(token), first.len_utf8()), &rest[first.len_utf8()..]);
    let starts = |mark: &str| rest.starts_with(mark);
    let starts_line = || before.trim_end_matches(' ').chars().next_back().is_none_or(|c| c == '\n');
    let line_length = || rest.find(['\r', '\n']).unwrap_or(rest.len());
    match first {
        _ if let Some(length) = string_length(rest) => (Some(Token::Quoted), length),
        // Kotlin writes `'a' to 5`.
        't' if starts("to ") && before.trim_end().ends_with(['"', '\'']) => (Some(Token::Link), 2),
        _ if first.is_alphanumeric() => (Some(Token::Word), word_length(rest)),
        _ if is_bare_key(before, first, after) => token(Token::Word),
        _ if first.is_whitespace() => (None, first.len_utf8()),
        '[' | '{' => token(Token::Open),
        ')' | ']' | '}' => token(Token::Close),
        ',' => token(Token::Separator),
        // A YAML list's dash.
        '-' if starts("- ") && starts_line() => (None, 1),
        _ if let Some((open, close)) = BLOCK_COMMENTS.iter().find(|it| starts(it.0)) => {
            // A comment that never ends is reported like a bracket that is never closed.
            let end = rest[open.len()..].find(close).map(|at| open.len() + at + close.len());
            end.map_or((Some(Token::Open), rest.len()), |end| (None, end))
        }
        _ if LINE_COMMENTS.into_iter().any(starts) => (None, line_length()),
        _ if let Some(link) = LINKS.iter().find(|it| starts(it)) => (Some(Token::Link), link.len()),
        '(' => token(Token::Open),
        ';' => token(Token::Separator),
        _ => (Some(Token::Word), word_length(rest)),
    }
}

/// Java and Go print a map's keys without quotes, even spaces and commas: `{ =7, ,=2}`.
fn is_bare_key(before: &str, key: char, after: &str) -> bool {
    let has_number = |value: &str| value.starts_with(|c: char| c.is_ascii_digit());
    let value = after.strip_prefix(['=', ':']).map(|it| it.strip_prefix(' ').unwrap_or(it));
    let follows_number = || before.trim_end_matches(' ').ends_with(|c: char| c.is_ascii_digit());
    value.is_some_and(has_number)
        && (before.ends_with(['{', '['])
            || before.ends_with(", ")
            || before.ends_with(' ') && !" :".contains(key) && follows_number())
}

fn word_length(text: &str) -> usize {
    let is_end = |&(at, c): &(usize, char)| match c {
        ':' => !text[at + 1..].starts_with(':') && !text[..at].ends_with(':'),
        '-' | '<' | '/' => ["->", "<-", "/*", "// "].iter().any(|it| text[at..].starts_with(it)),
        _ => c.is_whitespace() || "()[]{},;=".contains(c),
    };
    text.char_indices().skip(1).find(is_end).map_or(text.len(), |(at, _)| at)
}

/// The length of the string that starts this text, if it is closed on the same line.
pub(super) fn string_length(text: &str) -> Option<usize> {
    let quoted = text.strip_prefix(['b', 'u', 'L']).unwrap_or(text);
    let mut chars = quoted.chars();
    let is_tripled = |c| quoted.chars().take(3).eq([c; 3]);
    let quote = chars.next().filter(|&c| "\"'`".contains(c) && !is_tripled(c))?;
    loop {
        match chars.next().filter(|&c| c != '\n')? {
            '\\' => drop(chars.next()),
            c if c == quote => return Some(text.len() - chars.as_str().len()),
            _ => {}
        }
    }
}

/// The value of a string, given with its quotes. An unknown escape stays as it is written.
pub(super) fn unquote(string: &str) -> Cow<'_, str> {
    let quoted = string.trim_start_matches(char::is_alphabetic);
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return rest.into();
    }
    // JSON writes a character past U+FFFF as two escapes.
    if let Ok(text) = serde_json::from_str::<String>(quoted) {
        return text.into();
    }
    let mut text = String::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        let (c, length) = escape(escaped).unwrap_or(('\\', 0));
        text.extend(plain.chars().chain([c]));
        rest = &escaped[length..];
    }
    (text + rest).into()
}

/// The character that the escape after a backslash stands for, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let (start, most, radix) = match text.chars().next()? {
        'u' if text.starts_with("u{") => (2, 6, 16),
        'u' => (1, 4, 16),
        'U' => (1, 8, 16),
        'x' => (1, 2, 16),
        '0'..='7' => (0, 3, 8),
        c @ ('\\' | '\'' | '"') => return Some((c, 1)),
        // These stand for the control characters 7 to 13, in this order.
        c => return "abtnvfr".find(c).map(|at| (char::from(7 + at as u8), 1)),
    };
    let end = start + text[start..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
    let c = char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?;
    Some((c, end + usize::from(start == 2 && text[end..].starts_with('}'))))
}
