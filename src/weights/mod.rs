//! Named symbols with weights. A user's file goes in, and [`Weights`] come out, with a warning for
//! each guess that reading it took. `listing` then pairs them with a code.
//!
//! Read `parse.rs` first. It chooses between two readers, and checks the result:
//!
//! - `text` reads lines, which `delimited`, `lines` or `uniq` cuts, and takes off `trimmings`.
//! - `nested` finds a table in JSON or source code, which `tokens` and `literal` take apart.
//!
//! Both give `record`s to `table`. There `layout` finds the header, `shape` or the user's `columns`
//! choose two columns, and `weigh` reads their `numbers`. The result is a `reading`.

mod columns;
mod delimited;
mod layout;
mod lines;
mod listing;
mod literal;
mod named;
mod nested;
mod numbers;
mod parse;
mod reading;
mod record;
mod shape;
mod table;
mod text;
mod tokens;
mod trimmings;
mod uniq;
mod weigh;

pub use columns::Columns;
pub use listing::{Entry, Listing};
pub use named::Weights;
pub use reading::Guess;
