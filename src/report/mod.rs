//! What a stream costs on the channel, against what it could cost.
//!
//! `tally.rs` takes the counts and the price of each section, and sums them into the `Report` of
//! `figures.rs`. Read that one first.

mod figures;
mod tally;

pub use figures::{Protection, Report, SymbolRow, TableRange};
pub(crate) use tally::{CodeUse, Extras, Price, Savings, Section, Tally};
