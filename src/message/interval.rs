//! Intervals between 0 and 1, and numbers in them, to any precision.

use bitvec::{bitvec, field::BitField, order::Msb0, vec::BitVec};

/// Binary digits, the most significant first.
type BinaryDigits = BitVec<u64, Msb0>;

/// A width is above half of this and at most this, in units of `2^-(WIDTH_BITS + position)`.
const WIDTH_BITS: usize = 62;
const WHOLE: u64 = 1 << WIDTH_BITS;

/// How large an interval is.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub width: u64,
    /// How many times the width has been doubled.
    pub position: usize,
}

/// Part of an interval, in that interval's units. It is never empty.
#[derive(Clone, Copy)]
pub(super) struct Subinterval {
    pub start: u64,
    pub end: u64,
}

/// A number from 0 to 1 as binary digits, of which the first is the units.
pub(super) struct Number {
    digits: BinaryDigits,
    /// All the digits after those.
    tail: bool,
}

#[derive(Clone)]
pub(super) struct Interval {
    /// The leading digits of its lower end.
    digits: BinaryDigits,
    /// The next [`WIDTH_BITS`] digits.
    low: u64,
    pub size: Size,
}

impl Size {
    pub const WHOLE: Self = Self { width: WHOLE, position: 0 };

    /// Where `false` starts, for a decision that is `true` with this chance in 65,536.
    pub fn split(self, chance: u16) -> u64 {
        (self.width >> 16) * u64::from(chance)
    }

    pub fn outcome(self, is_true: bool, chance: u16) -> Subinterval {
        let split = self.split(chance);
        if is_true {
            Subinterval { start: 0, end: split }
        } else {
            Subinterval { start: split, end: self.width }
        }
    }

    pub fn narrowed(self, part: Subinterval) -> Self {
        let width = part.end - part.start;
        let shift = (width - 1).leading_zeros() as usize - (64 - WIDTH_BITS);
        Self { width: width << shift, position: self.position + shift }
    }
}

impl Number {
    /// `start`, followed by the digits at these positions.
    fn extended(&self, start: u64, positions: std::ops::Range<usize>) -> u64 {
        positions.fold(start, |so_far, at| {
            so_far << 1 | u64::from(self.digits.get(at).map_or(self.tail, |digit| *digit))
        })
    }

    /// How far it lies into the interval from 0 to 1, rounded down.
    pub fn depth(&self) -> u64 {
        self.extended(0, 0..WIDTH_BITS + 1)
    }

    /// The same for a part that holds it, given its depth in the interval of that `size`.
    pub fn depth_in(&self, part: Subinterval, size: Size, depth: u64) -> u64 {
        let after = |size: Size| WIDTH_BITS + 1 + size.position;
        self.extended(depth - part.start, after(size)..after(size.narrowed(part)))
    }
}

impl Interval {
    pub fn new() -> Self {
        Self { digits: bitvec![u64, Msb0; 0], low: 0, size: Size::WHOLE }
    }

    pub fn narrow(&mut self, part: Subinterval) {
        self.add(part.start);
        let size = self.size.narrowed(part);
        self.shift(size.position - self.size.position);
        self.size = size;
    }

    pub fn lower_end(&self) -> Number {
        self.above_lower_end(0, false)
    }

    pub fn upper_end(&self) -> Number {
        self.above_lower_end(self.size.width, false)
    }

    /// The number that stands for it: just short of its middle, so that it is never an interval's end.
    pub fn point(&self) -> Number {
        self.above_lower_end(self.size.width / 2 - 1, true)
    }

    fn above_lower_end(&self, depth: u64, tail: bool) -> Number {
        let mut moved = self.clone();
        moved.add(depth);
        moved.shift(WIDTH_BITS);
        Number { digits: moved.digits, tail }
    }

    fn add(&mut self, amount: u64) {
        self.low += amount;
        if self.low >= WHOLE {
            self.low -= WHOLE;
            // The carry turns the last 0 into 1, and the ones after it into zeros.
            let last_zero = self.digits.last_zero().unwrap_or(0);
            self.digits[last_zero..].fill(false);
            self.digits.set(last_zero, true);
        }
    }

    /// Moves up to [`WIDTH_BITS`] digits from `low` to `digits`.
    fn shift(&mut self, count: usize) {
        if count > 0 {
            let len = self.digits.len();
            self.digits.resize(len + count, false);
            self.digits[len..].store_be(self.low >> (WIDTH_BITS - count));
            self.low = (self.low << count) % WHOLE;
        }
    }
}
