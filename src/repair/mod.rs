//! Text that survives substitutions, insertions and deletions, and pools of DNA strands.
//!
//! A [`Repair`] says how much damage must be survived, and [`Mended`] how much was corrected.

// Bytes go in and letters come out, in `writer.rs`; `reader.rs` is the way back. Start with those.
//
// Bytes are cut into groups under a strong hash. A Reed-Solomon code spreads each `group` over
// packets, and a tree code writes each `packet` as letters, with the numbers of `layout.rs`.
// Packets follow one another in a `stream`, or are each a strand in a `pool`.

mod group;
mod layout;
pub(crate) mod line;
mod mended;
mod packet;
mod pool;
mod reader;
mod settings;
mod sieve;
mod stream;
mod writer;

pub use crate::text::reads::holds_reads;
pub use mended::{Detected, Mended, Reads};
pub(crate) use pool::{Expectation, detect_pool};
pub(crate) use reader::RepairReader;
pub use settings::{Repair, Strands};
pub(crate) use stream::detect_repair;
pub(crate) use writer::{Writer, Written};
