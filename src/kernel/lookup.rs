//! The decoder that works for every binary prefix code.

use std::sync::Arc;

use super::{BadBits, BitView, RUN_SYMBOLS, WordList, bits::mask};

const MAX_INDEX_BITS: usize = 20;
const LANES: usize = 4;

/// Finds which word some bits begin with.
///
/// One look-up settles a short word. For longer ones it gives the few words that begin alike, and
/// a binary search picks among them, so that memory stays in proportion to the number of words.
#[derive(Debug)]
pub struct Lookup {
    words: Arc<WordList>,
    /// By first bits: a word's number above its length, or a bucket's number above a zero.
    table: Vec<u32>,
    /// The long words in dictionary order; bucket `b` is `long[buckets[b]..buckets[b + 1]]`.
    long: Vec<u32>,
    buckets: Vec<u32>,
}

impl Lookup {
    /// The words must be prefix-free, not empty, and fewer than 2^24.
    pub fn new(words: Arc<WordList>) -> Self {
        let index_bits =
            words.longest().min(words.count().max(1).ilog2() as usize + 4).min(MAX_INDEX_BITS);
        let mut table = vec![0; 1 << index_bits];
        let mut long = Vec::new();
        for word in 0..words.count() {
            match words.len_of(word) {
                len if len > index_bits => long.push(word as u32),
                len => {
                    let slots = table[words.head(word) as usize..].iter_mut().step_by(1 << len);
                    slots.for_each(|slot| *slot = (word << 8 | len) as u32);
                }
            }
        }
        long.sort_unstable_by(|&a, &b| words.order(a as usize, b as usize));

        // Bucket 0 is empty, and stands for the bits that begin no word.
        let mut buckets = vec![0, 0];
        let slot = |word: u32| (words.head(word as usize) & mask(index_bits as u32)) as usize;
        for alike in long.chunk_by(|&a, &b| slot(a) == slot(b)) {
            let bucket = buckets.len() - 1;
            table[slot(alike[0])] = (bucket as u32) << 8;
            buckets.push(buckets[bucket] + alike.len() as u32);
        }
        Self { words, table, long, buckets }
    }

    /// A decoder for words of up to 64 bits, given with their lengths.
    pub fn of_short_words(words: impl IntoIterator<Item = (u64, u32)>) -> Self {
        let mut list = WordList::default();
        words.into_iter().for_each(|word| list.push([word]));
        Self::new(Arc::new(list))
    }

    /// The number and length of the word at position `at`, taking `input` to go on with zeros.
    #[inline(always)]
    pub fn find(&self, input: BitView<'_>, at: usize) -> Result<(usize, usize), BadBits> {
        let entry = self.table[input.peek(at) as usize & (self.table.len() - 1)] as usize;
        match (entry >> 8, entry & 0xFF) {
            (bucket, 0) => self.find_long(bucket, input, at),
            found => Ok(found),
        }
    }

    #[inline(never)]
    fn find_long(
        &self,
        bucket: usize,
        input: BitView<'_>,
        at: usize,
    ) -> Result<(usize, usize), BadBits> {
        let alike = &self.long[self.buckets[bucket] as usize..self.buckets[bucket + 1] as usize];
        let found = alike.binary_search_by(|&word| self.words.compare(word as usize, input, at));
        let word = alike[found.map_err(|_| BadBits)?] as usize;
        Ok((word, self.words.len_of(word)))
    }

    /// Fills `out` with the values of the words from position `at`, and returns where they end.
    pub fn decode_run<S: Copy>(
        &self,
        values: &[S],
        input: BitView<'_>,
        mut at: usize,
        out: &mut [S],
    ) -> Result<usize, BadBits> {
        for slot in out {
            let (word, len) = self.find(input, at)?;
            *slot = values[word];
            at += len;
        }
        Ok(at)
    }

    /// Fills `out` from runs that end at `ends`, several at a time.
    pub fn decode<S: Copy>(
        &self,
        values: &[S],
        input: BitView<'_>,
        ends: &[usize],
        out: &mut [S],
    ) -> Result<(), BadBits> {
        let start = |run: usize| run.checked_sub(1).map_or(0, |before| ends[before]);
        let (groups, rest) = out.as_chunks_mut::<{ LANES * RUN_SYMBOLS }>();
        for (first, group) in (0..).step_by(LANES).zip(&mut *groups) {
            let mut positions: [usize; LANES] = std::array::from_fn(|lane| start(first + lane));
            for offset in 0..RUN_SYMBOLS {
                for (lane, at) in positions.iter_mut().enumerate() {
                    let (word, len) = self.find(input, *at)?;
                    group[lane * RUN_SYMBOLS + offset] = values[word];
                    *at += len;
                }
            }
            if positions != ends[first..first + LANES] {
                return Err(BadBits);
            }
        }
        for (run, out) in (groups.len() * LANES..).zip(rest.chunks_mut(RUN_SYMBOLS)) {
            if self.decode_run(values, input, start(run), out)? != ends[run] {
                return Err(BadBits);
            }
        }
        Ok(())
    }
}
