//! The codes of texts, strands and lines, and the message of a packet that has no errors.

use super::machine::{Machine, ONE};
use crate::{Result, require};

const ERRORS: [u64; 7] = [10, 25, 50, 100, 200, 350, 500];
const TEXT_RATES: [[u64; 7]; 8] = [
    [660, 540, 420, 280, 160, 0, 0],
    [770, 670, 560, 430, 280, 130, 0],
    [845, 775, 690, 580, 440, 300, 210],
    [905, 850, 785, 690, 560, 420, 325],
    [935, 880, 815, 720, 610, 490, 410],
    [950, 905, 865, 800, 710, 615, 545],
    [965, 935, 900, 850, 765, 675, 610],
    [945, 895, 840, 765, 685, 600, 535],
];
const STRAND_CHECKS: [u64; 7] = [100, 150, 215, 310, 418, 590, 738];

enum End {
    Check(u64),
    Length(u64),
}

pub struct Code {
    bits: u64,
    rate: u64,
    salt: u64,
    end: End,
}

impl Code {
    /// `errors` is in hundredths of a percent.
    pub fn of_text(machine: &Machine, errors: u64) -> Self {
        let densities: Vec<_> = (0..8).map(|row| (ONE / 16) << row).collect();
        let rates = TEXT_RATES.map(|row| in_row(row, errors));
        let rate = between(&densities, &rates, machine.telling_density.min(8 * ONE));
        Self { bits: 16 + 8 * 96 + 2, rate, salt: 1, end: End::Check(12 + 8 * ONE / rate) }
    }

    pub fn of_strand(machine: &Machine, errors: u64, n: u64) -> Self {
        let (d, c) = (machine.density, in_row(STRAND_CHECKS, errors));
        let bits = 22 + 8 * 2 * ((n * d - n * c - 26 * ONE) / (16 * ONE));
        let tail = ((n * d - bits * ONE) / 3).min(16 * ONE);
        Self { bits, rate: (bits - 4) * ONE * d / (n * d - tail), salt: 1, end: End::Length(n) }
    }

    /// For a line of `n` bits.
    pub fn of_line(edits: u64, n: u64) -> Self {
        let (a, b, check) = [(4, 24, 14), (13, 18, 19), (22, 10, 24)][edits as usize - 1];
        let bits = (n + 1).next_multiple_of(((1 << (n + 1).ilog2()) / 32).max(4));
        let rate = bits * ONE / (bits + bits.min(a) + bits / b);
        Self { bits, rate, salt: edits, end: End::Check(check) }
    }

    /// Takes a packet off the start of `text`.
    pub fn read(&self, machine: &Machine, text: &mut &str) -> Result<Vec<bool>> {
        let mut hash = mix(mix(mix(0, self.salt), self.bits), self.rate);
        let (mut fed, mut state) = (self.bits.min(4), &machine.start);
        let (mut span, mut credit, mut checked) = (1 << fed, 0, 0);
        // What the point lost at each step, and then how many bits it gained, under which hash.
        let mut steps = vec![(0, fed, hash)];
        while match self.end {
            End::Check(check) => checked < check * ONE || !machine.rests_in(state),
            End::Length(length) => steps.len() as u64 <= length,
        } {
            let edge = machine.states[state].iter().find(|edge| text.starts_with(edge.character));
            let edge = edge.ok_or("no edge has this character")?;
            (*text, state) = (&text[edge.character.len_utf8()..], &edge.next);
            if span == 1 && fed == self.bits {
                checked += edge.worth();
            }
            let [low, high] = [edge.low, edge.high].map(|c| (c * span + (hash >> 48)) / ONE);
            require(low < high, "the character has no part of the span")?;
            let pace = if let End::Check(_) = self.end { edge.worth() } else { ONE };
            credit += pace * self.rate / ONE;
            let n = (credit / ONE).min(self.bits - fed);
            (credit, hash, span, fed) =
                (credit % ONE, mix(hash, edge.high), (high - low) << n, fed + n);
            steps.push((low, n, hash));
            if matches!(self.end, End::Check(check) if checked >= check * ONE) {
                state = machine.twins.get(state).unwrap_or(state);
            }
        }
        require(span == 1 && fed == self.bits, "the strand is too short for its message")?;

        let (mut point, mut message) = (0, vec![]);
        for (lost, n, hash) in steps.into_iter().rev() {
            message.extend((0..n).rev().map(|bit| (point ^ hash) >> bit & 1 == 1));
            point = (point >> n) + lost;
        }
        message.reverse();
        Ok(message)
    }
}

pub fn mix(hash: u64, value: u64) -> u64 {
    let p = (hash ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    p ^ p >> 32
}

fn in_row(row: [u64; 7], errors: u64) -> u64 {
    between(&ERRORS, &row.map(|t| t * ONE / 1000), errors)
}

fn between(xs: &[u64], ys: &[u64], x: u64) -> u64 {
    let i = (1..xs.len()).find(|&i| x <= xs[i]).unwrap();
    (ys[i - 1] * (xs[i] - x) + ys[i] * (x - xs[i - 1])) / (xs[i] - xs[i - 1])
}
