//! Alphabets: letters, costs, capacity and spelling.
//!
//! Every alphabet is built on a finite set of *signs*. In a finite alphabet each sign is a letter.
//! In an infinite one a letter is a string of signs, and a [`Grammar`] says where it ends. So only
//! the code builders ever meet infinity: packing, shaping and spelling work on signs.

pub(crate) mod automaton;
mod capacity;
mod definition;
mod draft;
mod file;
mod graph;
mod labels;
mod letters;
pub(crate) mod morse;
mod sign;
mod spec;
mod spelling;
mod walk;

pub(crate) use capacity::{CostClass, capacity_of, cost_classes};
pub use definition::Alphabet;
pub(crate) use graph::{Edge, HOME, StateId, Vertex, WHOLE_SHARE};
pub(crate) use labels::Label;
pub(crate) use letters::Letters;
pub use sign::Letter;
pub(crate) use sign::{Grammar, MAX_SIGNS, Ticks};
pub(crate) use spelling::{BASES, Dialect, FIRST_BASE, Notation};
pub(crate) use walk::Walk;
