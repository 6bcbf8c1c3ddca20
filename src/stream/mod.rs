//! Whole streams: planning, threads, and the `Write` and `Read` adapters.
//!
//! The user's bytes go in, and a file or letter text comes out, and the other way round. Read
//! `encoder.rs` first: it hands each 16 MiB section to `planner.rs`, which picks how to code it, and
//! `job.rs` makes the blocks. `decoder.rs` is the way back.

mod best;
mod decoder;
mod decoder_options;
mod detection;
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
