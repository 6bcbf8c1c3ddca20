//! Phrases by their labels, laid out for the unshaper's inner loop.

use std::sync::OnceLock;

use super::{
    fraction::WINDOW_DIGITS,
    phrases::{Phrase, Phrases},
};
use crate::{
    alphabet::StateId,
    kernel::{BitView, CHUNK_BITS, Lookup},
};

/// The table holds phrases whose labels pass the usual length by up to this many bits.
const EXTRA_INDEX_BITS: u32 = 2;
/// The most digits that a round of phrases may add to the result. They are added to a fraction in
/// one piece of [`WINDOW_DIGITS`], which must keep one digit free for a carry.
pub(super) const ROUND_DIGITS: u32 = WINDOW_DIGITS as u32 - 1;

/// What the unshaper needs to know of a phrase.
pub(super) struct PhraseEntry {
    /// Where its slots start and end.
    pub slots: [u32; 2],
    pub label_len: usize,
    pub next: StateId,
}

/// The three tables go by state, and then by the next bits of the input.
pub(super) struct Readings {
    /// Zero for a phrase that has no entry: its label is too long, or it is the state's last, whose
    /// end needs 33 bits.
    label_lens: Vec<u8>,
    slots: Vec<[u32; 2]>,
    next_states: Vec<StateId>,
    /// Only as many as the labels need, so that the tables stay in the cache.
    index_bits: u32,
    /// By state, for the phrases that have no entry.
    lookups: Vec<OnceLock<Lookup>>,
    /// How many phrases make a round: their labels come in one read of the input, and they fix at
    /// most [`ROUND_DIGITS`].
    pub per_round: u32,
}

impl Readings {
    pub fn new(phrases: &Phrases, phrase_bits: u32) -> Self {
        let longest = phrases.all.iter().map(|phrase| phrase.label().len).max().unwrap_or(1);
        let fewest_slots = phrases.all.iter().map(|phrase| phrase.end() - phrase.start()).min();
        let most_digits = 33 - fewest_slots.unwrap_or(1).ilog2();
        let index_bits = longest.min(phrase_bits + EXTRA_INDEX_BITS);
        let entries = phrases.states() << index_bits;
        let mut readings = Self {
            label_lens: vec![0; entries],
            slots: vec![[0; 2]; entries],
            next_states: vec![0; entries],
            index_bits,
            lookups: (0..phrases.states()).map(|_| OnceLock::new()).collect(),
            per_round: (ROUND_DIGITS / most_digits).min(CHUNK_BITS / longest),
        };
        for state in 0..phrases.states() {
            phrases.of_state(state).iter().for_each(|phrase| readings.add(state, phrase));
        }
        readings
    }

    fn add(&mut self, state: usize, phrase: &Phrase) {
        let (label, row) = (phrase.label(), state << self.index_bits);
        let end = u32::try_from(phrase.end()).ok().filter(|_| label.len <= self.index_bits);
        let Some(end) = end else { return };
        for bits in (label.bits as usize..1 << self.index_bits).step_by(1 << label.len) {
            self.label_lens[row + bits] = label.len as u8;
            self.slots[row + bits] = [phrase.start() as u32, end];
            self.next_states[row + bits] = phrase.next;
        }
    }

    /// A function from a state and some labels to the phrase that they begin with, if it has an
    /// entry. A hot loop can keep the tables that it holds in registers.
    #[inline(always)]
    pub fn finder(&self) -> impl Fn(StateId, u64) -> Option<PhraseEntry> {
        let (label_lens, index_bits) = (&self.label_lens[..], self.index_bits);
        let slots = &self.slots[..label_lens.len()];
        let next_states = &self.next_states[..label_lens.len()];
        #[inline(always)]
        move |state, labels| {
            let next_bits = labels as usize & ((1 << index_bits) - 1);
            let index = usize::from(state) << index_bits | next_bits;
            let label_len = usize::from(*label_lens.get(index)?);
            (label_len > 0).then(|| PhraseEntry {
                slots: slots[index],
                label_len,
                next: next_states[index],
            })
        }
    }

    /// Any phrase that `labels` begin with.
    #[cold]
    pub fn search<'a>(
        &self,
        phrases: &'a Phrases,
        state: StateId,
        labels: u64,
    ) -> Option<&'a Phrase> {
        let of_state = phrases.of_state(state.into());
        let lookup = self.lookups[usize::from(state)].get_or_init(|| {
            Lookup::of_short_words(of_state.iter().map(|it| (it.label().bits, it.label().len)))
        });
        let (number, _) = lookup.find(BitView::of_bytes(&labels.to_le_bytes()), 0).ok()?;
        Some(&of_state[number])
    }
}
