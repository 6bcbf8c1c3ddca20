//! Exact decimal numbers, so that costs and weights are what the user wrote. Text or a number goes
//! in, and a [`Decimal`] comes out. Read this file first; `fractions.rs` adds division.

mod fractions;

use std::{cmp::Ordering, fmt, str::FromStr};

use serde::{Serialize, Serializer, ser::Error as _};
use serde_json::value::RawValue;

pub(crate) use fractions::Quotients;

/// An exact, non-negative decimal number: a cost or a weight.
///
/// It prints with all its digits, or to the precision asked for, with ties going to the even
/// digit. In JSON it is a number.
///
/// ```
/// let alphabet: ulcz::Alphabet = "costs:0.1,0.2".parse()?;
/// let code = ulcz::Code::build(&alphabet, &[1, 1], ulcz::Builder::Optimal)?;
/// assert_eq!(code.cost().to_string(), "0.3");
/// assert_eq!(format!("{:.3} {:.0}", code.cost(), code.cost()), "0.300 0");
/// # Ok::<(), ulcz::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Never a multiple of ten, unless it is zero; so equal numbers have equal fields.
    digits: u128,
    exponent: i32,
}

/// Why text or a floating-point number is not a [`Decimal`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the value {}", NumberError(*self))]
#[non_exhaustive]
pub enum DecimalError {
    /// It is less than zero.
    Negative,
    /// It is infinite, or NaN.
    NotFinite,
    /// It is not written as a number is.
    Malformed,
    /// It has more than 38 digits, or lies outside about 1e-400 to 1e100.
    OutOfRange,
}

/// A [`DecimalError`], worded as the end of a sentence about the text: "is negative".
#[derive(Debug)]
pub(crate) struct NumberError(pub DecimalError);

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            DecimalError::Negative => "is negative",
            DecimalError::NotFinite => "is not finite",
            DecimalError::Malformed => "is not a number",
            DecimalError::OutOfRange => "has more than 38 digits or lies outside 1e-400 to 1e100",
        })
    }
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

    pub(crate) fn parse(text: &str) -> Result<Self, NumberError> {
        text.parse().map_err(NumberError)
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

    /// The nearest multiple of ten to the `exponent`; of two, the even one.
    fn rounded_to(self, exponent: i32) -> Self {
        if self.exponent >= exponent {
            return self;
        }
        let Some(unit) = 10u128.checked_pow(exponent.abs_diff(self.exponent)) else {
            return Self::default();
        };
        let (units, rest) = (self.digits / unit, self.digits % unit);
        let is_up = rest > unit / 2 || rest == unit / 2 && units % 2 == 1;
        Self::new(units + u128::from(is_up), exponent)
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

/// Reads `12`, `0.5`, `.5` or `1e-3`.
///
/// ```
/// use ulcz::{Decimal, DecimalError};
///
/// assert_eq!("2.50e3".parse(), Ok(Decimal::from(2500)));
/// assert_eq!("-1".parse::<Decimal>(), Err(DecimalError::Negative));
/// ```
impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let unsigned = text.strip_prefix(['+', '-', '\u{2212}']).unwrap_or(text);
        if ["inf", "infinity", "nan"].iter().any(|word| unsigned.eq_ignore_ascii_case(word)) {
            return Err(DecimalError::NotFinite);
        }
        let (mantissa, power) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let power: i32 = power.parse().map_err(|_| DecimalError::Malformed)?;
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all = [whole, fraction].concat();
        if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(DecimalError::Malformed);
        }
        let significant = all.trim_matches('0');
        if significant.is_empty() {
            return Ok(Self::default());
        }
        if text.starts_with(['-', '\u{2212}']) {
            return Err(DecimalError::Negative);
        }
        let zeros = all.len() - all.trim_end_matches('0').len();
        let exponent = i64::from(power) + zeros as i64 - fraction.len() as i64;
        let magnitude = exponent + significant.len() as i64;
        if significant.len() > 38 || !(-400..=101).contains(&magnitude) {
            return Err(DecimalError::OutOfRange);
        }
        let digits = significant.parse().map_err(|_| DecimalError::OutOfRange)?;
        Ok(Self { digits, exponent: exponent as i32 })
    }
}

