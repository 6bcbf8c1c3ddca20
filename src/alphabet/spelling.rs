//! How signs are written as text.

use std::collections::HashMap;

use super::{definition::Alphabet, sign::Letter};
use crate::error::quoted;

/// The synthesis rotation.
pub(crate) const BASES: [u8; 4] = *b"ACGT";
/// Every strand is written as if it followed a `T`.
pub(crate) const FIRST_BASE: u8 = 3;

pub(super) const MAX_SPELLING_BYTES: usize = 64;

/// How the spellings of signs are put together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    /// One after another: no spelling begins another.
    Joined,
    /// With a space between them.
    Spaced,
    /// Joined; the signs are `0`, and this many zeros and a one.
    OpenRuns(u32),
    /// As bases. A sign's spelling has a digit per base: its step in the rotation from the base
    /// before. A step of 0 repeats the base.
    Dna,
}

/// The other ways in which an alphabet's text comes back from people and programs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    None,
    /// Dots and dashes, as an editor changes them.
    Marks,
    /// Morse letters as dots and dashes.
    Morse,
    /// In quotes, or with other escapes.
    Json,
    /// With the titles of FASTA, or with the U of RNA.
    Dna,
    /// With colons between the bytes.
    Hex,
}

impl Dialect {
    /// What a character may stand for, likeliest first: itself, and itself in the other case.
    pub fn readings(self, character: char) -> impl Iterator<Item = char> {
        fn single(mut cased: impl ExactSizeIterator<Item = char>) -> Option<char> {
            cased.next().filter(|_| cased.len() == 0)
        }
        let thymine = (self == Self::Dna && matches!(character, 'U' | 'u')).then_some('T');
        let (upper, lower) = (single(character.to_uppercase()), single(character.to_lowercase()));
        [Some(character), thymine, upper, lower].into_iter().flatten()
    }
}

impl Alphabet {
    /// How many spaces are worth putting back at an end of a text: none unless a space is a letter,
    /// and else so many that more come by chance once in 2^32 texts, up to 64.
    pub(crate) fn most_trimmed_spaces(&self) -> usize {
        let space = self.signs().iter().find(|sign| sign.given.spelling == " ");
        let bits = space.map(|space| self.capacity_per_tick() * space.ticks as f64);
        bits.map_or(0, |bits| (32.0 / bits).ceil().min(64.0) as usize)
    }

    pub(crate) fn dialect(&self) -> Dialect {
        let characters = || self.signs().iter().flat_map(|sign| sign.given.spelling.chars());
        let is_marks = || {
            characters().all(|it| matches!(it, '.' | '-'))
                && ['.', '-'].iter().all(|&mark| characters().any(|it| it == mark))
        };
        match (self.family(), self.notation()) {
            (Some("morse"), _) => Dialect::Morse,
            (Some("json"), _) => Dialect::Json,
            (Some("hex"), _) => Dialect::Hex,
            (_, Notation::Dna) => Dialect::Dna,
            (_, Notation::Joined) if is_marks() => Dialect::Marks,
            _ => Dialect::None,
        }
    }
}

impl Notation {
    /// Checks a user's names and spellings, and decides whether they need spaces. With memory, a
    /// spelling may come more than once, at different costs.
    pub(super) fn for_letters(letters: &[Letter], has_memory: bool) -> Result<Self, String> {
        let mut names = HashMap::new();
        for Letter { name, spelling, .. } in letters {
            check_text("name", name)?;
            check_text("spelling", spelling)?;
            if names.insert(name, spelling).is_some_and(|other| !has_memory || other != spelling) {
                return Err(format!("two letters are named {}", quoted(name)));
            }
        }
        let mut sorted: Vec<_> = letters.iter().map(|letter| letter.spelling.as_str()).collect();
        sorted.sort_unstable();
        if has_memory {
            sorted.dedup();
        }
        if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(format!("two letters are spelled {}", quoted(pair[0])));
        }
        if !sorted.windows(2).any(|pair| pair[1].starts_with(pair[0])) {
            return Ok(Self::Joined);
        }
        match sorted.iter().find(|spelling| spelling.contains(char::is_whitespace)) {
            None => Ok(Self::Spaced),
            Some(spelling) => Err(format!(
                "the spelling {} holds a space, but spaces must separate these letters, \
                 since one spelling begins another",
                quoted(spelling)
            )),
        }
    }
}

/// Text that may go to a terminal, and survive line wrapping, as it is.
pub(super) fn check_text(what: &str, text: &str) -> Result<(), String> {
    let fault = if text.is_empty() {
        "is empty".to_owned()
    } else if text.len() > MAX_SPELLING_BYTES {
        format!("is longer than {MAX_SPELLING_BYTES} bytes")
    } else if text.contains(|c: char| c.is_control() || "\u{FEFF}\u{FFFD}".contains(c)) {
        "holds a control character".to_owned()
    } else {
        return Ok(());
    };
    Err(format!("the {what} {} {fault}", quoted(text)))
}
