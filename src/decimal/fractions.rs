//! Fractions as decimals. A third has no exact decimal, but multiplying all of a table's weights
//! alike keeps their ratios, and so any proof about them, exact.

use super::Decimal;

/// Past this, exact multiples would have more digits than a code's cost has room for.
const MAX_FACTOR: u64 = 1_000_000_000_000;
const ROUNDED_DIGITS: u32 = 15;

/// The values of some fractions, each multiplied by `factor`.
pub(crate) struct Quotients {
    pub values: Vec<Decimal>,
    pub factor: u64,
    /// The number of significant digits, if no factor was small enough to keep the values exact.
    pub rounded_to: Option<u32>,
}

impl Quotients {
    /// Each fraction is a numerator and a denominator, which is not zero.
    pub fn of(fractions: impl Iterator<Item = (Decimal, u64)> + Clone) -> Self {
        let all = || fractions.clone();
        if let Some(values) = all().map(|(above, below)| above.exactly_over(below)).collect() {
            return Self { values, factor: 1, rounded_to: None };
        }
        if let Some(factor) = all().map(|(_, below)| below).try_fold(1, common_multiple)
            && let Some(values) = all().map(|(above, below)| above.times(factor / below)).collect()
        {
            return Self { values, factor, rounded_to: None };
        }
        let values = all().map(|(above, below)| above.over(below, ROUNDED_DIGITS)).collect();
        Self { values, factor: 1, rounded_to: Some(ROUNDED_DIGITS) }
    }
}

/// The least common multiple, if it is at most [`MAX_FACTOR`].
fn common_multiple(a: u64, b: u64) -> Option<u64> {
    let (mut divisor, mut rest) = (a, b);
    while rest > 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    (a / divisor).checked_mul(b).filter(|&multiple| multiple <= MAX_FACTOR)
}

impl Decimal {
    /// The product, if it has room.
    fn times(self, factor: u64) -> Option<Self> {
        let digits = self.digits.checked_mul(factor.into()).filter(|&it| it < 10u128.pow(38))?;
        Some(Self::new(digits, self.exponent))
    }

    /// The quotient, if its decimals end. The divisor is not zero.
    fn exactly_over(self, divisor: u64) -> Option<Self> {
        let Self { mut digits, mut exponent } = self;
        while !digits.is_multiple_of(divisor.into()) {
            (digits, exponent) = (digits.checked_mul(10)?, exponent - 1);
        }
        Some(Self::new(digits / u128::from(divisor), exponent))
    }

    /// The quotient to so many significant digits, at most 18. The divisor is not zero.
    fn over(self, divisor: u64, significant: u32) -> Self {
        let Some(length) = self.digits.checked_ilog10() else { return self };
        let shift = 37u32.saturating_sub(length);
        let quotient = self.digits * 10u128.pow(shift) / u128::from(divisor);
        let exponent = self.exponent - shift as i32;
        let dropped = (quotient.ilog10() + 1).saturating_sub(significant);
        Self::new(quotient, exponent).rounded_to(exponent + dropped as i32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn divides_exactly_or_to_so_many_digits() {
        assert_eq!(Decimal::from(3).exactly_over(8), "0.375".parse().ok());
        assert_eq!(Decimal::from(2).exactly_over(3), None);
        assert_eq!(Decimal::from(2).over(3, 4).to_string(), "0.6667");
    }
}