/// The shortest decimal that reads back as the same `f64`, so that `0.1` is a tenth.
impl TryFrom<f64> for Decimal {
    type Error = DecimalError;

    fn try_from(number: f64) -> Result<Self, DecimalError> {
        format!("{number:e}").parse()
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
        let wanted = f.precision().and_then(|places| i32::try_from(places).ok());
        let Self { digits, exponent } = wanted.map_or(*self, |places| self.rounded_to(-places));
        let places = f.precision().unwrap_or(exponent.min(0).unsigned_abs() as usize);
        let zeros = if digits == 0 { 0 } else { places.saturating_add_signed(exponent as isize) };
        let mut text = format!("{digits}{}", "0".repeat(zeros));
        if places > 0 {
            text.insert_str(0, &"0".repeat((places + 1).saturating_sub(text.len())));
            text.insert(text.len() - places, '.');
        }
        f.pad_integral(true, "", &text)
    }
}

/// As `1.5e-390`, with all its digits or to the precision asked for.
impl fmt::LowerExp for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = |it: Self| it.exponent + it.digits.checked_ilog10().unwrap_or(0) as i32;
        let wanted = f.precision().and_then(|places| i16::try_from(places).ok());
        let rounded = wanted.map_or(*self, |it| self.rounded_to(power(*self) - i32::from(it)));
        let mantissa = Self::new(rounded.digits, rounded.exponent - power(rounded));
        let mantissa = f.precision().map_or(mantissa.to_string(), |it| format!("{mantissa:.it$}"));
        f.pad_integral(true, "", &format!("{mantissa}e{}", power(rounded)))
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_u128().map(|whole| (whole, u64::try_from(whole))) {
            Some((_, Ok(small))) => serializer.serialize_u64(small),
            Some((whole, _)) => serializer.serialize_u128(whole),
            None if self.to_f64() >= f64::MIN_POSITIVE => serializer.serialize_f64(self.to_f64()),
            // JSON has room for numbers that a double would turn into zero.
            None => RawValue::from_string(format!("{}e{}", self.digits, self.exponent))
                .map_err(S::Error::custom)?
                .serialize(serializer),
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
        assert_eq!(Decimal::from_str("-1"), Err(DecimalError::Negative));
        assert_eq!(Decimal::from_str("-Inf"), Err(DecimalError::NotFinite));
        assert_eq!(Decimal::from_str("1.2.3"), Err(DecimalError::Malformed));
        assert_eq!(Decimal::from_str(""), Err(DecimalError::Malformed));
        assert_eq!(Decimal::from_str("1e2147483647"), Err(DecimalError::OutOfRange));
    }

    #[test]
    fn rounds_to_the_precision_asked_for() {
        for (text, places, shown) in [
            ("2.675", 2, "2.68"),
            ("2.665", 2, "2.66"),
            ("9.996", 2, "10.00"),
            ("0.5", 0, "0"),
            ("1200", 1, "1200.0"),
            ("0", 2, "0.00"),
            ("1e-300", 3, "0.000"),
            ("0.004", 5, "0.00400"),
        ] {
            assert_eq!(format!("{:.places$}", Decimal::parse(text).unwrap()), shown);
        }
        assert_eq!(format!("{:>7.1}", Decimal::parse("3.14").unwrap()), "    3.1");
    }

    #[test]
    fn prints_with_an_exponent() {
        let [tiny, nines, zero] = ["15e-391", "9996", "0"].map(|it| Decimal::parse(it).unwrap());
        assert_eq!(format!("{tiny:e} {nines:e} {zero:e}"), "1.5e-390 9.996e3 0e0");
        assert_eq!(format!("{tiny:.2e} {nines:.2e} {zero:.1e}"), "1.50e-390 1.00e4 0.0e0");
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
