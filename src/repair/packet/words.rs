//! The spellings that packets are made of, and how often each is to be used.

use std::collections::HashSet;

use crate::{
    Alphabet,
    alphabet::{Notation, Ticks},
};

/// One, in the fixed-point numbers that measure bits, shares and rates.
pub(crate) const ONE: u32 = 1 << 16;

/// A search has to guess each lost letter, which is hopeless among many more.
const MAX_WORDS: usize = 256;
const MAX_CHARACTERS: usize = 4096;
/// A word that is this much rarer than the first adds next to nothing.
const RAREST_SHIFT: u32 = 14;

/// A sign as it is written, or a whole letter of `rll:D,inf`.
pub(super) struct Word {
    pub spelling: Vec<char>,
    pub weight: u64,
    pub ticks: Ticks,
}

/// The words in use, cheapest first. There are at least two.
pub(super) fn words(alphabet: &Alphabet) -> Vec<Word> {
    let (signs, shares) = (alphabet.signs(), &alphabet.labels().shares);
    let word = |(rank, &share): (usize, &u64)| {
        let space = (alphabet.notation() == Notation::Spaced).then_some(' ');
        let spelling = signs[rank].given.spelling.chars().chain(space).collect();
        Word { spelling, weight: share.max(1), ticks: signs[rank].ticks }
    };
    let mut words: Vec<_> = shares.iter().enumerate().take(MAX_WORDS).map(word).collect();
    if let Notation::OpenRuns(_) = alphabet.notation() {
        let zero = words.remove(0);
        let longer = |word: &Word| Word {
            spelling: [&zero.spelling[..], &word.spelling].concat(),
            weight: ((word.weight * zero.weight) >> 32).max(1),
            ticks: word.ticks + zero.ticks,
        };
        let letters = std::iter::successors(words.pop(), |word| Some(longer(word)));
        words = letters.take(MAX_WORDS).collect();
    }
    // Noise drowns a letter that is sent too seldom, however dear it is.
    words[0].weight =
        words[0].weight.min(3 * words[1..].iter().map(|word| word.weight).sum::<u64>());

    let (rarest, mut characters) = (words[0].weight >> RAREST_SHIFT, 0);
    let fits = |word: &&Word| {
        characters += word.spelling.len();
        word.weight > rarest && characters <= MAX_CHARACTERS
    };
    let count = words.iter().take_while(fits).count();
    words.truncate(count.max(2));
    words
}

/// The bits that a text carries for each of its characters that `counts`.
pub(super) fn bits_per(words: &[Word], counts: impl Fn(char) -> bool) -> u32 {
    let total = log2(words.iter().map(|word| word.weight).sum());
    let mean = |of: &dyn Fn(&Word) -> u64| words.iter().map(|w| w.weight * of(w)).sum::<u64>();
    let bits = mean(&|word| (total - log2(word.weight)).into());
    (bits / mean(&|word| word.spelling.iter().filter(|&&c| counts(c)).count() as u64)) as u32
}

/// The characters at which words part. An error in any other one gives itself away.
pub(super) fn telling_characters(words: &[Word]) -> HashSet<char> {
    let mut sorted: Vec<_> = words.iter().map(|word| &word.spelling).collect();
    sorted.sort_unstable();
    let parting = |pair: &[&Vec<char>]| {
        pair[0].iter().zip(pair[1]).find(|(a, b)| a != b).map(|(&a, &b)| [a, b])
    };
    sorted.windows(2).filter_map(parting).flatten().collect()
}

/// The logarithm in units of `1 / ONE`, a bit at a time.
pub(super) fn log2(value: u64) -> u32 {
    let mut mantissa = (value << value.leading_zeros()) >> 32;
    (0..ONE.ilog2()).fold(value.ilog2(), |log, _| {
        mantissa = (mantissa * mantissa) >> 31;
        let bit = mantissa >> 32;
        mantissa >>= bit;
        2 * log + bit as u32
    })
}
