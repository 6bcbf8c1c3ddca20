//! Whole streams: planning, threads, and the `Write` and `Read` adapters.

mod decoder;
mod encoder;
mod inspect;
mod options;
mod plan;

pub use decoder::{Decoder, decompress};
pub use encoder::{Encoder, compress};
pub use inspect::{inspect, is_ulc};
pub use options::{DecoderOptions, Format, Options};
