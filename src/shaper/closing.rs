//! A message can be told in the middle of a letter, which then has to be finished.

use std::ops::Range;

use crate::{Alphabet, alphabet::Grammar, kernel::BitView};

/// What it takes to bring some signs to the end of a letter.
#[derive(Default)]
pub(super) struct Closing {
    last_sign: usize,
    /// How many more of sign 1 than of sign 0 there have been.
    pub tilt: i64,
}

impl Closing {
    pub fn tilt_of(sign: usize) -> i64 {
        if sign == 0 { -1 } else { 1 }
    }

    pub fn add(&mut self, sign: usize) {
        self.last_sign = sign;
        self.tilt += Self::tilt_of(sign);
    }

    /// Takes in the tilt of some signs of `balanced`, whose labels are the signs' numbers.
    pub fn add_labels(&mut self, labels: BitView<'_>, range: Range<usize>) {
        let tilt = |(bits, len): (u64, u32)| 2 * i64::from(bits.count_ones()) - i64::from(len);
        self.tilt += labels.chunks(range).map(tilt).sum::<i64>();
    }

    pub fn signs(&self, alphabet: &Alphabet) -> impl Iterator<Item = usize> + use<> {
        let signs = alphabet.signs();
        let (sign, count) = match alphabet.grammar() {
            Grammar::Balanced => (usize::from(self.tilt < 0), self.tilt.unsigned_abs() as usize),
            _ if signs[self.last_sign].terminal => (0, 0),
            _ => (signs.iter().take_while(|sign| !sign.terminal).count(), 1),
        };
        std::iter::repeat_n(sign, count)
    }
}
