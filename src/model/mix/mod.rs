//! Context mixing: many contexts each predict a binary decision, and learnt weights join them.
//!
//! `predict` does that for one decision. `bytes` and `bitmap` turn data into decisions and their
//! contexts. None of them knows a coder: `line` leaves that to its caller, and `file` has its own.
//! Bytes go in, and a probability for each decision comes out. Read `predict/` first.
//!
//! Every constant and the order of every step are part of the format: see `docs/format-mix.md`.

mod bitmap;
mod bytes;
mod file;
mod hash;
mod journal;
mod lesson;
mod line;
mod predict;
mod vector;

pub(super) use file::FAMILY;
pub(crate) use line::LineModel;

#[cfg(test)]
mod tests;
