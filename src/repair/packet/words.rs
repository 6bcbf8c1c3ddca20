//! The spellings that packets are made of, and how often each is to be used.

use crate::{
    Alphabet,
    alphabet::{Edge, Notation, StateId, Ticks, WHOLE_SHARE},
};

/// One, in the fixed-point numbers that measure bits, shares and rates.
pub(crate) const ONE: u32 = 1 << 16;

/// A search has to guess each lost letter, which is hopeless among many more.
const MAX_WORDS: usize = 256;
const MAX_CHARACTERS: usize = 4096;
/// A word that is this much rarer than the first adds next to nothing.
const RAREST_SHIFT: u32 = 14;

/// An edge of the alphabet's graph as it is written, or a whole letter of `rll:D,inf`.
pub(super) struct Word {
    pub spelling: String,
    pub to: StateId,
    pub weight: u64,
    pub ticks: Ticks,
}

impl Word {
    pub fn of(alphabet: &Alphabet, edge: &Edge) -> Self {
        let sign = &alphabet.signs()[edge.sign as usize];
        let space = if alphabet.notation() == Notation::Spaced { " " } else { "" };
        let spelling = [&sign.given.spelling, space].concat();
        Self { spelling, to: edge.to, weight: edge.share.max(1), ticks: sign.ticks }
    }
}

/// The words in use in one state, likeliest first. Where there was a choice, one is left.
pub(super) fn words(alphabet: &Alphabet, edges: &[Edge]) -> Vec<Word> {
    let mut words: Vec<_> = edges.iter().take(MAX_WORDS).map(|it| Word::of(alphabet, it)).collect();
    if let Notation::OpenRuns(_) = alphabet.notation() {
        let zero = words.remove(0);
        let longer = |word: &Word| Word {
            spelling: [&zero.spelling[..], &word.spelling].concat(),
            to: word.to,
            weight: (word.weight * zero.weight / WHOLE_SHARE).max(1),
            ticks: word.ticks + zero.ticks,
        };
        let letters = std::iter::successors(words.pop(), |word| Some(longer(word)));
        words = letters.take(MAX_WORDS).collect();
    }
    // A letter that is sent too seldom cannot be told from noise, however much it costs.
    if let [first, others @ ..] = &mut words[..]
        && !others.is_empty()
    {
        first.weight = first.weight.min(3 * others.iter().map(|word| word.weight).sum::<u64>());
    }

    let (rarest, mut characters) = (words[0].weight >> RAREST_SHIFT, 0);
    let fits = |word: &&Word| {
        characters += word.spelling.chars().count();
        word.weight > rarest && characters <= MAX_CHARACTERS
    };
    let count = words.iter().take_while(fits).count();
    words.truncate(count.max(2));
    words
}

/// The bits that a text carries for each of its characters that `counts`. `states` has the words of
/// each of the alphabet's states.
pub(super) fn bits_per(
    alphabet: &Alphabet,
    states: &[Vec<Word>],
    counts: impl Fn(char) -> bool,
) -> u32 {
    let (mut bits, mut characters) = (0, 0);
    for (state, words) in alphabet.graph().states().iter().zip(states) {
        let total = log2(words.iter().map(|word| word.weight).sum());
        for word in words {
            let frequency = u128::from(state.frequency) * u128::from(word.weight);
            bits += frequency * u128::from(total - log2(word.weight));
            characters += frequency * word.spelling.chars().filter(|&c| counts(c)).count() as u128;
        }
    }
    (bits / characters.max(1)) as u32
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
