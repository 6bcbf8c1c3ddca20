//! The inner loops. They know bits and binary prefix codes, and nothing of channels.
//!
//! Bytes and a list of words go in, and packed bits come out, and the other way round. Read
//! `encode.rs` and `decode.rs` first.
//!
//! Bit strings are packed first bit lowest. Bytes have their own coders, which are the fast ones;
//! [`WordList`] and [`Lookup`] serve any number of words of any length.

mod bits;
mod cpu;
mod decode;
mod digits;
mod encode;
mod histogram;
mod lanes;
mod lookup;
mod steps;
#[cfg(target_arch = "x86_64")]
mod vector;
mod words;

pub use bits::{BitBuf, BitView, CHUNK_BITS};
pub use cpu::Cpu;
pub use decode::ByteDecoder;
pub use digits::Digits;
pub use encode::ByteEncoder;
pub use histogram::count_bytes;
pub use lookup::Lookup;
pub use steps::TableSize;
pub use words::WordList;

/// A block's symbols are cut into runs of this many, which can be decoded side by side.
pub const RUN_SYMBOLS: usize = 1 << 14;

/// The input has a symbol that the code has no word for.
#[derive(Debug, PartialEq, Eq)]
pub struct NoWord;

/// The bits are not a string of as many words as they should be.
#[derive(Debug, PartialEq, Eq)]
pub struct BadBits;

/// Words one after another, and where each run of them ends.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Runs {
    /// The words.
    pub bits: BitBuf,
    /// Bit positions, ascending; the last is the length of `bits`.
    pub ends: Vec<usize>,
}

#[cfg(test)]
mod tests;
