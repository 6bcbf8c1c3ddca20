//! A code as a C header: constants, tables, and the functions that read them.
//!
//! This file writes the tables; the functions are the templates beside it.

mod names;
mod source;

use std::io::{self, Write};

pub use names::{MAX_PORTABLE_PREFIX, parse_prefix};
use source::{CSource, literal, unsigned_for};
use ulcz::{Decimal, Joining, Listing};

use super::branches::{Branches, Target};

const OPENING: &str = include_str!("opening.h");
const FUNCTIONS: &str = include_str!("functions.h");
/// For a code whose symbols are bytes or characters.
const MESSAGES: &str = include_str!("messages.h");

pub fn write(out: &mut impl Write, listing: &Listing, prefix: &str) -> io::Result<()> {
    let (mut source, branches) = (CSource::new(out, prefix), Branches::of(listing.code()));
    let (guard, includes) = OPENING.split_once("/* SWITCHES */\n").unwrap_or_default();
    source.template(guard)?;
    source.shared_switch("IN_FLASH")?;
    source.shared_switch("NO_STDINT")?;
    source.template(includes)?;

    let alphabet = listing.code().alphabet();
    let letter_count = alphabet.letter_count().unwrap_or(branches.letter_count());
    let letters = || listing.letters().take(letter_count);
    let symbols = || listing.weights().iter().map(|(symbol, _)| symbol);
    let (costs, exponent) = whole_costs(&letters().map(|letter| letter.cost).collect::<Vec<_>>());
    source.define("ALPHABET", literal(alphabet.name()))?;
    source.define("SYMBOL_COUNT", symbols().len())?;
    source.define("LETTER_COUNT", letter_count)?;
    source.define("MAX_WORD_LENGTH", branches.lengths.iter().max().unwrap_or(&0))?;
    source.define("COST_EXPONENT", format!("({exponent})"))?;
    source.define("IS_SPACED", u8::from(listing.joining() == Joining::Spaced))?;
    source.define("IS_DNA", u8::from(listing.joining() == Joining::Rotated))?;
    source.enumerate("SYM", &names::distinct(symbols(), prefix, &[]))?;
    source
        .enumerate("LETTER", &names::distinct(letters().map(|it| it.name), prefix, &["COUNT"]))?;

    let letter = unsigned_for(branches.letter_count().saturating_sub(1));
    let is_small = symbols().len().max(branches.nodes.len()) < 1 << 15;
    let target = if is_small { "int16_t" } else { "int32_t" };
    source
        .template(&format!("\ntypedef {letter} ulcz_letter;\ntypedef {target} ulcz_target;\n"))?;

    source.numbers("letter_costs", costs.into_iter())?;
    source.strings("letter_spelling", letters().map(|letter| letter.spelling))?;
    source.strings("symbol", symbols())?;
    source.numbers("symbol_sizes", symbols().map(str::len))?;
    write_words(&mut source, listing, &branches)?;
    source.template(FUNCTIONS)?;
    if let Some(bytes) = listing.symbol_bytes() {
        write_keys(&mut source, &bytes)?;
        source.template(MESSAGES)?;
    }
    source.template("\n#endif\n")
}

fn write_words(
    source: &mut CSource<impl Write>,
    listing: &Listing,
    branches: &Branches,
) -> io::Result<()> {
    let words = || listing.code().codewords();
    source.strings("spelling", words().map(|word| word.word))?;
    source.numbers("word_starts", starts(branches.lengths.iter().copied()))?;
    source.array("ulcz_letter", "word_letters", words().flat_map(|word| word.letters))?;

    let number = |(_, _, target)| match target {
        Target::Node(node) => -i64::from(node),
        Target::Symbol(symbol) => symbol.into(),
    };
    source.numbers("edge_starts", starts(branches.nodes.iter().map(|node| node.len())))?;
    source.array("ulcz_letter", "edge_letters", branches.edges().map(|(_, letter, _)| letter))?;
    source.array("ulcz_target", "edge_targets", branches.edges().map(number))
}

/// A symbol's key is its bytes as one number.
fn write_keys(source: &mut CSource<impl Write>, symbols: &[Vec<u8>]) -> io::Result<()> {
    let key = |bytes: &Vec<u8>| bytes.iter().fold(0, |key, &byte| key << 8 | usize::from(byte));
    let mut by_key: Vec<_> = (0..symbols.len()).collect();
    by_key.sort_by_key(|&symbol| key(&symbols[symbol]));
    source.template("\n")?;
    let longest = symbols.iter().map(Vec::len).max().unwrap_or(1);
    source.define("MAX_KEY_SIZE", format!("{longest}u"))?;
    source.numbers("keys", symbols.iter().map(key))?;
    source.numbers("symbols_by_key", by_key.into_iter())
}

/// Costs as whole multiples of a power of ten, and its exponent. Small machines have no floating
/// point, nor more than 32 bits; what has more digits than that is rounded.
fn whole_costs(costs: &[Decimal]) -> (Vec<usize>, i32) {
    let places = |cost: &Decimal| cost.to_string().split('.').nth(1).map_or(0, str::len);
    let in_units = |cost: &Decimal, exponent: i32| (cost.to_f64() / 10f64.powi(exponent)).round();
    let largest = costs.iter().copied().max().unwrap_or_default();
    let mut exponent = -(costs.iter().map(places).max().unwrap_or(0) as i32);
    while in_units(&largest, exponent) > u32::MAX.into() {
        exponent += 1;
    }
    (costs.iter().map(|cost| in_units(cost, exponent).max(1.0) as usize).collect(), exponent)
}

/// Where pieces of these lengths start, and last where they all end.
fn starts(lengths: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    [0].into_iter().chain(lengths).scan(0, |sum, length| {
        *sum += length;
        Some(*sum)
    })
}
