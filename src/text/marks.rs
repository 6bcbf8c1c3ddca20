//! Dots and dashes as editors and decoders write them, and Morse letters made of them.

use crate::alphabet::morse;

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
