//! Whole streams: planning, threads, and the `Write` and `Read` adapters.

mod best;
mod decoder;
mod decoder_options;
mod encoder;
mod inspect;
mod job;
mod options;
mod planner;
mod sink;
mod source;
mod tables;

pub use decoder::{Decoder, decompress};
pub use decoder_options::DecoderOptions;
pub use encoder::{Encoder, compress};
pub use inspect::{inspect, is_ulc};
pub use options::{Format, Options, Tables};
