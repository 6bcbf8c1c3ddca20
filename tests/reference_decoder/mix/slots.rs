//! A predictor's table of tallies, and the slots that it holds.

use super::arithmetic::{fold, spread};
use super::tally::TALLIES;

/// A check, and then the numbers of 15 tallies.
type Slot = [u8; 16];

#[derive(Clone)]
struct Held {
    row: usize,
    way: usize,
    copy: Slot,
}

#[derive(Clone)]
pub struct Slots {
    rows: Vec<[Slot; 4]>,
    held: Vec<Held>,
}

impl Slots {
    pub fn new(rows: usize) -> Self {
        Self { rows: vec![[[0; 16]; 4]; rows], held: Vec::new() }
    }

    pub fn look_up(&mut self, contexts: &[u64], node: usize) {
        for Held { row, way, copy } in self.held.drain(..) {
            self.rows[row][way] = copy;
        }
        for (i, &context) in contexts.iter().enumerate() {
            let key = fold(context, (256 * i + node) as u64);
            let (row, check) = (spread(key, self.rows.len()), key as u8);
            let slots = &self.rows[row];
            let worth = |way: usize| if slots[way][0] == check { 0 } else { slots[way][1] + 1 };
            let favourite = (key >> 8) as usize % 4;
            let mut way = favourite;
            for other in [favourite ^ 1, favourite ^ 2, favourite ^ 3] {
                if worth(other) < worth(way) {
                    way = other;
                }
            }
            let mut copy = if worth(way) == 0 { slots[way] } else { [0; 16] };
            copy[0] = check;
            self.held.push(Held { row, way, copy });
        }
    }

    /// The number of a context's tally.
    pub fn state(&self, context: usize, place: usize) -> u8 {
        self.held[context].copy[place]
    }

    pub fn count(&mut self, place: usize, y: bool) {
        let tallies = &TALLIES[..];
        for Held { copy, .. } in &mut self.held {
            copy[place] = tallies[usize::from(copy[place])].next[usize::from(y)];
        }
    }
}
