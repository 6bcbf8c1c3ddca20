//! What a line costs when it is keyed in Morse as it stands.

use crate::alphabet::morse;

/// A gap between words is this much longer than one between letters.
const WORD_GAP: u64 = 4;

/// The time that keying a line in Morse takes, in dots: the unit of the alphabet `morse`.
///
/// Case, and characters that Morse lacks, are lost for nothing.
///
/// ```
/// assert_eq!(ulcz::message::plain_keying(b"Paris paris"), 96);
/// ```
pub fn plain_keying(line: &[u8]) -> u64 {
    let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).count() as u64;
    line.iter().filter_map(duration).sum::<u64>() + WORD_GAP * words.saturating_sub(1)
}

/// How many of a line's bytes plain keying loses.
pub(super) fn unkeyable_bytes(line: &[u8]) -> u64 {
    line.iter().filter(|byte| !byte.is_ascii_whitespace() && duration(byte).is_none()).count()
        as u64
}

fn duration(byte: &u8) -> Option<u64> {
    let mut signs = morse::letters().chain(morse::PUNCTUATION);
    let sign = signs.find(|sign| sign.0 == char::from(byte.to_ascii_uppercase()))?;
    Some(morse::duration(sign.1))
}
