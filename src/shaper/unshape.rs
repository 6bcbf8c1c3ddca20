//! Signs back into the bits that they were shaped from.

use std::ops::Range;

use super::{
    closing::Closing,
    fraction::{Fraction, WINDOW_DIGITS},
    interval::{END_MARGIN, Interval},
    phrases::Phrases,
    readings::ROUND_DIGITS,
    shape::Shaper,
    tree::{Node, ROOT},
};
use crate::{
    Damage, Error, Result,
    alphabet::Grammar,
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
    interval: Interval,
    node: Node,
    /// The low end of `node`'s part of the interval.
    low: Fraction,
    closing: Closing,
    /// How many digits all numbers in that part share, and how many were handed out.
    settled: usize,
    taken: usize,
    ones: Range<usize>,
}

impl<'a> Unshaper<'a> {
    pub fn new(shaper: &'a Shaper, source: &'a mut dyn SignSource) -> Self {
        Self {
            shaper,
            source,
            interval: Interval::WHOLE,
            node: ROOT,
            low: Fraction::default(),
            closing: Closing::default(),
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
        for sign in self.closing.signs(&self.shaper.tree.alphabet) {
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
            if let Some(phrases) = phrases.filter(|_| self.node == ROOT) {
                while self.read_phrases(phrases, len)? {}
            }
            self.read_sign()?;
            at_most("bits in a shaped message", self.interval.position as u64, MAX_MESSAGE_BITS)?;
            self.settled = self.shared_digits();
        }
        Ok(())
    }

    /// Reads rounds of phrases while there is certainly one more to read. False if there was none.
    ///
    /// What they add to the low end gathers in registers, and goes to memory once a round.
    fn read_phrases(&mut self, phrases: &Phrases, len: usize) -> Result<bool> {
        let readings = self.shaper.readings(phrases);
        let (input, start) = self.source.ahead(READ_AHEAD_BITS)?;
        let (low, interval) = (&mut self.low, self.interval);
        let positions = WINDOW_DIGITS..len.saturating_sub(END_MARGIN + ROUND_DIGITS as usize);
        let (at, interval) = Cpu::detect().run(
            #[inline(always)]
            move || {
                let (mut at, mut interval, mut window) = (start, interval, 0);
                while positions.contains(&interval.position) && at + LABEL_BITS <= input.len {
                    let (mut labels, mut passed) = (input.peek(at), 0);
                    for _ in 0..readings.per_round {
                        let (offset, end, label_len) = match readings.get(labels) {
                            Some(([start, end], len)) => {
                                (interval.inner_offset(start), interval.inner_offset(end), len)
                            }
                            None => {
                                let phrase = &phrases.all
                                    [readings.search(labels).map_err(|_| misshapen())?];
                                (
                                    interval.offset(phrase.start()),
                                    interval.offset(phrase.end()),
                                    phrase.label().len as usize,
                                )
                            }
                        };
                        (labels, at) = (labels >> label_len, at + label_len);
                        let shift = interval.narrow(end - offset);
                        window += offset;
                        passed = (passed << shift) + (window >> (63 - shift));
                        window = (window << shift) & (u64::MAX >> 1);
                    }
                    low.add(interval.position - WINDOW_DIGITS, passed);
                }
                low.add(interval.position, window);
                Ok::<_, Error>((at, interval))
            },
        )?;
        if self.shaper.tree.alphabet.grammar() == Grammar::Balanced {
            self.closing.add_labels(input, start..at);
        }
        self.source.move_to(at);
        self.interval = interval;
        Ok(at > start)
    }

    fn next_sign(&mut self) -> Result<usize> {
        let (input, at) = self.source.ahead(LABEL_BITS)?;
        match self.shaper.sign_lookup().find(input, at) {
            Ok((sign, len)) if at + len <= input.len => {
                self.source.move_to(at + len);
                Ok(sign)
            }
            _ => Err(Damage::Truncated.into()),
        }
    }

    fn read_sign(&mut self) -> Result<()> {
        let sign = self.next_sign()?;
        if sign >= self.shaper.tree.signs_in_use() {
            return Err(misshapen());
        }
        self.closing.add(sign);
        let child = self.shaper.tree.child(self.node, sign);
        let low = self.interval.offset(child.start);
        self.low.add(self.interval.position, low - self.interval.offset(self.node.start));
        self.node = child;
        if self.shaper.tree.ends_phrase(child) {
            self.interval.narrow(self.interval.offset(child.end) - low);
            self.node = ROOT;
        }
        Ok(())
    }

    fn shared_digits(&mut self) -> usize {
        let position = self.interval.position;
        let width = self.interval.offset(self.node.end) - self.interval.offset(self.node.start);
        let lowest = self.low.window(position);
        let highest = lowest + (width - 1);
        if highest >> 63 == 0 {
            return position + (lowest ^ highest).leading_zeros() as usize - 1;
        }
        // The high end carries out of the window, into the last zero before it.
        self.ones = self.low.ones_before(position, &self.ones)..position;
        self.ones.start.saturating_sub(1)
    }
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
    invalid("the letters are not those that any data is sent as")
}
