//! Reads a message back from the signs that it was shaped into.

use std::slice::Iter;

use crate::alphabet::Alphabet;
use crate::fields::Fields;
use crate::graph::HOME;
use crate::letters::Signs;
use crate::{Result, require};

pub struct Message<'a, 'b> {
    alphabet: &'a Alphabet,
    input: &'a mut Iter<'b, usize>,
    signs_read: Signs,
    bits_read: u64,
    state: usize,
    width: u128,
    start: u128,
    end: u128,
    length: usize,
    /// The format's `L`.
    phrase_length: usize,
    /// The interval's least number, from the first digit not yet read down to the unit. This
    /// stands in for `base` and `position`.
    lowest: Vec<u8>,
}

impl<'a, 'b> Message<'a, 'b> {
    pub fn new(alphabet: &'a Alphabet, input: &'a mut Iter<'b, usize>) -> Self {
        Self {
            alphabet,
            input,
            signs_read: Signs::new(),
            bits_read: 0,
            state: HOME,
            phrase_length: phrase_length(alphabet),
            width: 1 << 63,
            start: 0,
            end: 1 << 32,
            length: 0,
            lowest: vec![0; 63],
        }
    }

    /// Checks that the interval holds the point, and takes the closing signs.
    pub fn close(self) -> Result<()> {
        let point: Vec<u8> = (0..self.lowest.len()).map(|i| u8::from(i == 0)).collect();
        require(self.lowest <= point && point <= self.highest(), "the interval misses the point")?;
        let closing = self.alphabet.closing(&self.signs_read);
        require(self.input.take(closing.len()).eq(&closing), "the wrong closing signs")
    }

    fn offset(&self, s: u128) -> u128 {
        (self.width * s) >> 32
    }

    /// The start of the interval's last unit, in the same digits as `lowest`.
    fn highest(&self) -> Vec<u8> {
        add(&self.lowest, self.offset(self.end) - self.offset(self.start) - 1)
    }

    fn read_sign(&mut self) -> Result<()> {
        let rank = *self.input.next().ok_or("the signs end early")?;
        self.signs_read.push(rank);
        let state = &self.alphabet.graph[self.state];
        let (edge, next) = state.follow(rank)?;
        let in_use = state.cumulative.len() - 1;
        require(edge < in_use, "a sign that shaping does not use")?;

        let spare = self.end - self.start - in_use as u128;
        let child = |i: usize| self.start + i as u128 + ((spare * state.cumulative[i]) >> 32);
        let (start, end) = (child(edge), child(edge + 1));
        self.lowest = add(&self.lowest, self.offset(start) - self.offset(self.start));
        (self.start, self.end) = (start, end);
        self.length += self.alphabet.signs[rank].label.len();
        self.state = next;

        let in_use = self.alphabet.graph[next].cumulative.len() as u128 - 1;
        if self.length >= self.phrase_length || end - start < in_use << 20 {
            self.width = self.offset(end) - self.offset(start);
            while self.width <= 1 << 62 {
                self.width *= 2;
                self.lowest.push(0);
            }
            (self.start, self.end, self.length) = (0, 1 << 32, 0);
        }
        Ok(())
    }
}

impl Fields for Message<'_, '_> {
    fn flag(&mut self) -> Result<bool> {
        while self.lowest.is_empty() || self.lowest[0] != self.highest()[0] {
            self.read_sign()?;
        }
        let digit = u64::from(self.lowest.remove(0));
        let mask = key(self.bits_read / 64) >> (63 - self.bits_read % 64) & 1;
        self.bits_read += 1;
        Ok(digit != mask)
    }
}

fn phrase_length(alphabet: &Alphabet) -> usize {
    let edges: usize = alphabet.graph.iter().map(|state| state.edges.len()).sum();
    let b = i64::from(edges.next_power_of_two().ilog2());
    if alphabet.has_memory() { 12.min((15 - b).max(6)).min((18 - b).max(1)) as usize } else { 12 }
}

/// Adds to binary digits that are highest first. Sums stay within the interval, so they fit.
pub fn add(digits: &[u8], mut carry: u128) -> Vec<u8> {
    let mut sum = digits.to_vec();
    for digit in sum.iter_mut().rev() {
        carry += u128::from(*digit);
        *digit = (carry & 1) as u8;
        carry >>= 1;
    }
    sum
}

fn key(j: u64) -> u64 {
    let z = (j + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}
