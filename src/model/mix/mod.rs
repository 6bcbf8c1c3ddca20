//! Context mixing: many contexts each predict a binary decision, and a small network weighs them.
#![allow(dead_code, clippy::needless_range_loop)]

mod bytes;
mod hash;
mod history;
mod journal;
mod line;
mod logistic;
mod mixer;
mod predictor;
mod profile;
mod prose;
mod slots;
mod tally;
mod tree;
mod vector;

pub(crate) use line::LineModel;
