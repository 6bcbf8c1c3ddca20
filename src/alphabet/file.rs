//! A user's own alphabet, from a TOML file.

use serde::Deserialize;

use super::{
    builder::{AlphabetBuilder, LetterRule, invalid},
    built_in::{default_name, parse_cost},
    definition::Alphabet,
    sign::Letter,
};
use crate::{
    Result, encoding,
    error::{at_most, one_line},
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct AlphabetFile {
    name: Option<String>,
    #[serde(alias = "letter")]
    letters: Vec<ListedLetter>,
    #[serde(default)]
    forbid: Vec<String>,
    start: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ListedLetter {
    name: Option<String>,
    spelling: Option<String>,
    cost: toml::Spanned<toml::Value>,
    from: Option<String>,
    to: Option<String>,
}

impl Alphabet {
    /// The most bytes that [`Alphabet::from_toml`] accepts.
    pub const MAX_FILE_BYTES: usize = 8 << 20;

    /// Reads the contents of an alphabet file, in UTF-8 or UTF-16.
    ///
    /// A letter needs a `cost`. Its `name` and `spelling` default to each other, and to `a`, `b`,
    /// and so on. `forbid`, `start`, and a letter's `from` and `to` are as in [`AlphabetBuilder`].
    ///
    /// ```
    /// let alphabet = ulcz::Alphabet::from_toml(br#"
    ///     name = "infrared"
    ///     letters = [
    ///         { name = "short", spelling = "s", cost = 1125 },
    ///         { name = "long", spelling = "L", cost = 2250 },
    ///     ]
    /// "#)?;
    /// assert_eq!(alphabet.letter_count(), Some(2));
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn from_toml(contents: &[u8]) -> Result<Self> {
        at_most("bytes in an alphabet file", contents.len() as u64, Self::MAX_FILE_BYTES)?;
        parse(contents).map_err(invalid)?.build()
    }
}

fn parse(contents: &[u8]) -> Result<AlphabetBuilder, String> {
    let text =
        encoding::decode(contents).map_err(|fault| format!("line {}: {fault}", fault.line))?;
    let on_line = |offset, cause| format!("line {}: {cause}", encoding::line_of(&text, offset));
    let file: AlphabetFile = toml::from_str(&text).map_err(|fault| {
        on_line(fault.span().map_or(0, |span| span.start), one_line(fault.message()))
    })?;
    let letter = |(position, entry): (usize, ListedLetter)| {
        // The text of the number has all its digits; its value as a float may not.
        let written = match entry.cost.get_ref() {
            toml::Value::String(text) => text.clone(),
            toml::Value::Integer(whole) => whole.to_string(),
            _ => text.get(entry.cost.span()).unwrap_or_default().replace('_', ""),
        };
        let cost = parse_cost(&written).map_err(|cause| on_line(entry.cost.span().start, cause))?;
        let name = entry.name.or(entry.spelling.clone()).unwrap_or_else(|| default_name(position));
        let letter = Letter::new(&name, entry.spelling.unwrap_or(name.clone()), cost);
        Ok(LetterRule { letter, from: entry.from, to: entry.to })
    };
    let letters =
        file.letters.into_iter().enumerate().map(letter).collect::<Result<_, String>>()?;
    let name = file.name.unwrap_or_else(|| "custom".into());
    Ok(AlphabetBuilder { name, letters, forbid: file.forbid, start: file.start })
}
