//! Single lines that survive a few substitutions, insertions and deletions.
//!
//! Read `code` first: it turns a message's bits into one packet, and reads that back from a line
//! that holds nothing else. `finder` finds such packets amid other text, as the text arrives. It
//! keeps the recent text in a `history`, and `sizes` says where in that a packet may start.

mod code;
mod finder;
mod history;
mod sizes;

pub(crate) use code::LineCode;
pub(crate) use finder::Finder;
