//! Every phrase in a table, so that the shaper finds one in a step.

use super::tree::{PhraseTree, Scale, Stem};
use crate::alphabet::{Label, StateId, Ticks, Walk};

/// There are 2 to this power times as many guesses as phrases, so that few guesses are early.
const EXTRA_GUESS_BITS: u32 = 3;

pub(super) struct Phrase {
    bits: u64,
    pub cost: Ticks,
    first_slot: u32,
    last_slot: u32,
    /// The state that it leads to.
    pub next: StateId,
    len: u8,
    /// As in [`Walk`].
    pub imbalance: i8,
}

impl Phrase {
    fn new(leaf: Stem, cost: Ticks, walk: Walk) -> Self {
        Self {
            bits: leaf.label.bits,
            cost,
            first_slot: leaf.start as u32,
            last_slot: (leaf.end - 1) as u32,
            next: leaf.state,
            len: leaf.label.len as u8,
            imbalance: walk.imbalance as i8,
        }
    }

    #[inline(always)]
    pub fn start(&self) -> u64 {
        self.first_slot.into()
    }

    #[inline(always)]
    pub fn end(&self) -> u64 {
        u64::from(self.last_slot) + 1
    }

    #[inline(always)]
    pub fn label(&self) -> Label {
        Label { bits: self.bits, len: self.len.into() }
    }
}

pub(super) struct Phrases {
    /// By the state that they leave, and then in the order of their slots.
    pub all: Vec<Phrase>,
    /// Where each state's phrases start, and last where they all end.
    firsts: Vec<u32>,
    /// By state and a slot's top bits: the first of the state's phrases that can hold such a slot.
    guesses: Vec<u16>,
    guess_bits: u32,
}

impl Phrases {
    pub fn new(tree: &PhraseTree) -> Self {
        let guess_bits = tree.phrase_bits + EXTRA_GUESS_BITS;
        let mut phrases = Self { all: vec![], firsts: vec![0], guesses: vec![], guess_bits };
        for state in 0..tree.alphabet.graph().states().len() {
            phrases.add_leaves(tree, state as StateId);
            phrases.add_guesses(state);
        }
        phrases
    }

    fn add_leaves(&mut self, tree: &PhraseTree, state: StateId) {
        let mut todo = vec![(Stem::root(state), 0, Walk::default())];
        while let Some((stem, cost, walk)) = todo.pop() {
            if tree.ends_phrase(stem) {
                self.all.push(Phrase::new(stem, cost, walk));
                continue;
            }
            todo.extend((0..tree.state(stem).edges_in_use()).rev().map(|place| {
                let (child, edge) = tree.child(stem, place);
                let cost = cost + tree.alphabet.signs()[edge.sign as usize].ticks;
                (child, cost, walk.then(&tree.alphabet, edge))
            }));
        }
        self.firsts.push(self.all.len() as u32);
    }

    fn add_guesses(&mut self, state: usize) {
        let row = self.guesses.len();
        for (number, phrase) in self.all[self.firsts[state] as usize..].iter().enumerate() {
            // A guess is allowed to be early, so it may stop at the largest `u16`.
            let number = u16::try_from(number).unwrap_or(u16::MAX);
            let last_guess = (phrase.last_slot >> (32 - self.guess_bits)) as usize;
            self.guesses.resize(row + last_guess + 1, number);
        }
    }

    pub fn states(&self) -> usize {
        self.firsts.len() - 1
    }

    /// The phrases that leave a state.
    pub fn of_state(&self, state: usize) -> &[Phrase] {
        &self.all[self.firsts[state] as usize..self.firsts[state + 1] as usize]
    }

    /// The phrase whose slots hold the point that lies `depth` into the interval.
    #[inline(always)]
    pub fn containing(&self, state: StateId, scale: Scale, depth: u64) -> &Phrase {
        // Rounding the divisor up means that the guess is never too far on.
        let top_bits = (depth / ((scale.width >> self.guess_bits) + 1)) as usize;
        let guess = self.guesses[(usize::from(state) << self.guess_bits) + top_bits];
        let mut number = self.firsts[usize::from(state)] as usize + usize::from(guess);
        while scale.offset(self.all[number].end()) <= depth {
            number += 1;
        }
        &self.all[number]
    }
}
