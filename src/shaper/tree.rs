//! The integer steps that shaper and unshaper both take.
//!
//! The interval is cut into 2^32 equal *slots*. Each sign takes its share of the slots that the signs
//! before it have left, which makes a tree of nested ranges. A path from its root to a leaf is a
//! *phrase*. After a phrase, its slots become the whole interval, and the tree starts again.

use crate::{
    Alphabet,
    alphabet::{Edge, Label, StateId, Vertex, WHOLE_SHARE},
};

const SLOTS: u64 = WHOLE_SHARE;
/// A phrase ends when fewer slots than this are left for each sign that could follow.
const SLOTS_PER_SIGN: u64 = 1 << 20;
/// It also ends once its labels have this many bits. That gives a few thousand phrases, whose
/// tables stay in the cache.
const PHRASE_BITS: u32 = 12;
/// With memory every state has tables of its own. Phrases are then shorter, so that there are at
/// most 2 to this power of them in all, and they still fit the cache.
const CACHED_PHRASES_BITS: u32 = 15;
/// Shorter phrases than this lose more time than missing the cache does.
const SHORT_PHRASE_BITS: u32 = 6;
/// Even those give way to keep the tables within about 16 MiB.
const ALL_PHRASES_BITS: u32 = 18;

/// A phrase fixes at most 33 bits. So with more than this to go, a whole one is never too much.
pub(super) const END_MARGIN: usize = 40;

/// The size of the interval after the last whole phrase.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// Above 2^62 and at most 2^63, in units of `2^-(63 + position)`.
    pub width: u64,
    /// How many times the width has been doubled.
    pub position: usize,
}

impl Scale {
    pub const WHOLE: Self = Self { width: 1 << 63, position: 0 };

    /// How far into the interval a slot starts.
    #[inline(always)]
    pub fn offset(self, slot: u64) -> u64 {
        // Two narrow products are faster than one wide product and a shift.
        (self.width >> 32) * slot + (((self.width & 0xFFFF_FFFF) * slot) >> 32)
    }

    /// The same in one product, for all slots but the one past the last.
    #[inline(always)]
    pub fn inner_offset(self, slot: u32) -> u64 {
        ((u128::from(self.width) * (u128::from(slot) << 32)) >> 64) as u64
    }

    /// Narrows to `width`, and doubles that until it is in range. Returns how often, at most 32.
    #[inline(always)]
    pub fn narrow(&mut self, width: u64) -> u32 {
        let shift = ((width - 1) * 2 + 1).leading_zeros();
        *self = Self { width: width << shift, position: self.position + shift as usize };
        shift
    }
}

/// A node of the tree: the signs of a phrase so far.
#[derive(Clone, Copy)]
pub(super) struct Stem {
    /// Its slots are `start..end`.
    pub start: u64,
    pub end: u64,
    /// The labels of its signs, joined.
    pub label: Label,
    /// The state that they lead to.
    pub state: StateId,
}

impl Stem {
    /// No signs yet.
    pub fn root(state: StateId) -> Self {
        Self { start: 0, end: SLOTS, label: Label::default(), state }
    }

    pub fn is_root(&self) -> bool {
        self.label.len == 0
    }
}

pub(super) struct PhraseTree {
    pub alphabet: Alphabet,
    /// A phrase ends once its labels have this many bits.
    pub phrase_bits: u32,
}

impl PhraseTree {
    pub fn new(alphabet: &Alphabet) -> Self {
        let phrase_bits = if alphabet.has_memory() {
            let edge_bits = alphabet.graph().edges().count().next_power_of_two().ilog2();
            let cached =
                CACHED_PHRASES_BITS.saturating_sub(edge_bits).clamp(SHORT_PHRASE_BITS, PHRASE_BITS);
            cached.min(ALL_PHRASES_BITS.saturating_sub(edge_bits).max(1))
        } else {
            PHRASE_BITS
        };
        Self { alphabet: alphabet.clone(), phrase_bits }
    }

    pub fn state(&self, stem: Stem) -> &Vertex {
        self.alphabet.graph().state(stem.state)
    }

    /// The first slot of the child for the edge at some place. Each child has at least one slot.
    pub fn child_start(&self, stem: Stem, place: usize) -> u64 {
        let state = self.state(stem);
        let shared = stem.end - stem.start - state.edges_in_use() as u64;
        stem.start + place as u64 + shared * state.bounds[place] / WHOLE_SHARE
    }

    pub fn child(&self, stem: Stem, place: usize) -> (Stem, Edge) {
        let edge = self.state(stem).edges[place];
        let child = Stem {
            start: self.child_start(stem, place),
            end: self.child_start(stem, place + 1),
            label: stem.label.then(self.alphabet.labels().labels[edge.sign as usize]),
            state: edge.to,
        };
        (child, edge)
    }

    pub fn ends_phrase(&self, stem: Stem) -> bool {
        let slots_needed = self.state(stem).edges_in_use() as u64 * SLOTS_PER_SIGN;
        !stem.is_root()
            && (stem.label.len >= self.phrase_bits || stem.end - stem.start < slots_needed)
    }
}
