//! From contexts to the probability of one binary decision, and back from its outcome.

mod logistic;
mod mixer;
mod predictor;
mod slots;
mod tally;

pub(super) use predictor::{Coder, Decision, HINTS, Predict, Predictor};
pub(super) use slots::{ROW_BYTES, SLOT_DEPTH};
