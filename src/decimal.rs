//! Exact decimal numbers, so that costs and weights are what the user wrote.

use std::{cmp::Ordering, fmt};

use serde::{Serialize, Serializer};

/// An exact, non-negative decimal number: a cost or a weight.
///
/// It prints with all its digits and is a number in JSON.
///
/// ```
/// let alphabet: ulcz::Alphabet = "costs:0.1,0.2".parse()?;
/// let code = ulcz::Code::build(&alphabet, &[1, 1], ulcz::Builder::Optimal)?;
/// assert_eq!(code.cost().to_string(), "0.3");
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Never a multiple of ten, unless it is zero; so equal numbers have equal fields.
    digits: u128,
    exponent: i32,
}

/// Why text is not a [`Decimal`]; reads as the end of a sentence about it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NumberError {
    #[error("is negative")]
    Negative,
    #[error("is not finite")]
    NotFinite,
    #[error("is not a number")]
    Malformed,
    #[error("has more than 38 digits or lies outside 1e-400 to 1e100")]
    OutOfRange,
}

impl Decimal {
    /// `digits` times ten to the `exponent`.
    pub(crate) fn new(mut digits: u128, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::default();
        }
        while digits.is_multiple_of(10) {
            digits /= 10;
            exponent += 1;
        }
        Self { digits, exponent }
    }

    /// Reads `12`, `0.5`, `.5` or `1e-3`.
    pub(crate) fn parse(text: &str) -> Result<Self, NumberError> {
        let unsigned = text.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(text);
        if ["inf", "infinity", "nan"].iter().any(|word| unsigned.eq_ignore_ascii_case(word)) {
            return Err(NumberError::NotFinite);
        }
        let (mantissa, power) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let power: i32 = power.parse().map_err(|_| NumberError::Malformed)?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = [whole, fraction].concat();
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(NumberError::Malformed);
        }
        let significant = all.trim_matches('0');
        if significant.is_empty() {
            return Ok(Self::default());
        }
        if text.starts_with(['-', '\u{2212}']) {
            return Err(NumberError::Negative);
        }
        let zeros = all.len() - all.trim_end_matches('0').len();
        let exponent = i64::from(power) + zeros as i64 - fraction.len() as i64;
        let magnitude = exponent + significant.len() as i64;
        if significant.len() > 38 || !(-400..=101).contains(&magnitude) {
            return Err(NumberError::OutOfRange);
        }
        let digits = significant.parse().map_err(|_| NumberError::OutOfRange)?;
        Ok(Self { digits, exponent: exponent as i32 })
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        // The standard parser rounds correctly, which multiplying by a power of ten does not.
        format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)
    }

    /// The exact value, if it is whole and fits.
    pub fn to_u128(self) -> Option<u128> {
        self.in_units_of(0).filter(|_| self.exponent >= 0)
    }

    pub(crate) fn is_zero(self) -> bool {
        self.digits == 0
    }

    /// How many whole times ten to the `exponent` goes into this, if that fits.
    fn in_units_of(self, exponent: i32) -> Option<u128> {
        let scale = 10u128.checked_pow(self.exponent.abs_diff(exponent));
        if self.is_zero() || self.exponent < exponent {
            Some(scale.map_or(0, |scale| self.digits / scale))
        } else {
            scale?.checked_mul(self.digits)
        }
    }
}

/// Decimals as whole multiples of one power of ten.
pub(crate) struct Scaled {
    pub values: Vec<u128>,
    pub exponent: i32,
    /// False if digits were dropped. Values are then rounded down, so lower bounds stay true.
    pub exact: bool,
}

impl Scaled {
    /// Scales by the largest power of ten that is exact, or failing that by the smallest that
    /// keeps every value to `max_digits` digits.
    pub fn new(numbers: &[Decimal], max_digits: u32) -> Self {
        let nonzero = || numbers.iter().filter(|number| !number.is_zero());
        let finest = nonzero().map(|number| number.exponent).min().unwrap_or(0);
        let magnitude = |number: &Decimal| number.exponent + number.digits.ilog10() as i32 + 1;
        let needed = nonzero().map(magnitude).max().unwrap_or(0) - max_digits as i32;
        let exponent = finest.max(needed);
        let values = numbers.iter().map(|number| number.in_units_of(exponent).unwrap_or(0));
        Self { values: values.collect(), exponent, exact: exponent == finest }
    }
}

impl From<u64> for Decimal {
    fn from(whole: u64) -> Self {
        Self::new(whole.into(), 0)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        // Only the coarser is scaled up, and if it then does not fit, it is the larger.
        let exponent = self.exponent.min(other.exponent);
        let key =
            |number: &Self| number.in_units_of(exponent).map_or((true, 0), |units| (false, units));
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.exponent.unsigned_abs() as usize;
        let text = if self.exponent >= 0 {
            format!("{}{}", self.digits, "0".repeat(places))
        } else {
            let mut text = format!("{:0width$}", self.digits, width = places + 1);
            text.insert(text.len() - places, '.');
            text
        };
        f.pad_integral(true, "", &text)
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_u128().map(|whole| (whole, u64::try_from(whole))) {
            Some((_, Ok(small))) => serializer.serialize_u64(small),
            Some((whole, _)) => serializer.serialize_u128(whole),
            None => serializer.serialize_f64(self.to_f64()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_what_it_reads() {
        for (text, shown) in
            [("12", "12"), ("1.50", "1.5"), (".05", "0.05"), ("2E3", "2000"), ("-0", "0")]
        {
            assert_eq!(Decimal::parse(text).unwrap().to_string(), shown);
        }
    }

    #[test]
    fn orders_by_value() {
        let ascending = ["0", "1e-300", "0.09", "0.1", "99", "100", "1e90"]
            .map(|text| Decimal::parse(text).unwrap());
        for (i, a) in ascending.iter().enumerate() {
            assert!(ascending.iter().enumerate().all(|(j, b)| a.cmp(b) == i.cmp(&j)), "{a}");
        }
    }

    #[test]
    fn names_what_is_wrong() {
        assert_eq!(Decimal::parse("-1"), Err(NumberError::Negative));
        assert_eq!(Decimal::parse("-Inf"), Err(NumberError::NotFinite));
        assert_eq!(Decimal::parse("1.2.3"), Err(NumberError::Malformed));
        assert_eq!(Decimal::parse(""), Err(NumberError::Malformed));
        assert_eq!(Decimal::parse("1e2147483647"), Err(NumberError::OutOfRange));
    }

    #[test]
    fn scales_exactly_or_rounds_down() {
        let numbers = ["2.5", "0", "0.129"].map(|text| Decimal::parse(text).unwrap());
        let fine = Scaled::new(&numbers, 4);
        assert_eq!((fine.values, fine.exponent, fine.exact), (vec![2500, 0, 129], -3, true));
        let coarse = Scaled::new(&numbers, 3);
        assert_eq!((coarse.values, coarse.exponent, coarse.exact), (vec![250, 0, 12], -2, false));
    }
}
