//! Text that survives wrong, lost and extra letters, and pools of DNA strands.
//!
//! A [`Repair`] says how much must be survived, and [`Mended`] how much was.

// Bytes are cut into groups under a strong hash. A Reed-Solomon code spreads each group over
// packets, and a tree code writes each packet as letters. Packets follow one another in a `stream`,
// or are each a strand in a `pool`.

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

pub(crate) use line::LineCode;
pub use mended::{Mended, Reads};
pub(crate) use reader::Reader;
pub use settings::{Repair, Strands};
pub(crate) use writer::{Writer, Written};
