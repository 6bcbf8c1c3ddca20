//! From contexts to the probability of one binary decision, and back from its outcome.
//!
//! Read `predictor` first. Each context has a `tally` of its outcomes in the hash table of `slots`,
//! and the `mixer` weighs what the tallies suggest into one probability.

mod logistic;
mod mixer;
mod predictor;
mod slots;
mod tally;

pub(super) use predictor::{Coder, Decision, HINTS, Predict, Predictor};
pub(super) use slots::{ROW_BYTES, SLOT_DEPTH};
