//! Positive numbers of any size, rounded down to 63 significant bits.

use std::iter::Sum;
use std::ops::{Add, Mul};

/// `digits * 2^exponent`. There are always 63 digits, so the derived order is that of value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number {
    exponent: i64,
    digits: u128,
}

impl Number {
    pub fn new(digits: u128, exponent: i64) -> Self {
        let excess = i64::from(digits.ilog2()) - 62;
        let digits = if excess < 0 { digits << -excess } else { digits >> excess };
        Self { exponent: exponent + excess, digits }
    }

    pub fn power(self, exponent: u64) -> Self {
        let step = |p: Self, bit| if exponent >> bit & 1 == 1 { p * p * self } else { p * p };
        (0..exponent.ilog2()).rev().fold(self, step)
    }

    /// This times `2^32`, divided by a number that is no smaller.
    pub fn share_of(self, total: Self) -> u64 {
        (((self.digits << 32) / total.digits) >> (total.exponent - self.exponent).min(127)) as u64
    }
}

impl Add for Number {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (large, small) = (self.max(other), self.min(other));
        let aligned = small.digits >> (large.exponent - small.exponent).min(127);
        Self::new(large.digits + aligned, large.exponent)
    }
}

impl Mul for Number {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::new(self.digits * other.digits, self.exponent + other.exponent)
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Add::add).expect("no sum is empty")
    }
}
