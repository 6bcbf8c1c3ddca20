//! One packet: bits in, and out a string of characters that survives substitutions, insertions
//! and deletions; and back.
//!
//! A [`Code`] walks the [`Machine`] of an alphabet. It is fed bits more slowly than the characters
//! could carry them, so at each step a hash of the text so far rules some characters out. A reader
//! that has guessed wrong soon meets a character that is ruled out. A [`Search`] tries the likeliest
//! guesses first, against a [`Track`] of what was received. Read `code.rs` first.

mod band;
mod code;
mod edits;
mod evidence;
mod joint;
mod machine;
mod noise;
mod probe;
mod queue;
mod search;
mod track;
mod words;

pub(crate) use band::Band;
pub(crate) use code::{End, Path, TreeCode, mix};
pub(crate) use edits::{Alignment, Edits, align, distance};
pub(crate) use evidence::Evidence;
pub(crate) use joint::decode_jointly;
pub(crate) use machine::{BREAK, FIRST_SYMBOL, Machine, Symbol, UNKNOWN};
pub(crate) use noise::Noise;
pub(crate) use probe::{Probe, Root};
pub(crate) use search::{Decoded, Search, Work};
pub(crate) use track::Track;
pub(crate) use words::ONE;
