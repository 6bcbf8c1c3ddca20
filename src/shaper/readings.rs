//! Phrases by their labels, laid out for the unshaper's inner loop.

use super::phrases::Phrase;
use crate::kernel::{BadBits, BitView, CHUNK_BITS, Lookup};

const MAX_INDEX_BITS: u32 = 14;
const ENTRIES: usize = 1 << MAX_INDEX_BITS;
/// With a carry, they fill one window of a fraction.
pub(super) const ROUND_DIGITS: u32 = 62;

pub(super) struct Readings {
    /// By the next bits. Zero for a phrase that has no entry: its label is too long, or it is the
    /// last, whose end needs 33 bits.
    label_lens: [u8; ENTRIES],
    /// The same way: where the phrase's slots start and end.
    slots: [[u32; 2]; ENTRIES],
    /// Only as many entries are used as the labels need, so that they stay in the cache.
    index_mask: u16,
    lookup: Lookup,
    /// The labels of this many phrases come in one read, and they tell at most [`ROUND_DIGITS`].
    pub per_round: u32,
}

impl Readings {
    pub fn new(phrases: &[Phrase]) -> Box<Self> {
        let labels = || phrases.iter().map(Phrase::label);
        let longest = labels().map(|label| label.len).max().unwrap_or(1);
        let fewest_slots = phrases.iter().map(|phrase| phrase.end() - phrase.start()).min();
        let most_digits = 33 - fewest_slots.unwrap_or(1).ilog2();
        let index_bits = longest.min(MAX_INDEX_BITS);
        let mut readings = Box::new(Self {
            label_lens: [0; ENTRIES],
            slots: [[0; 2]; ENTRIES],
            index_mask: (1 << index_bits) - 1,
            lookup: Lookup::of_short_words(labels().map(|label| (label.bits, label.len))),
            per_round: (ROUND_DIGITS / most_digits).min(CHUNK_BITS / longest),
        });
        for (phrase, label) in phrases.iter().zip(labels()).filter(|it| it.1.len <= index_bits) {
            let Ok(end) = u32::try_from(phrase.end()) else { continue };
            for index in (label.bits as usize..1 << index_bits).step_by(1 << label.len) {
                readings.label_lens[index] = label.len as u8;
                readings.slots[index] = [phrase.start() as u32, end];
            }
        }
        readings
    }

    /// The slots and the label's length of the phrase that `labels` begin with, if it has an entry.
    #[inline(always)]
    pub fn get(&self, labels: u64) -> Option<([u32; 2], usize)> {
        let index = labels as usize & (usize::from(self.index_mask) % ENTRIES);
        let len = usize::from(self.label_lens[index]);
        (len > 0).then(|| (self.slots[index], len))
    }

    /// The number of any phrase that `labels` begin with.
    #[cold]
    pub fn search(&self, labels: u64) -> Result<usize, BadBits> {
        self.lookup.find(BitView::of_bytes(&labels.to_le_bytes()), 0).map(|(number, _)| number)
    }
}
