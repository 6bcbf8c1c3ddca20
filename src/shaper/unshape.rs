//! Signs back into the bits that they were shaped from.

use std::ops::Range;

use super::{
    fraction::{Fraction, WINDOW_DIGITS},
    phrases::Phrases,
    readings::{PhraseEntry, ROUND_DIGITS, Readings},
    shape::Shaper,
    tree::{END_MARGIN, Scale, Stem},
};
use crate::{
    Damage, Error, Result,
    alphabet::{Grammar, HOME, StateId, Walk},
    error::{at_most, invalid},
    fields::BitSource,
    kernel::{BitView, Cpu},
};

/// More than the largest header and body together.
const MAX_MESSAGE_BITS: usize = 1 << 28;
const READ_AHEAD_BITS: usize = 1 << 16;
/// No phrase's label is longer.
const LABEL_BITS: usize = 64;

/// The labels of the signs of a text, in order.
pub(crate) trait SignSource {
    /// Some labels and the position of the next in them. At least `wanted` bits follow that
    /// position, unless the text ends sooner.
    fn ahead(&mut self, wanted: usize) -> Result<(BitView<'_>, usize)>;

    /// Moves to a position in what `ahead` last returned.
    fn move_to(&mut self, position: usize);
}

/// Reads one shaped message, taking no more signs than the bits asked for need.
pub(crate) struct Unshaper<'a> {
    shaper: &'a Shaper,
    source: &'a mut dyn SignSource,
    scale: Scale,
    stem: Stem,
    /// The low end of `stem`'s slots.
    low: Fraction,
    walk: Walk,
    /// How many digits all numbers in those slots share: the bits of the message that are known.
    settled: usize,
    /// How many of them were handed out.
    taken: usize,
    /// The last run of ones in `low` that a carry could have reached.
    ones: Range<usize>,
}

/// How far rounds of phrases have come.
#[derive(Clone, Copy)]
struct Reached {
    /// The position in the labels.
    at: usize,
    scale: Scale,
    state: StateId,
}

impl<'a> Unshaper<'a> {
    pub fn new(shaper: &'a Shaper, source: &'a mut dyn SignSource) -> Self {
        Self {
            shaper,
            source,
            scale: Scale::WHOLE,
            stem: Stem::root(HOME),
            low: Fraction::default(),
            walk: Walk::default(),
            settled: 0,
            taken: 0,
            ones: 0..0,
        }
    }

    /// Reads the last `count` bytes of the message.
    ///
    /// The signs must be exactly those that the shaper sends. Others can tell the same bits, but
    /// a wrong letter should never pass unnoticed.
    pub fn finish(mut self, count: usize) -> Result<Vec<u8>> {
        let len = self.taken + 8 * count;
        self.settle(len)?;
        let holds_midpoint = self.settled == len || self.low.ends_at(len);
        if !holds_midpoint {
            return Err(misshapen());
        }
        for sign in self.walk.closing(&self.shaper.tree.alphabet) {
            if self.next_sign()? != sign {
                return Err(misshapen());
            }
        }
        Ok(Cpu::detect().run(
            #[inline(always)]
            || self.low.into_message(self.taken, count),
        ))
    }

    /// Reads signs until the first `len` digits are known.
    fn settle(&mut self, len: usize) -> Result<()> {
        let phrases = self.shaper.phrases_for(len.saturating_sub(self.settled));
        while self.settled < len {
            if let Some(phrases) = phrases.filter(|_| self.stem.is_root()) {
                while self.read_phrases(phrases, len)? {}
            }
            self.read_sign()?;
            at_most("bits in a shaped message", self.scale.position as u64, MAX_MESSAGE_BITS)?;
            self.settled = self.shared_digits();
        }
        Ok(())
    }

    /// Reads rounds of phrases while there is certainly one more to read. False if there was none.
    fn read_phrases(&mut self, phrases: &Phrases, len: usize) -> Result<bool> {
        let tables = (phrases, self.shaper.readings(phrases));
        let (labels, start) = self.source.ahead(READ_AHEAD_BITS)?;
        let from = Reached { at: start, scale: self.scale, state: self.walk.state };
        let positions = WINDOW_DIGITS..len.saturating_sub(END_MARGIN + ROUND_DIGITS as usize);
        let low = &mut self.low;
        let reached = Cpu::detect().run(
            #[inline(always)]
            move || match phrases.states() {
                1 => read_rounds::<false>(tables, labels, positions, from, low),
                _ => read_rounds::<true>(tables, labels, positions, from, low),
            },
        );
        let Reached { at, scale, state } = reached.ok_or_else(misshapen)?;
        if self.shaper.tree.alphabet.grammar() == Grammar::Balanced {
            // The label of a sign of `balanced` is the sign itself.
            let ones = labels.chunks(start..at).map(|(bits, _)| i64::from(bits.count_ones()));
            self.walk.imbalance += 2 * ones.sum::<i64>() - (at - start) as i64;
        }
        self.source.move_to(at);
        (self.scale, self.stem, self.walk.state) = (scale, Stem::root(state), state);
        Ok(at > start)
    }

