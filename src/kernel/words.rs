//! The words of a binary prefix code, and the encoder that works for all of them.

use std::{cmp::Ordering, ops::Range};

use super::{
    BitBuf, BitView, NoWord, RUN_SYMBOLS, Runs,
    bits::{BitWriter, CHUNK_BITS, mask},
};

/// Bit strings, numbered from 0.
#[derive(Debug, Clone, Default)]
pub struct WordList {
    bits: BitBuf,
    /// Where each word ends in `bits`.
    ends: Vec<u32>,
    longest: usize,
}

impl WordList {
    /// An empty list with room for `count` short words.
    pub fn with_capacity(count: usize) -> Self {
        let bits = BitBuf::from_bytes(vec![0; 2 * count + 8], 0);
        Self { bits, ends: Vec::with_capacity(count), longest: 0 }
    }

    /// Adds a word, given as pieces of up to 64 bits with their lengths.
    pub fn push(&mut self, pieces: impl IntoIterator<Item = (u64, u32)>) {
        let start = self.bits.len();
        pieces.into_iter().for_each(|(bits, len)| self.bits.push_lowest(bits, len));
        self.ends.push(self.bits.len() as u32);
        self.longest = self.longest.max(self.bits.len() - start);
    }

    /// How many words there are.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The length of all words together.
    pub fn total_bits(&self) -> usize {
        self.bits.len()
    }

    /// The length of the longest word.
    pub fn longest(&self) -> usize {
        self.longest
    }

    /// How often in 2^32 a word is longer than `bits`, if one of length `n` comes once in `2^n`.
    pub(super) fn share_longer_than(&self, bits: usize) -> u64 {
        let lens = (0..self.count()).map(|word| self.len_of(word));
        lens.map(|len| if len > bits { 1 << 32 >> len.min(63) } else { 0u64 }).sum()
    }

    #[inline(always)]
    fn range(&self, word: usize) -> Range<usize> {
        let start = word.checked_sub(1).map_or(0, |before| self.ends[before]);
        start as usize..self.ends[word] as usize
    }

    #[inline(always)]
    fn view(&self) -> BitView<'_> {
        self.bits.view()
    }

    /// The length of one word.
    #[inline(always)]
    pub fn len_of(&self, word: usize) -> usize {
        self.range(word).len()
    }

    /// A word's first [`CHUNK_BITS`] bits.
    #[inline(always)]
    pub(super) fn head(&self, word: usize) -> u64 {
        let range = self.range(word);
        self.view().peek(range.start) & mask(range.len().min(CHUNK_BITS as usize) as u32)
    }

    /// Compares a word, in dictionary order, with as many bits of `input` from position `at`.
    pub(super) fn compare(&self, word: usize, input: BitView<'_>, mut at: usize) -> Ordering {
        for (bits, len) in self.view().chunks(self.range(word)) {
            let difference = (bits ^ input.peek(at)) & mask(len);
            if difference != 0 {
                let has_one = bits >> difference.trailing_zeros() & 1 == 1;
                return if has_one { Ordering::Greater } else { Ordering::Less };
            }
            at += len as usize;
        }
        Ordering::Equal
    }

    /// Dictionary order, in which no two words of a prefix code tie.
    pub(super) fn order(&self, a: usize, b: usize) -> Ordering {
        self.compare(a, self.view(), self.range(b).start)
    }

    #[inline(always)]
    pub(super) fn write(&self, word: usize, writer: &mut BitWriter<'_>) {
        let range = self.range(word);
        if range.len() <= CHUNK_BITS as usize {
            writer.push(self.head(word), range.len() as u32);
        } else {
            self.view().chunks(range).for_each(|(bits, len)| writer.push(bits, len));
        }
    }

    /// Appends the words with these numbers.
    pub(super) fn append(
        &self,
        words: impl ExactSizeIterator<Item = Option<usize>>,
        out: &mut BitBuf,
    ) -> Result<(), NoWord> {
        let mut writer = out.writer(words.len() * self.longest);
        for word in words {
            self.write(word.ok_or(NoWord)?, &mut writer);
        }
        Ok(())
    }

    /// Codes symbols of any type, given each one's word number.
    pub fn encode<S: Copy>(
        &self,
        symbols: &[S],
        number: impl Fn(S) -> Option<usize>,
        out: &mut Runs,
    ) -> Result<(), NoWord> {
        for run in symbols.chunks(RUN_SYMBOLS) {
            self.append(run.iter().map(|&symbol| number(symbol)), &mut out.bits)?;
            out.ends.push(out.bits.len());
        }
        Ok(())
    }
}
