//! Named symbols with weights: read from a table or counted in a sample.
//!
//! A table is cut into records (`delimited`, `lines`, `json`), their `shape` gives a `layout`, and
//! `table` takes out the two columns. Whatever had to be guessed goes with the result.

mod columns;
mod delimited;
mod json;
mod json_value;
mod layout;
mod lines;
mod listing;
mod named;
mod numbers;
mod python;
mod quotes;
mod reading;
mod record;
mod shape;
mod table;
mod text;
mod totals;
mod uniq;
mod weigh;

pub use columns::Columns;
pub use listing::{Entry, Listing};
pub use named::Weights;
pub use reading::Guess;
