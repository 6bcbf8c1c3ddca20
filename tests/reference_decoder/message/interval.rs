//! Intervals of any precision.

use crate::shaping::add;

/// Binary digits from the ones down. Zeros at the end are dropped, so the order is that of value.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction(Vec<u8>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Interval {
    pub base: Fraction,
    pub width: u64,
    pub position: usize,
}

impl Interval {
    pub fn whole() -> Self {
        Self { base: Fraction::default(), width: 1 << 62, position: 0 }
    }

    /// The number that is so many units above `base`.
    pub fn at(&self, units: u64) -> Fraction {
        let mut digits = self.base.0.clone();
        digits.resize(63 + self.position, 0);
        let mut sum = add(&digits, units.into());
        while sum.pop_if(|digit| *digit == 0).is_some() {}
        Fraction(sum)
    }

    pub fn middle(&self) -> Fraction {
        self.at(self.width / 2)
    }

    pub fn upper_end(&self) -> Fraction {
        self.at(self.width)
    }

    pub fn narrowed(&self, start: u64, end: u64) -> Self {
        let (mut width, mut position) = (end - start, self.position);
        while width <= 1 << 61 {
            (width, position) = (2 * width, position + 1);
        }
        Self { base: self.at(start), width, position }
    }
}
