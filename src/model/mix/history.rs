//! The bytes so far, and the earlier places that they seem to repeat.

use super::{hash::hash, journal::Journaled};

pub(super) const ECHOES: usize = 3;
/// An echo is checked no further back, and counts no higher.
const MAX_LENGTH: usize = 63;

/// An earlier place whose next byte may come again.
#[derive(Clone, Copy, Default)]
struct Echo {
    /// Where that byte is. 0 for no echo.
    next: usize,
    /// How many bytes before it agree.
    length: usize,
    /// A bit for each of its last eight guesses, set if it was wrong.
    misses: u8,
}

/// What an echo expects.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub byte: u8,
    /// From 0 to 15, by the echo's length.
    pub strength: u8,
    /// From 0 to 3.
    pub misses: u8,
}

pub(super) struct History {
    bytes: Vec<u8>,
    /// For the hash of some bytes, the place after their last appearance.
    places: Journaled<u32>,
    echoes: [Echo; ECHOES],
    /// How many bytes must agree for each echo to start.
    spans: [usize; ECHOES],
    ignores_case: bool,
    recent: u128,
    marked: (usize, [Echo; ECHOES], u128),
}

impl History {
    pub fn new(capacity: usize, places_log: u32, ignores_case: bool) -> Self {
        let spans = [16, 7, 4];
        Self {
            bytes: Vec::with_capacity(capacity),
            places: Journaled::new(1 << places_log),
            echoes: Default::default(),
            spans,
            ignores_case,
            recent: 0,
            marked: Default::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// The byte so far back, where 1 is the last. Before the first are zeros.
    #[inline(always)]
    pub fn back(&self, distance: usize) -> u8 {
        self.bytes.get(self.bytes.len().wrapping_sub(distance)).copied().unwrap_or(0)
    }

    pub fn guesses(&self) -> [Option<Guess>; ECHOES] {
        self.echoes.map(|Echo { next, length, misses }| {
            let strength = if length < 8 {
                length
            } else if length < 16 {
                4 + length / 2
            } else {
                (10 + length / 8).min(14) + length / MAX_LENGTH
            } as u8;
            (next > 0).then(|| Guess {
                byte: self.bytes[next],
                strength,
                misses: misses.count_ones().min(3) as u8,
            })
        })
    }

    pub fn push(&mut self, byte: u8) {
        let byte = if self.ignores_case { byte.to_ascii_lowercase() } else { byte };
        self.bytes.push(byte);
        let (bytes, len) = (&self.bytes, self.bytes.len());
        self.recent = self.recent << 8 | u128::from(byte);
        let homes = self.spans.map(|span| {
            let tail = self.recent & (u128::MAX >> (128 - 8 * span));
            let at = (hash!(tail, tail >> 64, span) >> (64 - self.places.len().ilog2())) as usize;
            super::vector::prefetch(&self.places[at]);
            at
        });
        for ((echo, span), at) in self.echoes.iter_mut().zip(self.spans).zip(homes) {
            if echo.next > 0 {
                let is_hit = bytes[echo.next] == byte;
                echo.length = if is_hit { (echo.length + 1).min(MAX_LENGTH) } else { 0 };
                echo.misses = echo.misses << 1 | u8::from(!is_hit);
                echo.next += 1;
                if echo.misses.count_ones() > 6 {
                    *echo = Echo::default();
                }
            }
            let next = std::mem::replace(self.places.edit(at), len as u32) as usize;
            if echo.length < span {
                let pairs = bytes[..next].iter().rev().zip(bytes.iter().rev());
                let length = pairs.take(MAX_LENGTH).take_while(|(a, b)| a == b).count();
                if length >= span && next < len {
                    *echo = Echo { next, length, misses: 0 };
                }
            }
        }
    }

    pub fn mark(&mut self) {
        self.places.mark();
        self.marked = (self.bytes.len(), self.echoes, self.recent);
    }

    pub fn rewind(&mut self) {
        self.places.rewind();
        self.bytes.truncate(self.marked.0);
        (_, self.echoes, self.recent) = self.marked;
    }
}
