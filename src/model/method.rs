//! The names of the ways to turn input into letters.

use crate::choice::choice;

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
        /// Context mixing, then shaped. It is the slowest, and on most data the cheapest.
        Mix = "mix",
    }
}
