//! Bits into signs.

use std::sync::OnceLock;

use super::{
    fraction::{Fraction, WINDOW_DIGITS},
    phrases::Phrases,
    readings::Readings,
    tree::{END_MARGIN, PhraseTree, Scale, Stem},
};
use crate::{
    Alphabet,
    alphabet::{HOME, Label, Walk},
    code::partition_point,
    kernel::{BitView, Cpu, Lookup},
};

/// A message shorter than this is shaped sooner than the table of phrases is built.
const TABLE_WORTHY_BITS: usize = 1 << 14;

pub(crate) struct Shaper {
    pub(super) tree: PhraseTree,
    phrases: OnceLock<Phrases>,
    readings: OnceLock<Readings>,
    signs: OnceLock<Lookup>,
}

/// The size of the interval, and how far into it the message's point lies.
#[derive(Clone, Copy)]
struct Aim {
    scale: Scale,
    depth: u64,
}

impl Aim {
    /// Narrows to the slots of the phrase that holds the point.
    #[inline(always)]
    fn enter(&mut self, start: u64, end: u64, point: &Fraction) {
        let (low, high) = (self.scale.offset(start), self.scale.offset(end));
        let next_digits = point.window(self.scale.position + WINDOW_DIGITS);
        let shift = self.scale.narrow(high - low);
        self.depth = (self.depth - low) << shift | next_digits >> (WINDOW_DIGITS as u32 - shift);
    }

    /// Whether every number in a stem's slots starts with the same `len` bits as the point. The point
    /// is the middle of all such numbers, so that is when none is over half a last bit away from it.
    fn fixes(self, stem: Stem, len: usize) -> bool {
        let Self { scale, depth } = self;
        let farthest = (depth - scale.offset(stem.start)).max(scale.offset(stem.end) - depth);
        let half_bit_log = (WINDOW_DIGITS - 1 + scale.position).checked_sub(len);
        half_bit_log.is_some_and(|log| log >= WINDOW_DIGITS || farthest <= 1 << log)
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

    /// Finds signs by their labels.
    pub(super) fn sign_lookup(&self) -> &Lookup {
        let labels = self.tree.alphabet.labels().labels.iter().map(|label| (label.bits, label.len));
        self.signs.get_or_init(|| Lookup::of_short_words(labels))
    }

    pub(super) fn phrases_for(&self, bits: usize) -> Option<&Phrases> {
        (bits >= TABLE_WORTHY_BITS).then(|| self.phrases.get_or_init(|| Phrases::new(&self.tree)))
    }

    pub(super) fn readings(&self, phrases: &Phrases) -> &Readings {
        self.readings.get_or_init(|| Readings::new(phrases, self.tree.phrase_bits))
    }

    /// Emits the labels of whole letters that stand for `parts` joined, and returns their cost.
    pub fn shape(&self, parts: &[BitView<'_>], mut emit: impl FnMut(Label)) -> u128 {
        let len = parts.iter().map(|part| part.len).sum();
        let point = Fraction::midpoint(parts, len);
        let mut aim = Aim { scale: Scale::WHOLE, depth: point.window(0) };
        let (mut cost, mut walk) = (0, Walk::default());
        if let Some(phrases) = self.phrases_for(len) {
            (aim, cost, walk) = Cpu::detect().run(
                #[inline(always)]
                || match phrases.states() {
                    1 => shape_phrases::<false>(phrases, &point, len, aim, &mut emit),
                    _ => shape_phrases::<true>(phrases, &point, len, aim, &mut emit),
                },
            );
        }

        let (tree, alphabet) = (&self.tree, &self.tree.alphabet);
        let mut send = |sign: u32| {
            emit(alphabet.labels().labels[sign as usize]);
            cost += u128::from(alphabet.signs()[sign as usize].ticks);
        };
        let mut stem = Stem::root(walk.state);
        while !aim.fixes(stem, len) {
            let is_passed = |place| aim.scale.offset(tree.child_start(stem, place)) <= aim.depth;
            let place = partition_point(1..tree.state(stem).edges_in_use(), is_passed) - 1;
            let edge;
            (stem, edge) = tree.child(stem, place);
            send(edge.sign);
            walk = walk.then(alphabet, edge);
            if tree.ends_phrase(stem) {
                aim.enter(stem.start, stem.end, &point);
                stem = Stem::root(stem.state);
            }
        }
        walk.closing(alphabet).for_each(send);
        cost
    }
}

/// Emits whole phrases until the message nearly ends. Returns where they lead, and their cost.
#[inline(always)]
fn shape_phrases<const HAS_MEMORY: bool>(
    phrases: &Phrases,
    point: &Fraction,
    len: usize,
    mut aim: Aim,
    emit: &mut impl FnMut(Label),
) -> (Aim, u128, Walk) {
    let (mut cost, mut walk) = (0, Walk::default());
    while aim.scale.position + END_MARGIN < len {
        let phrase = phrases.containing(walk.state, aim.scale, aim.depth);
        aim.enter(phrase.start(), phrase.end(), point);
        emit(phrase.label());
        cost += u128::from(phrase.cost);
        walk.imbalance += i64::from(phrase.imbalance);
        walk.state = if HAS_MEMORY { phrase.next } else { HOME };
    }
    (aim, cost, walk)
}
