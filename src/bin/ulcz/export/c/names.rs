//! Users' text as parts of C identifiers.

use std::collections::HashMap;

const MAX_NAME_LENGTH: usize = 28;
/// Small compilers tell 63 characters apart. `_LETTER_` and a number leave these to prefix and name.
const ROOM: usize = 46;
/// Leaves room for the code of any one character, and for the header's own names.
pub const MAX_PORTABLE_PREFIX: usize = 40;

pub fn parse_prefix(text: &str) -> Result<String, &'static str> {
    let is_identifier = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_identifier {
        Ok(text.into())
    } else {
        Err("expected a letter, then letters, digits or underscores")
    }
}

/// The template with a prefix for `ulcz` and `ULCZ` in its names. A prefix may itself hold those,
/// so none is searched once it is in place.
pub fn prefixed(template: &str, prefix: &str) -> String {
    let (given, upper) = (format!("{prefix}_"), format!("{}_", prefix.to_uppercase()));
    let pieces: Vec<_> = template.split("ULCZ_").map(|it| it.replace("ulcz_", &given)).collect();
    pieces.join(&upper)
}

/// A different name for each text, none of them `taken`.
///
/// Where texts would share a name, each has its number added: if one kept the plain name, it could
/// be mistaken for the other.
pub fn distinct(
    texts: impl Iterator<Item: AsRef<str>>,
    prefix: &str,
    taken: &[&str],
) -> Vec<String> {
    let length = (ROOM - prefix.len().min(MAX_PORTABLE_PREFIX)).min(MAX_NAME_LENGTH);
    let plain: Vec<_> = texts.map(|text| name(text.as_ref(), length)).collect();
    let mut uses = HashMap::<&str, u32>::new();
    for name in plain.iter().map(String::as_str).chain(taken.iter().copied()) {
        *uses.entry(name).or_default() += 1;
    }
    let numbered = |(number, name): (usize, &String)| match uses[name.as_str()] {
        1 => name.clone(),
        _ => format!("{name}_n{number}"),
    };
    plain.iter().enumerate().map(numbered).collect()
}

/// `volume up` is `VOLUME_UP` and `vol+` is `VOL_x2B`. A lone letter keeps its case.
fn name(text: &str, length: usize) -> String {
    match text.as_bytes() {
        [] => return "EMPTY".into(),
        [letter] if letter.is_ascii_alphabetic() => return text.into(),
        [b'\\', b'x', high, low] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
            return text[1..].into();
        }
        _ => {}
    }
    let is_word = |c: Option<char>| c.is_some_and(|c| c.is_ascii_alphanumeric());
    let (mut name, mut before, mut chars) = (String::new(), None, text.chars().peekable());
    while let Some(c) = chars.next().filter(|_| name.len() < length) {
        let is_inside_word = is_word(before) && is_word(Some(c));
        let is_break = " -_".contains(c) && is_word(before) && is_word(chars.peek().copied());
        if before.is_some() && !is_inside_word && !is_break {
            name.push('_');
        }
        match c {
            _ if is_break => {}
            _ if c.is_ascii_alphanumeric() => name.push(c.to_ascii_uppercase()),
            _ if c.is_ascii() => name += &format!("x{:02X}", c as u32),
            _ => name += &format!("u{:04X}", c as u32),
        }
        before = Some(c);
    }
    name.truncate(length);
    name.trim_end_matches('_').into()
}
