//! The report as users get it.

use serde::Serialize;

use crate::{Bounds, Builder, Codeword, Comparison, Decimal, Method, Symbols, repair::Mended};

/// The cost of a compressed stream, in the alphabet's own units.
///
/// Input is counted in sections: of 16 MiB, or one for each fitted table. Totals are sums over them,
/// and figures per symbol are means. It serializes to the object that `ulcz stats --json` prints.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The alphabet's name.
    pub alphabet: String,
    /// The method used; [`Method::Best`] only if sections differ.
    pub method: Method,
    /// What built the code; `None` for a codebook, or a method that has no prefix code.
    pub builder: Option<Builder>,
    /// Bits per unit of cost.
    pub capacity: f64,
    /// The size of the input.
    pub input_bytes: u64,
    /// What the input was cut into.
    pub symbol_kind: Symbols,
    /// How many symbols it has.
    pub symbols: u64,
    /// How many different ones.
    pub distinct_symbols: u64,
    /// The order-0 entropy, in bits per symbol.
    pub entropy: f64,
    /// Symbols times entropy over capacity: the least cost of coding symbols one by one.
    pub entropy_bound: f64,
    /// The cost of the payload.
    pub cost: Decimal,
    /// The cost of headers, tables and checksums, and of any repair.
    pub overhead_cost: Decimal,
    /// Their sum: exactly the cost of the text that [`Format::Letters`](crate::Format) writes.
    pub total_cost: Decimal,
    /// What the input would cost if it were sent *plainly*: not compressed, and with a fixed number
    /// of bits in each of the 2, 4, 8 or more cheapest letters, whichever costs least.
    pub plain_cost: f64,
    /// How far `cost` is above the entropy bound, per symbol.
    pub redundancy: f64,
    /// The same in bits.
    pub normalized_redundancy: f64,
    /// No prefix-free code for these counts costs less. With memory it is the entropy bound.
    pub lower_bound: Decimal,
    /// Whether `cost` is that of a prefix-free code, and it is proved that none costs less. With
    /// several tables that is said of each and its own bytes, not of where they start.
    pub optimal: bool,
    /// What the builder guarantees of `normalized_redundancy`.
    pub bounds: Bounds,
    /// Why `cost` may lie below the entropy bound, if the method can take it there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// What repair takes, if there is repair.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repair: Option<Protection>,
    /// The bytes that each table is for, if there are several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tables: Option<Vec<TableRange>>,
    /// About what share of the cost [`Tables::Fitted`](crate::Tables) would save, if that was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fitting_saves: Option<f64>,
    /// About what share of the cost [`Symbols::Utf8`] would save, if that was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub utf8_saves: Option<f64>,
    /// Whether the prefix code is one for bits, which are then turned into the channel's letters. It
    /// is under repair, and for a channel with memory, unless a codebook is used.
    pub codes_bits: bool,
    /// Every builder on the counts of the whole input, if that was asked for and there are any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comparison: Option<Comparison>,
    /// Each symbol of each section, most frequent first, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<Vec<SymbolRow>>,
}

/// What repair takes, in a [`Report`].
///
/// Under repair a prefix code is built for bits, not for the channel's letters. The report's `cost`
/// is that of those bits at the channel's capacity, and nothing is said to be optimal.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Protection {
    /// The compressed bytes that the text carries.
    pub carried_bytes: u64,
    /// The packets, or the strands of a pool.
    pub packets: u64,
    /// How much of what the whole text could carry is left for those bytes, from 0 to 1.
    pub share_of_capacity: f64,
    /// In a pool, the bits of those bytes for each base between the primers.
    pub bits_per_base: Option<f64>,
    /// What was corrected, in a report on text that was received.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mended: Option<Mended>,
}

/// A section of the input that has a prefix code, in a [`Report`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TableRange {
    /// Its number, from 0, as in [`SymbolRow::section`].
    pub section: u64,
    /// Its first byte, from 0.
    pub start: u64,
    /// The byte after its last.
    pub end: u64,
    /// How many different symbols it has.
    pub distinct_symbols: u64,
    /// The cost of its words.
    pub cost: Decimal,
    /// The cost of its headers, table and checksums.
    pub overhead_cost: Decimal,
    /// No prefix-free code for its counts costs less.
    pub lower_bound: Decimal,
    /// Whether it is proved that none costs less than `cost`.
    pub optimal: bool,
}

/// One symbol in a [`Report`].
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SymbolRow {
    /// The section of the input, from 0.
    pub section: u64,
    /// The character, or `\xNN` for a byte that is not one.
    pub symbol: String,
    /// How often it occurs there.
    pub count: u64,
    /// Its word, if the section has a prefix code.
    #[serde(flatten)]
    pub codeword: Option<Codeword>,
    /// Its words' part of [`Report::cost`], from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub share: Option<f64>,
}
