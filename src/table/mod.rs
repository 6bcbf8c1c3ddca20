//! Symbols, tables and codebooks: a prefix code as it is stored and run.
//!
//! A code's tree and its symbols go in. Out comes a `Table`, which turns bytes into the packed labels
//! of their words and back. Read `coding.rs` first; `stored.rs` has a table's form in a header.

mod book;
mod codebook;
mod coding;
mod counts;
mod cuts;
mod packing;
mod stored;
mod symbols;

pub(crate) use book::{Book, BookHeading};
pub use codebook::Codebook;
pub(crate) use codebook::agreed_alphabet;
pub(crate) use coding::Table;
pub(crate) use counts::{Counts, SECTION_BYTES};
pub(crate) use cuts::Cutter;
pub(crate) use packing::MAX_PAYLOAD_BITS;
pub use symbols::Symbols;
