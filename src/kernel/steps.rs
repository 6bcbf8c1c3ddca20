//! The byte decoder's table: for the next few bits, the whole words in them.

use std::sync::Arc;

use super::{
    BadBits, BitView, WordList,
    bits::{CHUNK_BITS, mask},
};

/// How many bits index a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableSize {
    /// Each size takes nearly twice as long to build as the one before.
    Small = 11,
    /// For short input whose words are often longer than that.
    Medium = 12,
    /// Larger ones fall out of the first cache, and are no faster.
    Large = 13,
}

impl TableSize {
    /// Ascending.
    pub const ALL: [Self; 3] = [Self::Small, Self::Medium, Self::Large];

    /// That with which building a table and decoding `count` words take least time together.
    pub fn fitting(words: &WordList, count: usize) -> Self {
        // Roughly, on Zen 3.
        const ENTRY_PICOSECONDS: u64 = 600;
        const LONG_WORD_PICOSECONDS: u64 = 40_000;
        let time = |&size: &Self| {
            let word_picoseconds = if size == Self::Large { 390 } else { 470 };
            let long_words = (count as u64 * words.share_longer_than(size as usize)) >> 32;
            (ENTRY_PICOSECONDS << size as u32)
                + count as u64 * word_picoseconds
                + long_words * LONG_WORD_PICOSECONDS
        };
        Self::ALL.into_iter().min_by_key(time).unwrap_or(Self::Large)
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

/// A word that is longer than an index.
#[derive(Clone, Copy)]
struct Long {
    /// Its first bits, and which bits of a read they are.
    head: u64,
    mask: u64,
    word: u8,
    byte: u8,
    /// Names the next that has the same index.
    next: Step,
}

/// Some words in a row: their bits, and the step that takes them.
#[derive(Clone, Copy)]
struct WordRun {
    bits: u32,
    step: Step,
}

impl WordRun {
    /// This with room for one word before it.
    fn into_tail(self) -> Tail {
        let step = (self.step.0 & Step::BYTES) << 8 | self.step.0 & !Step::BYTES;
        Tail { bits: self.bits, step }
    }

    /// This, which is one word, and then `tail`.
    fn then(self, tail: Tail) -> Self {
        Self { bits: self.bits | tail.bits << self.step.len(), step: Step(self.step.0 + tail.step) }
    }
}

/// One or two words that follow another.
#[derive(Clone, Copy)]
struct Tail {
    bits: u32,
    step: u32,
}

pub(super) struct Steps {
    /// By the next bits; their number is a power of two. None is longer than its index.
    pub table: Vec<Step>,
    pub size: TableSize,
    words: Arc<WordList>,
    /// By byte, for the words that fit the index.
    lens: [u8; 256],
    longs: Vec<Long>,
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
            WordRun { bits: words.head(word) as u32, step }
        };
        let mut table = tabulate(&short.iter().map(single).collect::<Vec<_>>(), index_bits);

        // The shortest go in last, so that they are tried first.
        let enter = |(key, number): (&usize, u32)| {
            let (word, len) = (key & 0xFF, (key >> 8).min(CHUNK_BITS as usize));
            let head = words.head(word);
            let next =
                std::mem::replace(&mut table[head as usize % (1 << index_bits)], Step(number << 6));
            Long { head, mask: mask(len as u32), word: word as u8, byte: bytes[word], next }
        };
        let longs = long.iter().rev().zip(1..).map(enter).collect();
        Self { table, size, words, lens, longs }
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

    #[inline(always)]
    fn long_word(
        &self,
        mut step: Step,
        input: BitView<'_>,
        at: usize,
    ) -> Result<(u8, usize), BadBits> {
        let bits = input.peek(at);
        while let Some(long) = step.long_word().map(|number| &self.longs[number]) {
            if bits & long.mask == long.head {
                let (word, len) = (long.word.into(), self.words.len_of(long.word.into()));
                if len <= CHUNK_BITS as usize || self.words.compare(word, input, at).is_eq() {
                    return Ok((long.byte, len));
                }
            }
            step = long.next;
        }
        Err(BadBits)
    }
}

/// The table for some words, shortest first.
///
/// It grows a bit at a time. With one bit more it is itself twice over, but for the phrases of
/// just that length. So each phrase is written once, and the rest is copying.
fn tabulate(words: &[WordRun], index_bits: usize) -> Vec<Step> {
    const LENS: usize = TableSize::Large as usize + 1;
    let singles: [&[WordRun]; LENS] = std::array::from_fn(|len| {
        let shorter = |len| words.partition_point(|word| (word.step.len() as usize) < len);
        &words[shorter(len)..shorter(len + 1)]
    });
    let shortest = words.first().map_or(1, |word| word.step.len() as usize);
    // Those of each length start where those of the length before end.
    let (mut tails, mut tail_ends) = (Vec::with_capacity(1 << index_bits >> 3), [0; LENS]);

    let mut table = Vec::with_capacity(1 << index_bits);
    table.push(Step::default());
    for len in 1..=index_bits {
        table.extend_from_within(..);
        let table = &mut table[..];
        let mut enter = |phrase: WordRun| table[phrase.bits as usize] = phrase.step;
        singles[len].iter().for_each(|&word| enter(word));
        let splits = || (shortest..=len.saturating_sub(shortest)).map(|first| (first, len - first));
        for (first_len, tail_len) in splits() {
            let tails = &tails[tail_ends[tail_len - 1]..tail_ends[tail_len]];
            for first in singles[first_len] {
                tails.iter().for_each(|&tail| enter(first.then(tail)));
            }
        }
        if len + shortest <= index_bits {
            tails.extend(singles[len].iter().map(|word| word.into_tail()));
            for (first_len, second_len) in splits() {
                for first in singles[first_len] {
                    let pair = |second: &WordRun| first.then(second.into_tail()).into_tail();
                    tails.extend(singles[second_len].iter().map(pair));
                }
            }
        }
        tail_ends[len] = tails.len();
    }
    table
}
