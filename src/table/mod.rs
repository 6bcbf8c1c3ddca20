//! Symbols, tables and codebooks: a prefix code as it is stored and run.

mod agreement;
mod book;
mod codebook;
mod coding;
mod counts;
mod cuts;
mod packing;
mod stored;
mod symbols;

pub(crate) use agreement::agreed_alphabet;
pub(crate) use book::{Book, CODEBOOK_VERSION, StoredAlphabet};
pub use codebook::Codebook;
pub(crate) use coding::Table;
pub(crate) use counts::{Counts, SECTION_BYTES};
pub(crate) use cuts::Cutter;
pub(crate) use packing::MAX_PAYLOAD_BITS;
pub use symbols::Symbols;
