//! Symbols, tables and codebooks: a prefix code as it is stored and run.

mod agreement;
mod codebook;
mod coding;
mod counts;
mod cuts;
mod stored;
mod symbols;

pub(crate) use agreement::agreed_alphabet;
pub use codebook::Codebook;
pub(crate) use codebook::{CODEBOOK_VERSION, StoredAlphabet};
pub(crate) use coding::{MAX_PAYLOAD_BITS, Table};
pub(crate) use counts::{Counts, SECTION_BYTES};
pub(crate) use cuts::Cutter;
pub use symbols::Symbols;
