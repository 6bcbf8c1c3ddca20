//! Parsers for the values of options.

use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ulcz::Effort;

pub fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = ulcz::Error> + Copy + Send + Sync,
{
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice)))
        .try_map(|name| name.parse::<T>())
}

pub fn parse_effort(text: &str) -> Result<Effort, &'static str> {
    text.parse()
        .ok()
        .and_then(|level| Effort::new(level).ok())
        .ok_or("expected a level from 0 to 9")
}

pub fn parse_edits(text: &str) -> Result<u8, &'static str> {
    text.parse().map_err(|_| "for a message, give a number of letters to correct, from 1 to 3")
}

pub fn parse_size(text: &str) -> Result<u64, &'static str> {
    let upper = text.to_uppercase();
    let (digits, unit) =
        upper.split_at(upper.find(|c: char| !c.is_ascii_digit()).unwrap_or(upper.len()));
    let prefix = unit.trim_start().trim_end_matches('B').trim_end_matches('I');
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == prefix);
    let size = digits
        .parse()
        .ok()
        .zip(power)
        .and_then(|(count, power)| u64::checked_mul(count, 1 << (10 * power)));
    size.ok_or("expected a size such as 4096, 500K or 2G")
}

/// With or without the percent sign, and with a point or a comma.
pub fn parse_percent(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().trim_end_matches('%').trim_end().replace(',', ".");
    number.parse().map_err(|_| "expected a percentage such as 1% or 0.5%")
}

pub fn parse_percent_range(text: &str) -> Result<(f64, f64), &'static str> {
    let (low, high) = text.split_once(['-', '–']).unwrap_or((text, ""));
    parse_percent(low).ok().zip(parse_percent(high).ok()).ok_or("expected a range such as 40-60")
}
