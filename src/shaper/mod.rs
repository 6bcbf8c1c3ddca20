//! The shaper: any bits in, signs at the channel's capacity out.
//!
//! It is an arithmetic *decoder*. The bits, scrambled, are read as a fraction, and each sign
//! narrows an interval around it by that sign's ideal probability, `2^(-c * cost)`. When the
//! interval is narrow enough to tell every bit, the signs have cost `bits / c`, whatever the bits
//! were. The [`Unshaper`] follows the same intervals.
//!
//! For speed, signs are grouped into *phrases*, the leaves of a tree of nested slot ranges, and the
//! interval is only rescaled after a whole phrase. Short messages walk that tree sign by sign;
//! long ones use a table of its leaves. Both take the same steps in integers.

mod fraction;
mod phrases;
mod unshape;

use std::sync::OnceLock;

pub(crate) use unshape::{SignSource, Unshaper};

use self::{fraction::Fraction, phrases::Phrases};
use crate::{
    Alphabet,
    alphabet::{Grammar, Label},
    code::partition_point,
    kernel::{BitView, Cpu, Lookup},
};

/// The root of the phrase tree has this many slots.
const SLOTS: u64 = 1 << 32;
/// A node with fewer slots than this for each sign ends a phrase, as does one with this many
/// label bits. That gives a few thousand phrases, whose tables stay in the cache.
const SLOTS_PER_SIGN: u64 = 1 << 20;
const PHRASE_BITS: u32 = 12;
/// The least share of the second cheapest sign, so that a bit never takes millions of signs.
const SECOND_SHARE_FLOOR: u64 = 1 << 16;
/// With more bits than this to go, a whole phrase cannot be too many signs.
const END_MARGIN: usize = 40;
/// A message shorter than this is shaped sooner than the table of phrases is built.
const TABLE_WORTHY_BITS: usize = 1 << 14;

pub(crate) struct Shaper {
    alphabet: Alphabet,
    /// Running sums of the shares of the signs in use, from zero to `SLOTS`.
    shares: Vec<u64>,
    phrases: OnceLock<Phrases>,
    signs: OnceLock<Lookup>,
}

/// A node of the phrase tree.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Node {
    start: u64,
    end: u64,
    label: Label,
}

const ROOT: Node = Node { start: 0, end: SLOTS, label: Label { bits: 0, len: 0 } };

/// The interval as it was after the last whole phrase.
#[derive(Clone, Copy)]
struct Interval {
    /// Above 2^62 and at most 2^63, in units of `2^-(63 + position)`.
    width: u64,
    position: usize,
}

impl Interval {
    const WHOLE: Self = Self { width: 1 << 63, position: 0 };

    /// How far into the interval a slot starts.
    #[inline(always)]
    fn offset(self, slot: u64) -> u64 {
        // Two narrow products are faster than one wide product and a shift.
        (self.width >> 32) * slot + (((self.width & 0xFFFF_FFFF) * slot) >> 32)
    }

    /// Narrows to `width` and rescales; returns by how many bits, at most 32.
    #[inline(always)]
    fn narrow(&mut self, width: u64) -> u32 {
        let shift = (width - 1).leading_zeros() - 1;
        *self = Self { width: width << shift, position: self.position + shift as usize };
        shift
    }
}

/// The interval, and how far into it the point lies.
#[derive(Clone, Copy)]
struct Aim {
    interval: Interval,
    depth: u64,
}

impl Aim {
    /// Narrows to the slots of the phrase that holds the point.
    #[inline(always)]
    fn enter(&mut self, start: u64, end: u64, point: &Fraction) {
        let (low, high) = (self.interval.offset(start), self.interval.offset(end));
        let next_digits = point.window(self.interval.position + 63);
        let shift = self.interval.narrow(high - low);
        self.depth = (self.depth - low) << shift | next_digits >> (63 - shift);
    }
}

/// What it takes to bring some signs to the end of a letter.
#[derive(Default)]
struct Closing {
    last_sign: usize,
    /// How many more of sign 1 than of sign 0 there have been.
    tilt: i64,
}

impl Closing {
    fn tilt_of(sign: usize) -> i64 {
        if sign == 0 { -1 } else { 1 }
    }

    fn add(&mut self, sign: usize) {
        self.last_sign = sign;
        self.tilt += Self::tilt_of(sign);
    }

    fn signs(&self, alphabet: &Alphabet) -> impl Iterator<Item = usize> + use<> {
        let signs = alphabet.signs();
        let (sign, count) = match alphabet.grammar() {
            Grammar::Balanced => (usize::from(self.tilt < 0), self.tilt.unsigned_abs() as usize),
            _ if signs[self.last_sign].terminal => (0, 0),
            _ => (signs.iter().take_while(|sign| !sign.terminal).count(), 1),
        };
        std::iter::repeat_n(sign, count)
    }
}

