//! Alphabets: a description in, and out comes all that the rest needs to know of a channel. Read
//! `definition.rs` first, then `graph.rs`.
//!
//! Every alphabet is built on a finite set of *signs*, each with a spelling and a cost, and a graph
//! that says which sign may come next. Packing, shaping, spelling and repair work on signs.
//!
//! Codes are built over *letters*, which can follow each other in any order. In a finite alphabet
//! each sign is a letter. In an infinite one, or one with memory, a letter is a string of signs, and
//! a [`Grammar`] says where it ends.

pub(crate) mod automaton;
mod builder;
mod built_in;
mod capacity;
mod definition;
mod draft;
mod file;
mod graph;
mod labels;
mod letters;
mod memory;
pub(crate) mod morse;
mod returns;
mod sign;
mod spec;
mod spelling;
mod states;
mod walk;

pub use builder::{AlphabetBuilder, LetterRule};
pub(crate) use capacity::{CostClass, capacity_of, cost_classes};
pub use definition::Alphabet;
pub(crate) use graph::{Edge, HOME, StateId, Vertex, WHOLE_SHARE};
pub(crate) use labels::Label;
pub(crate) use letters::Letters;
pub(crate) use memory::Memory;
pub use sign::Letter;
pub(crate) use sign::{Grammar, MAX_SIGNS, Ticks};
pub(crate) use spelling::{BASES, Dialect, FIRST_BASE, Notation};
pub use states::{State, Transition};
pub(crate) use walk::Walk;
