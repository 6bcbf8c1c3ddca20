//! The leaves of the phrase tree, as tables.

use super::{
    closing::Closing,
    interval::Interval,
    tree::{PhraseTree, ROOT},
};
use crate::alphabet::{Label, Ticks};

/// Enough that a guess seldom lands on the phrase before the right one.
const GUESS_BITS: u32 = 15;

pub(super) struct Phrase {
    bits: u64,
    pub cost: Ticks,
    first_slot: u32,
    last_slot: u32,
    len: u8,
    pub tilt: i8,
}

impl Phrase {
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
    /// In the order of their slots.
    pub all: Vec<Phrase>,
    /// By a slot's top bits: the first phrase that it can belong to.
    guesses: Vec<u16>,
}

impl Phrases {
    pub fn new(tree: &PhraseTree) -> Self {
        let mut all = Vec::new();
        let mut todo = vec![(ROOT, 0, 0)];
        while let Some((node, cost, tilt)) = todo.pop() {
            if node != ROOT && tree.ends_phrase(node) {
                let Label { bits, len } = node.label;
                let (last_slot, len, tilt) = ((node.end - 1) as u32, len as u8, tilt as i8);
                all.push(Phrase {
                    first_slot: node.start as u32,
                    bits,
                    cost,
                    last_slot,
                    len,
                    tilt,
                });
                continue;
            }
            todo.extend((0..tree.signs_in_use()).rev().map(|sign| {
                let cost = cost + tree.alphabet.signs()[sign].ticks;
                (tree.child(node, sign), cost, tilt + Closing::tilt_of(sign))
            }));
        }
        let mut guesses = Vec::with_capacity(1 << GUESS_BITS);
        for (number, phrase) in all.iter().enumerate() {
            // A guess may be early, so it does no harm that it cannot be very large.
            let number = u16::try_from(number).unwrap_or(u16::MAX);
            guesses.resize((phrase.last_slot >> (32 - GUESS_BITS)) as usize + 1, number);
        }
        Self { all, guesses }
    }

    /// The phrase whose part of the interval holds the point `depth` into it.
    #[inline(always)]
    pub fn containing(&self, interval: Interval, depth: u64) -> &Phrase {
        // Rounding the divisor up means that the guess is never too far on.
        let mut number =
            self.guesses[(depth / ((interval.width >> GUESS_BITS) + 1)) as usize] as usize;
        while interval.offset(self.all[number].end()) <= depth {
            number += 1;
        }
        &self.all[number]
    }
}