impl Shaper {
    pub fn new(alphabet: &Alphabet) -> Self {
        let mut shares = alphabet.labels().shares.clone();
        shares[1] = shares[1].max(SECOND_SHARE_FLOOR);
        shares.truncate(shares.iter().take_while(|&&share| share > 0).count());
        let (total, mut sum) = (shares.iter().sum::<u64>(), 0);
        let scaled = shares.iter().map(|&share| {
            sum += share;
            (u128::from(sum) * u128::from(SLOTS) / u128::from(total)) as u64
        });
        Self {
            alphabet: alphabet.clone(),
            shares: [0].into_iter().chain(scaled).collect(),
            phrases: OnceLock::new(),
            signs: OnceLock::new(),
        }
    }

    /// Running sums of the shares of the signs in use, from zero to 2^32.
    pub fn shares(&self) -> &[u64] {
        &self.shares
    }

    /// Finds signs by their labels.
    fn sign_lookup(&self) -> &Lookup {
        let labels = self.alphabet.labels().labels.iter().map(|label| (label.bits, label.len));
        self.signs.get_or_init(|| Lookup::of_short_words(labels))
    }

    fn signs_in_use(&self) -> usize {
        self.shares.len() - 1
    }

    /// The first slot of a child. Each child has at least one.
    fn child_start(&self, node: Node, sign: usize) -> u64 {
        let shared = node.end - node.start - self.signs_in_use() as u64;
        node.start + sign as u64 + ((shared * self.shares[sign]) >> 32)
    }

    fn child(&self, node: Node, sign: usize) -> Node {
        Node {
            start: self.child_start(node, sign),
            end: self.child_start(node, sign + 1),
            label: node.label.then(self.alphabet.labels().labels[sign]),
        }
    }

    /// For any node but the root.
    fn ends_phrase(&self, node: Node) -> bool {
        node.label.len >= PHRASE_BITS
            || node.end - node.start < self.signs_in_use() as u64 * SLOTS_PER_SIGN
    }

    fn phrases_for(&self, bits: usize) -> Option<&Phrases> {
        (bits >= TABLE_WORTHY_BITS).then(|| self.phrases.get_or_init(|| Phrases::new(self)))
    }

    /// Emits the labels of whole letters that stand for `parts` joined, and returns their cost.
    pub fn shape(&self, parts: &[BitView<'_>], mut emit: impl FnMut(Label)) -> u128 {
        let len = parts.iter().map(|part| part.len).sum();
        let point = Fraction::midpoint(parts, len);
        let mut aim = Aim { interval: Interval::WHOLE, depth: point.window(0) };
        let (mut cost, mut closing) = (0, Closing::default());
        if let Some(phrases) = self.phrases_for(len) {
            (aim, cost, closing.tilt) = Cpu::detect().run(
                #[inline(always)]
                || {
                    let (mut aim, mut cost, mut tilt) = (aim, 0, 0);
                    while aim.interval.position + END_MARGIN < len {
                        let phrase = phrases.containing(aim.interval, aim.depth);
                        aim.enter(phrase.start(), phrase.end(), &point);
                        emit(phrase.label());
                        cost += u128::from(phrase.cost);
                        tilt += i64::from(phrase.tilt);
                    }
                    (aim, cost, tilt)
                },
            );
        }

        let mut send = |sign: usize| {
            emit(self.alphabet.labels().labels[sign]);
            cost += u128::from(self.alphabet.signs()[sign].ticks);
        };
        let mut node = ROOT;
        loop {
            let Aim { interval, depth } = aim;
            // All bits are told once the interval lies within half a last bit of the point.
            let reach =
                (depth - interval.offset(node.start)).max(interval.offset(node.end) - depth);
            let half_bit_log = (62 + interval.position).checked_sub(len);
            if half_bit_log.is_some_and(|log| log >= 63 || reach <= 1 << log) {
                break;
            }
            let is_passed = |sign| interval.offset(self.child_start(node, sign)) <= depth;
            let sign = partition_point(1..self.signs_in_use(), is_passed) - 1;
            send(sign);
            closing.add(sign);
            node = self.child(node, sign);
            if self.ends_phrase(node) {
                aim.enter(node.start, node.end, &point);
                node = ROOT;
            }
        }
        closing.signs(&self.alphabet).for_each(send);
        cost
    }
}

#[cfg(test)]
mod tests;
