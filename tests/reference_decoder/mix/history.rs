//! The bytes so far, and the echoes that guess the next from them.

use super::arithmetic::{hash, spread};

#[derive(Clone, Default)]
pub struct History(pub Vec<u8>);

impl History {
    pub fn len(&self) -> u64 {
        self.0.len() as u64
    }

    /// A distance that has wrapped below 0 is out of range like any other.
    pub fn back(&self, distance: u64) -> u64 {
        let in_range = (1..=self.len()).contains(&distance);
        if in_range { self.0[(self.len() - distance) as usize].into() } else { 0 }
    }
}

#[derive(Clone)]
pub struct Echo {
    span: u8,
    next: usize,
    length: u8,
    misses: u8,
    seen: Vec<u32>,
}

impl Echo {
    pub fn new(span: u8, rows: usize) -> Self {
        Self { span, next: 0, length: 0, misses: 0, seen: vec![0; rows] }
    }

    pub fn guess(&self, history: &History) -> Option<u8> {
        (self.next > 0).then(|| history.0[self.next])
    }

    pub fn strength(&self) -> u8 {
        self.length.min(4 + self.length / 2).min(10 + self.length / 12)
    }

    pub fn hint(&self, vote: bool) -> u8 {
        128 + 32 * self.misses.count_ones().min(3) as u8 + 2 * self.strength() + u8::from(vote)
    }

    /// Takes in the byte that was just appended.
    pub fn update(&mut self, history: &History) {
        if let Some(guess) = self.guess(history) {
            let hit = u64::from(guess) == history.back(1);
            self.length = if hit { (self.length + 1).min(63) } else { 0 };
            self.misses = self.misses << 1 | u8::from(!hit);
            self.next += 1;
            if self.misses.count_ones() > 4 {
                (self.next, self.length, self.misses) = (0, 0, 0);
            }
        }

        let x = (1..=self.span).rev().fold(0, |x, d| x << 8 | u128::from(history.back(d.into())));
        let key = hash(&[x as u64, (x >> 64) as u64]);
        if self.span == 12 && !key.is_multiple_of(4) {
            return;
        }
        let row = spread(key, self.seen.len());
        let old = std::mem::replace(&mut self.seen[row], history.len() as u32) as usize;
        if self.length < self.span {
            let pairs = history.0[..old].iter().rev().zip(history.0.iter().rev());
            let n = pairs.take(63).take_while(|(then, now)| then == now).count() as u8;
            if n >= self.span {
                (self.next, self.length, self.misses) = (old, n, 0);
            }
        }
    }
}
