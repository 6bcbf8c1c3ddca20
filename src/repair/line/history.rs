//! The recent text of a transcript, and where in it a message is likely to start or end.
//!
//! A *place* is a number of symbols from the start of the history. A *level* is the number of bits
//! that the text up to a place could carry. A packet of a given size always spans about the same
//! number of bits, however many symbols that takes, so its start tells the level of its end.

use std::ops::Range;

use crate::repair::packet::{Machine, ONE, Symbol, UNKNOWN};

/// The weight of a start with nothing to speak for it, for each bit of text. A line's start has 1.
const WEIGHT_PER_BIT: f32 = 1.0 / 256.0;
/// The weight of the edge of a word that is long enough for a message, which takes so many bits.
const WORD_WEIGHT: f32 = 0.5;
const WORD_BITS: f64 = 64.0;
/// A decoder that is still locking on writes a few letters too many. Each leaves this much weight.
const STRAY_LETTER: f32 = 0.25;
const MAX_STRAY_LETTERS: usize = 3;
/// What is left of the weight of a start whose message would run over a line break.
const WRAPPED: f32 = 1.0 / 8.0;
/// No message starts with so many unknown characters.
const UNKNOWN_RUN: usize = 5;

/// What the text had at a place, beside letters.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Boundary {
    None,
    Space,
    /// A line break, or the end of a message.
    Edge,
}

pub(super) struct RecentText {
    pub symbols: Vec<Symbol>,
    /// For each place, so there is one more than there are symbols.
    levels: Vec<f64>,
    boundaries: Vec<Boundary>,
    /// Where the present line starts.
    pub line_start: usize,
    /// The state of the machine that the text is thought to be in.
    state: Option<u16>,
    plain_weight: f32,
}

impl RecentText {
    pub fn new(machine: &Machine) -> Self {
        Self {
            symbols: vec![],
            levels: vec![0.0],
            boundaries: vec![Boundary::Edge],
            line_start: 0,
            state: None,
            plain_weight: WEIGHT_PER_BIT * machine.density as f32 / ONE as f32,
        }
    }

    /// The last place.
    pub fn end(&self) -> usize {
        self.levels.len() - 1
    }

    /// Takes in what has been added to `symbols`.
    pub fn measure(&mut self, machine: &Machine) {
        for place in self.end()..self.symbols.len() {
            let worth = machine.worth(&mut self.state, self.symbols[place]);
            self.levels.push(self.levels[place] + f64::from(worth) / f64::from(ONE));
            self.boundaries.push(Boundary::None);
        }
    }

    pub fn mark(&mut self, place: usize, boundary: Boundary) {
        if self.boundaries[place] < boundary {
            self.boundaries[place] = boundary;
        }
    }

    /// Drops the first `count` symbols. Places fall by that much, and levels stay.
    pub fn forget(&mut self, count: usize) {
        self.symbols.drain(..count);
        self.levels.drain(..count);
        self.boundaries.drain(..count);
        self.line_start = self.line_start.saturating_sub(count);
    }

    pub fn level(&self, place: usize) -> f64 {
        self.levels[place]
    }

    /// The places whose levels are in a range.
    pub fn places(&self, levels: Range<f64>) -> Range<usize> {
        let place = |level| self.levels.partition_point(|&known| known < level);
        place(levels.start)..place(levels.end)
    }

    /// How likely a message is to start at a place, as against the start of a line.
    pub fn start_weight(&self, place: usize) -> f32 {
        if self.symbols[place..].iter().take(UNKNOWN_RUN).all(|&symbol| symbol == UNKNOWN) {
            return 0.0;
        }
        let after_stray = |letters: usize| {
            let edge = place - letters;
            self.edge_weight(edge, edge + 1..=self.end()) * STRAY_LETTER.powi(letters as i32)
        };
        let hinted = (0..=MAX_STRAY_LETTERS.min(place)).map(after_stray).fold(0.0, f32::max);
        (self.plain_weight + hinted) * if place < self.line_start { WRAPPED } else { 1.0 }
    }

    /// How much speaks for a message ending at a place, from 0 to 1.
    pub fn end_weight(&self, place: usize) -> f32 {
        self.edge_weight(place, (0..place).rev())
    }

    /// The weight of a place as one edge of a word, which covers some of the places `inwards`.
    /// A short word is no message, so spaces between all letters or words count for little.
    fn edge_weight(&self, place: usize, mut inwards: impl Iterator<Item = usize>) -> f32 {
        let is_unknown = |at: usize| self.symbols.get(at) == Some(&UNKNOWN);
        let weight = match self.boundaries[place] {
            Boundary::Edge => return 1.0,
            Boundary::Space => WORD_WEIGHT,
            Boundary::None if is_unknown(place) || is_unknown(place.wrapping_sub(1)) => {
                WORD_WEIGHT / 2.0
            }
            Boundary::None => return 0.0,
        };
        let bits = |other: usize| (self.levels[other] - self.levels[place]).abs();
        let other_edge = inwards
            .find(|&other| self.boundaries[other] != Boundary::None || bits(other) >= WORD_BITS);
        let length = other_edge.map_or(1.0, |other| (bits(other) / WORD_BITS).min(1.0)) as f32;
        weight * length * length
    }
}
