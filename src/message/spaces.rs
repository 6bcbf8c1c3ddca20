//! Spaces that were trimmed from the ends of a line, where a space is a letter.

use crate::Alphabet;

/// Each guess is one more chance for a damaged line to pass its check. So a short check allows only
/// a few spaces in all, and a long one many.
const FEW_SPACES: usize = 4;
const MANY_SPACES: usize = 24;

/// The most spaces that are put back on one line. It is zero where a space is no letter.
pub(super) fn most_trimmed(alphabet: &Alphabet, check_bits: u32) -> usize {
    alphabet.most_trimmed_spaces().min(if check_bits > 8 { MANY_SPACES } else { FEW_SPACES })
}

/// What a line may have been before it was trimmed, with the fewest spaces first.
pub(super) fn untrimmed(line: &[u8], most: usize) -> impl Iterator<Item = Vec<u8>> {
    let counts = (1..=most).flat_map(|all| (0..=all).map(move |before| (before, all - before)));
    // An end that still has a space was not trimmed.
    let is_possible = move |&(before, after): &(usize, usize)| {
        (before == 0 || !line.starts_with(b" ")) && (after == 0 || !line.ends_with(b" "))
    };
    let pad = move |(before, after)| [&b" ".repeat(before), line, &b" ".repeat(after)].concat();
    counts.filter(is_possible).map(pad)
}
