//! The byte decoder's table: for the next few bits, the whole words in them.

use std::{ops::Range, sync::Arc};

use super::{BadBits, BitView, WordList};

/// How many bits index a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableSize {
    /// Built in a third of the time.
    Small = 11,
    /// Larger ones fall out of the first cache, and are no faster.
    Large = 13,
}

impl TableSize {
    /// That with which building a table and decoding `count` bytes take least time together.
    pub fn for_bytes(count: usize) -> Self {
        if count < 48 << 10 { Self::Small } else { Self::Large }
    }
}

/// The most words in a step.
pub(super) const STEP_BYTES: usize = 3;

/// From the top: how many words (2 bits), their bytes (24), and their length (6).
///
/// Where no word fits the index, the first and last are 0, and between them is the number of a
/// longer word that begins so, plus one.
#[derive(Clone, Copy, Default)]
pub(super) struct Step(u32);

impl Step {
    const BYTES: u32 = 0xFF_FFFF << 6;

    #[inline(always)]
    pub fn count(self) -> usize {
        (self.0 >> 30) as usize
    }

    /// The words' bytes, and then anything.
    #[inline(always)]
    pub fn bytes(self) -> [u8; 4] {
        self.0.rotate_right(6).to_le_bytes()
    }

    #[inline(always)]
    pub fn len(self) -> u32 {
        self.0 & 63
    }

    fn long_word(self) -> Option<usize> {
        (self.0 as usize >> 6).checked_sub(1)
    }
}

/// Some words in a row: their bits, and the step that takes them.
#[derive(Clone, Copy)]
struct Phrase {
    bits: u32,
    step: Step,
}

impl Phrase {
    /// This, which is one word, and then `rest`.
    fn then(self, rest: Self) -> Self {
        let moved_up = (rest.step.0 & Step::BYTES) << 8 | rest.step.0 & !Step::BYTES;
        Self { bits: self.bits | rest.bits << self.step.len(), step: Step(self.step.0 + moved_up) }
    }
}

pub(super) struct Steps {
    /// By the next bits; their number is a power of two. None is longer than its index.
    pub table: Vec<Step>,
    pub size: TableSize,
    words: Arc<WordList>,
    bytes: Vec<u8>,
    /// By byte, for the words that fit the index.
    lens: [u8; 256],
    /// By long word: the next that has the same index.
    alike: [Step; 256],
}

impl Steps {
    /// Word `i` stands for `bytes[i]`. The words must be prefix-free and not empty.
    pub fn new(words: Arc<WordList>, bytes: &[u8], size: TableSize) -> Self {
        let index_bits = size as usize;
        let mut by_len: Vec<_> = (0..bytes.len()).map(|w| words.len_of(w) << 8 | w).collect();
        by_len.sort_unstable();
        let (short, long) = by_len.split_at(by_len.partition_point(|key| key >> 8 <= index_bits));

        let mut lens = [0; 256];
        let single = |key: &usize| {
            let (word, len) = (key & 0xFF, key >> 8);
            lens[usize::from(bytes[word])] = len as u8;
            let step = Step(1 << 30 | u32::from(bytes[word]) << 6 | len as u32);
            Phrase { bits: words.head(word) as u32, step }
        };
        let mut table = tabulate(&short.iter().map(single).collect::<Vec<_>>(), index_bits);

        // The shortest go in last, so that they are tried first.
        let mut alike = [Step::default(); 256];
        for word in long.iter().rev().map(|key| key & 0xFF) {
            let slot = &mut table[words.head(word) as usize % (1 << index_bits)];
            alike[word] = std::mem::replace(slot, Step((word as u32 + 1) << 6));
        }
        Self { table, size, words, bytes: bytes.to_vec(), lens, alike }
    }

    #[inline(always)]
    pub fn at(&self, input: BitView<'_>, at: usize) -> Step {
        self.table[input.peek(at) as usize & (self.table.len() - 1)]
    }

    /// The byte and length of the word at position `at`, taking `input` to go on with zeros.
    #[inline(always)]
    pub fn word(&self, input: BitView<'_>, at: usize) -> Result<(u8, usize), BadBits> {
        let step = self.at(input, at);
        if step.count() == 0 {
            return self.long_word(step, input, at);
        }
        let byte = step.bytes()[0];
        Ok((byte, self.lens[usize::from(byte)].into()))
    }

    #[inline(never)]
    fn long_word(&self, step: Step, input: BitView<'_>, at: usize) -> Result<(u8, usize), BadBits> {
        let mut alike = std::iter::successors(step.long_word(), |&w| self.alike[w].long_word());
        let word =
            alike.find(|&word| self.words.compare(word, input, at).is_eq()).ok_or(BadBits)?;
        Ok((self.bytes[word], self.words.len_of(word)))
    }
}

/// The table for some words, shortest first.
///
/// It grows a bit at a time. With one bit more it is itself twice over, but for the phrases of
/// just that length. So each phrase is written once, and the rest is copying.
fn tabulate(words: &[Phrase], index_bits: usize) -> Vec<Step> {
    const LENS: usize = TableSize::Large as usize + 1;
    let singles: [&[Phrase]; LENS] = std::array::from_fn(|len| {
        let shorter = |len| words.partition_point(|word| (word.step.len() as usize) < len);
        &words[shorter(len)..shorter(len + 1)]
    });
    // The phrases of two words, and where those of each length are.
    let mut pairs = Vec::with_capacity(1 << index_bits >> 2);
    let mut pairs_of: [Range<usize>; LENS] = Default::default();

    let mut table = Vec::with_capacity(1 << index_bits);
    table.push(Step::default());
    for len in 1..=index_bits {
        table.extend_from_within(..);
        let table = &mut table[..];
        let mut enter = |phrase: Phrase| table[phrase.bits as usize] = phrase.step;
        let start = pairs.len();
        for first_len in 1..len {
            let (seconds, rests) = (singles[len - first_len], pairs_of[len - first_len].clone());
            for first in singles[first_len].iter().filter(|_| seconds.len() + rests.len() > 0) {
                pairs.extend(seconds.iter().map(|&second| first.then(second)));
                pairs[rests.clone()].iter().for_each(|&rest| enter(first.then(rest)));
            }
        }
        pairs_of[len] = start..pairs.len();
        singles[len].iter().chain(&pairs[start..]).for_each(|&phrase| enter(phrase));
    }
    table
}
