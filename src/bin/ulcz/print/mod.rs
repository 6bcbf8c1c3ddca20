//! What the commands print for people: figures from the library in, lines of text out.
//!
//! `figures.rs` has the wording of costs and bounds. `text.rs` makes users' text safe for a terminal.

mod columns;
mod comparison;
mod figures;
mod text;

pub use columns::{Align, Grid, columns, fields, json};
pub use comparison::comparison;
pub use figures::{efficiency, guarantees, number, proof, protection, relative, saving};
pub use text::{cell, count, error, note, visible_bytes};
