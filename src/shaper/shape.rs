//! Bits into signs.

use std::sync::OnceLock;

use super::{
    closing::Closing,
    fraction::Fraction,
    interval::{END_MARGIN, Interval},
    phrases::Phrases,
    readings::Readings,
    tree::{PhraseTree, ROOT},
};
use crate::{
    Alphabet,
    alphabet::Label,
    code::partition_point,
    kernel::{BitView, Cpu, Lookup},
};

/// A message shorter than this is shaped sooner than the table of phrases is built.
const TABLE_WORTHY_BITS: usize = 1 << 14;

pub(crate) struct Shaper {
    pub(super) tree: PhraseTree,
    phrases: OnceLock<Phrases>,
    readings: OnceLock<Box<Readings>>,
    signs: OnceLock<Lookup>,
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

impl Shaper {
    pub fn new(alphabet: &Alphabet) -> Self {
        Self {
            tree: PhraseTree::new(alphabet),
            phrases: OnceLock::new(),
            readings: OnceLock::new(),
            signs: OnceLock::new(),
        }
    }

    /// Running sums of the shares of the signs in use, from zero to 2^32.
    pub fn shares(&self) -> &[u64] {
        &self.tree.shares
    }

    /// Finds signs by their labels.
    pub(super) fn sign_lookup(&self) -> &Lookup {
        let labels = self.tree.alphabet.labels().labels.iter().map(|label| (label.bits, label.len));
        self.signs.get_or_init(|| Lookup::of_short_words(labels))
    }

    pub(super) fn phrases_for(&self, bits: usize) -> Option<&Phrases> {
        (bits >= TABLE_WORTHY_BITS).then(|| self.phrases.get_or_init(|| Phrases::new(&self.tree)))
    }

    pub(super) fn readings(&self, phrases: &Phrases) -> &Readings {
        self.readings.get_or_init(|| Readings::new(&phrases.all))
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
            emit(self.tree.alphabet.labels().labels[sign]);
            cost += u128::from(self.tree.alphabet.signs()[sign].ticks);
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
            let is_passed = |sign| interval.offset(self.tree.child_start(node, sign)) <= depth;
            let sign = partition_point(1..self.tree.signs_in_use(), is_passed) - 1;
            send(sign);
            closing.add(sign);
            node = self.tree.child(node, sign);
            if self.tree.ends_phrase(node) {
                aim.enter(node.start, node.end, &point);
                node = ROOT;
            }
        }
        closing.signs(&self.tree.alphabet).for_each(send);
        cost
    }
}
