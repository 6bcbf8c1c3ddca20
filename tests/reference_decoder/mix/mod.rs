//! The mixing model, from `docs/format-mix.md`.

pub mod arithmetic;
mod bitmap;
pub mod block;
pub mod bytes;
mod coder;
mod history;
pub mod lines;
mod memory;
pub mod model;
mod predictor;
mod profile;
mod prose;
mod slots;
pub mod tally;
mod tree;

pub const PRIMER: &[u8] = include_bytes!("../../../src/model/mix/english.txt");
