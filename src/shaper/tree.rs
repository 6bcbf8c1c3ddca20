//! The phrase tree: each sign takes its share of the slots of the node before it.

use crate::{Alphabet, alphabet::Label};

/// The root of the phrase tree has this many slots.
const SLOTS: u64 = 1 << 32;
/// A node with fewer slots than this for each sign ends a phrase, as does one with this many
/// label bits. That gives a few thousand phrases, whose tables stay in the cache.
const SLOTS_PER_SIGN: u64 = 1 << 20;
const PHRASE_BITS: u32 = 12;
/// The least share of the second cheapest sign, so that a bit never takes millions of signs.
const SECOND_SHARE_FLOOR: u64 = 1 << 16;

/// A node of the phrase tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub start: u64,
    pub end: u64,
    pub label: Label,
}

pub(super) const ROOT: Node = Node { start: 0, end: SLOTS, label: Label { bits: 0, len: 0 } };

pub(super) struct PhraseTree {
    pub alphabet: Alphabet,
    /// Running sums of the shares of the signs in use, from zero to `SLOTS`.
    pub shares: Vec<u64>,
}

impl PhraseTree {
    pub fn new(alphabet: &Alphabet) -> Self {
        let mut shares = alphabet.labels().shares.clone();
        shares[1] = shares[1].max(SECOND_SHARE_FLOOR);
        shares.truncate(shares.iter().take_while(|&&share| share > 0).count());
        let (total, mut sum) = (shares.iter().sum::<u64>(), 0);
        let scaled = shares.iter().map(|&share| {
            sum += share;
            (u128::from(sum) * u128::from(SLOTS) / u128::from(total)) as u64
        });
        Self { alphabet: alphabet.clone(), shares: [0].into_iter().chain(scaled).collect() }
    }

    pub fn signs_in_use(&self) -> usize {
        self.shares.len() - 1
    }

    /// The first slot of a child. Each child has at least one.
    pub fn child_start(&self, node: Node, sign: usize) -> u64 {
        let shared = node.end - node.start - self.signs_in_use() as u64;
        node.start + sign as u64 + ((shared * self.shares[sign]) >> 32)
    }

    pub fn child(&self, node: Node, sign: usize) -> Node {
        Node {
            start: self.child_start(node, sign),
            end: self.child_start(node, sign + 1),
            label: node.label.then(self.alphabet.labels().labels[sign]),
        }
    }

    /// For any node but the root.
    pub fn ends_phrase(&self, node: Node) -> bool {
        node.label.len >= PHRASE_BITS
            || node.end - node.start < self.signs_in_use() as u64 * SLOTS_PER_SIGN
    }
}