    fn next_sign(&mut self) -> Result<u32> {
        let (input, at) = self.source.ahead(LABEL_BITS)?;
        match self.shaper.sign_lookup().find(input, at) {
            Ok((sign, len)) if at + len <= input.len => {
                self.source.move_to(at + len);
                Ok(sign as u32)
            }
            _ => Err(Damage::Truncated.into()),
        }
    }

    fn read_sign(&mut self) -> Result<()> {
        let sign = self.next_sign()?;
        let (tree, scale) = (&self.shaper.tree, self.scale);
        let state = tree.state(self.stem);
        let place = state.place_of(sign).filter(|&place| place < state.edges_in_use());
        let (child, edge) = tree.child(self.stem, place.ok_or_else(misshapen)?);
        let low = scale.offset(child.start);
        self.low.add(scale.position, low - scale.offset(self.stem.start));
        (self.stem, self.walk) = (child, self.walk.then(&tree.alphabet, edge));
        if tree.ends_phrase(child) {
            self.scale.narrow(scale.offset(child.end) - low);
            self.stem = Stem::root(child.state);
        }
        Ok(())
    }

    /// How many digits the two ends of the stem's slots have in common.
    fn shared_digits(&mut self) -> usize {
        let position = self.scale.position;
        let width = self.scale.offset(self.stem.end) - self.scale.offset(self.stem.start);
        let lowest = self.low.window(position);
        let highest = lowest + (width - 1);
        if highest >> WINDOW_DIGITS == 0 {
            return position + (lowest ^ highest).leading_zeros() as usize - 1;
        }
        // The high end carries out of the window, into the last zero before it.
        self.ones = self.low.ones_before(position, &self.ones)..position;
        self.ones.start.saturating_sub(1)
    }
}

/// Reads phrases while the scale's position is among `positions`, and adds their offsets to `low`.
/// None if the labels are those of no phrase.
///
/// The lowest digits of the sum stay in a register, and the digits that leave it go to memory only
/// once a round.
#[inline(always)]
fn read_rounds<const HAS_MEMORY: bool>(
    (phrases, readings): (&Phrases, &Readings),
    input: BitView<'_>,
    positions: Range<usize>,
    Reached { mut at, mut scale, state }: Reached,
    low: &mut Fraction,
) -> Option<Reached> {
    let (find, mut lowest_digits) = (readings.finder(), 0);
    let mut state = if HAS_MEMORY { state } else { HOME };
    while positions.contains(&scale.position) && at + LABEL_BITS <= input.len {
        let (mut labels, mut shifted_out) = (input.peek(at), 0);
        for _ in 0..readings.per_round {
            let (start, end, label_len, next) = match find(state, labels) {
                Some(PhraseEntry { slots: [start, end], label_len, next }) => {
                    (scale.inner_offset(start), scale.inner_offset(end), label_len, next)
                }
                None => {
                    let phrase = readings.search(phrases, state, labels)?;
                    let (start, end) = (scale.offset(phrase.start()), scale.offset(phrase.end()));
                    (start, end, phrase.label().len as usize, phrase.next)
                }
            };
            (labels, at) = (labels >> label_len, at + label_len);
            state = if HAS_MEMORY { next } else { HOME };
            let shift = scale.narrow(end - start);
            lowest_digits += start;
            shifted_out =
                (shifted_out << shift) + (lowest_digits >> (WINDOW_DIGITS as u32 - shift));
            lowest_digits = (lowest_digits << shift) & ((1 << WINDOW_DIGITS) - 1);
        }
        low.add(scale.position - WINDOW_DIGITS, shifted_out);
    }
    low.add(scale.position, lowest_digits);
    Some(Reached { at, scale, state })
}

impl BitSource for Unshaper<'_> {
    fn take(&mut self, len: u32) -> Result<u64> {
        let start = self.taken;
        self.taken += len as usize;
        self.settle(self.taken)?;
        Ok(self.low.message_word(start) & ((1 << len) - 1))
    }
}

fn misshapen() -> Error {
    invalid("no data is encoded as these letters")
}
