//! What a stream costs on the channel, against what it could cost.

mod figures;
mod tally;

pub use figures::{Protection, Report, SymbolRow, TableRange};
pub(crate) use tally::{CodeUse, Extras, Price, Section, Tally};
