//! The ways to turn input into a block's body: prefix coding, the models and the shaper.

pub(crate) mod ans;
mod codebook;
mod fields;
pub(crate) mod lzma;
pub(crate) mod ppmd;
mod shaper;
mod symbols;
mod table;
mod table_fields;

pub use codebook::Codebook;
pub(crate) use codebook::{CODEBOOK_VERSION, StoredAlphabet};
pub(crate) use fields::{BitSource, FieldReader, Fields, MAX_HEADER_BYTES};
pub(crate) use shaper::{Shaper, SignSource, Unshaper};
pub(crate) use symbols::Counts;
pub use symbols::Symbols;
pub(crate) use table::Table;

use crate::choice::choice;

/// Input is counted and modelled in sections of this size, or up to three bytes less.
pub(crate) const SECTION_BYTES: usize = 16 << 20;
/// The most bits that the words of one prefix block may take.
pub(crate) const MAX_PAYLOAD_BITS: usize = 1 << 25;

choice! {
    /// How input becomes letters.
    ///
    /// To *shape* is to turn bits into letters at the channel's capacity.
    pub enum Method as "method" {
        /// Count the symbols, build a prefix-free code and store its table.
        #[default]
        Prefix = "prefix",
        /// An order-0 entropy coder, then shaped. It suits very skewed symbols.
        Ans = "ans",
        /// LZMA, then shaped. It suits binary data with repeats.
        Lzma = "lzma",
        /// PPMd, then shaped. It suits text.
        Ppmd = "ppmd",
        /// Shaped only, for input that is already compressed or encrypted.
        Raw = "raw",
        /// Try them all, and keep the cheapest.
        Best = "best",
    }
}

/// The range coders of LZMA and PPMd both begin with a zero byte, which need not be sent.
fn without_leading_zero(mut body: Vec<u8>) -> Vec<u8> {
    let first = body.remove(0);
    debug_assert_eq!(first, 0);
    body
}

fn with_leading_zero(body: &[u8]) -> impl std::io::Read + '_ {
    std::io::Read::chain(&[0][..], body)
}
