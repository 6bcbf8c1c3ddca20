//! The other ways in which people and programs write letter text: dots and dashes as editors change
//! them, Morse as dots and dashes, JSON's other escapes, wrapped lines, and the titles of FASTA.

use crate::{
    Alphabet,
    alphabet::{Notation, morse},
};

/// No letter has more marks, and one more shows that.
const MAX_MARKS: usize = 6;

/// The plain dots or dash that a character stands for.
pub(crate) fn plain_marks(character: char) -> Option<&'static str> {
    match character {
        '.' | '·' | '•' | '∙' | '⋅' => Some("."),
        '…' => Some("..."),
        '-' | '–' | '−' | '‐' | '‑' | '_' => Some("-"),
        _ => None,
    }
}

/// What stands between Morse letters, beside white space.
pub(crate) fn is_stroke(character: char) -> bool {
    matches!(character, '/' | '|')
}

/// The marks of the Morse letter that is being read.
#[derive(Default)]
pub(crate) struct Keyed(String);

impl Keyed {
    pub fn add(&mut self, marks: &str) {
        if self.0.len() < MAX_MARKS {
            self.0 += marks;
        }
    }

    /// Ends the letter, if one was begun. Marks that make none are the error.
    pub fn take(&mut self) -> Result<Option<char>, String> {
        match morse::letters().find(|letter| letter.1 == self.0) {
            None if !self.0.is_empty() => Err(std::mem::take(&mut self.0)),
            found => {
                self.0.clear();
                Ok(found.map(|letter| letter.0))
            }
        }
    }
}

/// An escape that the `json` alphabet does not write, from after its backslash.
#[derive(Default)]
pub(crate) struct Escape(String);

impl Escape {
    pub fn starts_with(character: char) -> bool {
        matches!(character, '/' | 'u')
    }

    /// Takes a character. Once the escape is whole, returns how the alphabet spells the same.
    pub fn add(&mut self, character: char) -> Result<Option<String>, String> {
        self.0.push(character);
        if self.0 != "/" && self.0.len() < "u0000".len() {
            return Ok(None);
        }
        let escape = format!("\\{}", self.0);
        let meant = serde_json::from_str::<String>(&format!("\"{escape}\""));
        let usual = meant.and_then(|meant| serde_json::to_string(&meant)).unwrap_or_default();
        match usual.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(usual) if usual.is_ascii() && usual.len() <= 2 && usual != "\x7F" => {
                Ok(Some(usual.into()))
            }
            _ => Err(format!("the escape \\{} is not a letter of json", self.0.escape_debug())),
        }
    }
}

/// Whether text was cut into lines at a fixed column, even in the middle of a letter.
///
/// Wrapping between words puts a line end in place of a space, and leaves ragged lines.
pub(super) fn is_hard_wrapped(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let mut lines: Vec<_> = text.trim_end().lines().collect();
    lines.pop();
    let is_even =
        |width: fn(&str) -> usize| lines.windows(2).all(|pair| width(pair[0]) == width(pair[1]));
    let kept_a_space = |line: &&str| line.starts_with(' ') || line.ends_with(' ');
    (is_even(str::len) || is_even(|line| line.chars().count()))
        && lines.iter().all(|line| line.trim().contains(' '))
        && (lines.len() >= 8 || lines.iter().any(kept_a_space))
}

pub(super) fn fasta_title(alphabet: &Alphabet) -> String {
    format!(">ulcz {alphabet}")
}

/// The DNA alphabet that the title at the start of a text names, whatever was added around it.
pub(crate) fn alphabet_in_title(text: &str) -> Option<Alphabet> {
    let title = text.trim_start().strip_prefix('>')?.split(['\n', '\r']).next()?;
    let words = title.split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, ':' | '-' | '+'));
    let named = words.filter(|word| word.to_lowercase().starts_with("dna"));
    named.filter_map(|word| word.parse::<Alphabet>().ok()).find(|it| it.notation() == Notation::Dna)
}
