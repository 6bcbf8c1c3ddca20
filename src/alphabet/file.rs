//! A user's own alphabet, from a TOML file.

use serde::Deserialize;

use super::{
    definition::Alphabet,
    draft::Draft,
    sign::Letter,
    spec::{default_name, parse_cost},
    spelling::check_text,
};
use crate::{
    Error, Result, encoding,
    error::{at_most, one_line},
};

const EXAMPLE: &str = r#"letters = [{ spelling = ".", cost = 1 }, { spelling = "-", cost = 2 }]"#;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    name: Option<String>,
    #[serde(alias = "letter")]
    letters: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: Option<String>,
    spelling: Option<String>,
    cost: toml::Spanned<toml::Value>,
}

impl Alphabet {
    /// The most bytes that [`Alphabet::from_toml`] accepts.
    pub const MAX_FILE_BYTES: usize = 8 << 20;

    /// Reads the contents of an alphabet file, in UTF-8 or UTF-16.
    ///
    /// A letter needs a `cost`. Its `name` and `spelling` default to each other, and to `a`, `b`,
    /// and so on.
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
        let (name, letters) = parse(contents).map_err(invalid)?;
        Self::custom(name, letters)
    }

    pub(crate) fn custom(name: String, letters: Vec<Letter>) -> Result<Self> {
        check_text("alphabet's name", &name).map_err(invalid)?;
        Draft::finite(letters).finish(name, true).map_err(invalid)
    }
}

fn invalid(cause: String) -> Error {
    Error::Alphabet { cause, example: EXAMPLE.into() }
}

fn parse(contents: &[u8]) -> Result<(String, Vec<Letter>), String> {
    let text =
        encoding::decode(contents).map_err(|fault| format!("line {}: {fault}", fault.line))?;
    let on_line = |offset, cause| format!("line {}: {cause}", encoding::line_of(&text, offset));
    let file: File = toml::from_str(&text).map_err(|fault| {
        on_line(fault.span().map_or(0, |span| span.start), one_line(fault.message()))
    })?;
    let letter = |(position, entry): (usize, Entry)| {
        // The text of the number has all its digits; its value as a float may not.
        let written = match entry.cost.get_ref() {
            toml::Value::String(text) => text.clone(),
            toml::Value::Integer(whole) => whole.to_string(),
            _ => text.get(entry.cost.span()).unwrap_or_default().replace('_', ""),
        };
        let cost = parse_cost(&written).map_err(|cause| on_line(entry.cost.span().start, cause))?;
        let name = entry.name.or(entry.spelling.clone()).unwrap_or_else(|| default_name(position));
        Ok(Letter::new(&name, entry.spelling.unwrap_or(name.clone()), cost))
    };
    let letters =
        file.letters.into_iter().enumerate().map(letter).collect::<Result<_, String>>()?;
    Ok((file.name.unwrap_or_else(|| "custom".into()), letters))
}
