//! What the commands print for people.

mod columns;
mod comparison;
mod figures;
mod repair;
mod text;

pub use columns::{Align, Grid, columns, fields, json};
pub use comparison::comparison;
pub use figures::{guarantees, number, proof, relative};
pub use repair::protection;
pub use text::{cell, count, error, note, visible_bytes};
