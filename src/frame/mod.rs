//! Blocks, the two formats that carry them, and the `Write` and `Read` adapters.
//!
//! Both formats hold the same blocks. The container packs them for a disk, with offsets that make
//! decoding fast; the letter stream spells them for the channel.

mod block;
mod container;
mod decoder;
mod encoder;
mod header;
mod inspect;
mod letters;
mod options;
mod plan;
mod workers;

pub use decoder::{Decoder, decompress};
pub use encoder::{Encoder, compress};
#[cfg(feature = "unstable-bench")]
pub(crate) use header::BLOCK_SYMBOLS;
pub use inspect::{inspect, is_ulc};
pub use options::{DecoderOptions, Format, Options};

/// Of the container and of the letter stream.
const VERSION: u64 = 1;
