//! The bytes so far, and the earlier places that they seem to repeat.

use std::mem::replace;

use crate::model::mix::{
    hash::{hash, spread},
    journal::Journaled,
    vector::prefetch,
};

pub(super) const ECHOES: usize = 3;
/// How many bytes must agree for each echo to start.
const SPANS: [usize; ECHOES] = [12, 7, 4];
/// The first echo indexes only one place in so many, and so reaches further back.
const ANCHOR_GAP: u64 = 4;
/// Agreement is checked no further back, and counted no higher.
const MAX_LENGTH: usize = 63;
const MAX_MISSES: u32 = 4;

/// An earlier place whose next byte may come again.
#[derive(Clone, Copy, Default)]
struct Echo {
    /// Where that byte is, or 0 for no echo.
    next: usize,
    /// How many bytes before it agree.
    length: usize,
    /// A bit for each of its last eight guesses, set if it was wrong.
    misses: u8,
}

/// What an echo expects.
#[derive(Clone, Copy)]
pub(super) struct EchoGuess {
    pub byte: u8,
    /// From 0 to 15, by the echo's length.
    pub strength: u8,
    /// From 0 to 3.
    pub misses: u8,
}

#[derive(Clone, Copy, Default)]
struct Recent {
    /// The newest is lowest.
    bytes: u128,
    echoes: [Echo; ECHOES],
}

pub(super) struct History {
    bytes: Vec<u8>,
    /// For each echo and the hash of a span, the place after its last appearance.
    places: [Journaled<u32>; ECHOES],
    recent: Recent,
    marked: (usize, Recent),
}

impl History {
    pub fn new(capacity: usize, places: usize) -> Self {
        let (bytes, places) = (Vec::with_capacity(capacity), SPANS.map(|_| Journaled::new(places)));
        Self { bytes, places, recent: Recent::default(), marked: Default::default() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// The byte so far back, where 1 is the last, or else 0.
    #[inline(always)]
    pub fn back(&self, distance: usize) -> u64 {
        self.bytes.get(self.bytes.len().wrapping_sub(distance)).map_or(0, |&byte| byte.into())
    }

    #[inline(always)]
    pub fn guess(&self, echo: usize) -> Option<EchoGuess> {
        let Echo { next, length, misses } = self.recent.echoes[echo];
        let strength = length.min(4 + length / 2).min(10 + length / 12) as u8;
        let misses = misses.count_ones().min(3) as u8;
        (next > 0).then(|| EchoGuess { byte: self.bytes[next], strength, misses })
    }

    /// Starts to fetch what [`Self::push`] will need for this byte. Returns where that is.
    #[inline(always)]
    pub fn expect(&self, byte: u8) -> [Option<usize>; ECHOES] {
        let (bytes, mut homes) = (self.recent.bytes << 8 | u128::from(byte), [None; ECHOES]);
        for (number, places) in self.places.iter().enumerate() {
            let span = bytes & ((1 << (8 * SPANS[number])) - 1);
            let key = hash([span as u64, (span >> 64) as u64]);
            let home = spread(key, places.len());
            prefetch(&places[home]);
            homes[number] = (number > 0 || key.is_multiple_of(ANCHOR_GAP)).then_some(home);
        }
        homes
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        let homes = self.expect(byte);
        self.bytes.push(byte);
        self.recent.bytes = self.recent.bytes << 8 | u128::from(byte);
        for (number, echo) in self.recent.echoes.iter_mut().enumerate() {
            echo.advance(&self.bytes, byte);
            let Some(home) = homes[number] else { continue };
            let next = replace(self.places[number].edit(home), self.bytes.len() as u32) as usize;
            if echo.length < SPANS[number] {
                let length = agreement(&self.bytes[..next], &self.bytes);
                if length >= SPANS[number] {
                    *echo = Echo { next, length, misses: 0 };
                }
            }
        }
    }

    pub fn mark(&mut self) {
        self.places.iter_mut().for_each(Journaled::mark);
        self.marked = (self.bytes.len(), self.recent);
    }

    pub fn rewind(&mut self) {
        self.places.iter_mut().for_each(Journaled::rewind);
        self.bytes.truncate(self.marked.0);
        self.recent = self.marked.1;
    }
}

impl Echo {
    /// An echo outlives a few wrong guesses, since a changed field is often followed by old ones.
    #[inline(always)]
    fn advance(&mut self, bytes: &[u8], byte: u8) {
        if self.next == 0 {
            return;
        }
        let is_hit = bytes[self.next] == byte;
        self.length = if is_hit { (self.length + 1).min(MAX_LENGTH) } else { 0 };
        self.misses = self.misses << 1 | u8::from(!is_hit);
        self.next += 1;
        if self.misses.count_ones() > MAX_MISSES {
            *self = Self::default();
        }
    }
}

/// How many bytes two strings end with alike.
#[inline(always)]
fn agreement(a: &[u8], b: &[u8]) -> usize {
    if let (Some(&a), Some(&b)) = (a.last_chunk(), b.last_chunk()) {
        let differences = u64::from_le_bytes(a) ^ u64::from_le_bytes(b);
        if differences != 0 {
            return differences.leading_zeros() as usize / 8;
        }
    }
    a.iter().rev().zip(b.iter().rev()).take(MAX_LENGTH).take_while(|(a, b)| a == b).count()
}
