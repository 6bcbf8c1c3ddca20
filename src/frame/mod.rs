//! Blocks, and the formats that carry them.
//!
//! The formats hold the same blocks. The container packs them for a disk, with offsets that make
//! decoding fast; the letter stream spells them for the channel; a carrier hands them to repair.
//! A coded body goes in, and bytes or text come out, and the other way round. Read `block.rs` first.

mod allowance;
mod block;
mod carrier;
mod channel;
pub(crate) mod container;
mod description;
mod header;
pub(crate) mod letter_stream;
mod sizes;

pub(crate) use block::{Block, ReceivedBlock, SealedBlock};
pub(crate) use carrier::Carrier;
pub(crate) use channel::{Channel, Shared};
pub(crate) use description::{Description, MAGIC};
pub(crate) use header::{BLOCK_SYMBOLS, Coding, Header, Origin, Place};
