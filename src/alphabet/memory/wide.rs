//! Positive numbers of any size, in integer arithmetic.
//!
//! The weights of two states can differ by thousands of powers of two, which no fixed-point number
//! holds. Decoders must get the very same shares on every machine, which rules out floating point.

use std::ops::{Add, Mul};

use crate::alphabet::graph::WHOLE_SHARE;

const DIGITS: u32 = 63;

/// `mantissa * 2^exponent`. Every result is rounded down to [`DIGITS`] significant bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wide {
    exponent: i64,
    /// It has exactly [`DIGITS`] bits, so the derived order is that of the numbers.
    mantissa: u64,
}

impl Wide {
    pub const ONE: Self = Self::new(1, 0);

    /// `value * 2^exponent`, for a value above zero.
    pub const fn new(value: u64, exponent: i64) -> Self {
        let zeros = value.leading_zeros();
        Self { exponent: exponent + 1 - zeros as i64, mantissa: value << zeros >> 1 }
    }

    /// Adds from first to last. There is at least one term.
    #[inline(always)]
    pub fn sum(mut terms: impl Iterator<Item = Self>) -> Self {
        let mut sum = terms.next().unwrap_or(Self::ONE);
        for term in terms {
            sum = sum + term;
        }
        sum
    }

    /// By repeated squaring, for an exponent above zero.
    pub fn power(self, exponent: u64) -> Self {
        (0..exponent.ilog2()).rev().fold(self, |power, bit| {
            if exponent >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    /// Its share of a total that is no smaller, in units of `1 / WHOLE_SHARE`.
    pub fn share_of(self, total: Self) -> u64 {
        let scaled = u128::from(self.mantissa) * u128::from(WHOLE_SHARE);
        let halvings = (total.exponent - self.exponent).min(127);
        ((scaled / u128::from(total.mantissa)) >> halvings) as u64
    }

    /// The logarithm of its ratio to another, which is precise even if they are close. No format
    /// depends on it.
    pub fn log2_over(self, other: Self) -> f64 {
        let doublings = self.exponent - other.exponent;
        let near = doublings.clamp(-1, 1);
        let (own, others) =
            (i128::from(self.mantissa) << (1 + near), i128::from(other.mantissa) << 1);
        let excess = (own - others) as f64 / others as f64;
        (doublings - near) as f64 + excess.ln_1p() * std::f64::consts::LOG2_E
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let aligned = |term: Self| term.mantissa >> (exponent - term.exponent).min(DIGITS.into());
        let sum = aligned(self) + aligned(other);
        let carry = sum >> DIGITS;
        Self { exponent: exponent + carry as i64, mantissa: sum >> carry }
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = u128::from(self.mantissa) * u128::from(other.mantissa);
        let top = (product >> (DIGITS - 1)) as u64;
        let carry = top >> DIGITS;
        let exponent = self.exponent + other.exponent + i64::from(DIGITS - 1);
        Self { exponent: exponent + carry as i64, mantissa: top >> carry }
    }
}
