//! What the commands print for people.

mod columns;
mod figures;
mod repair;
mod text;

pub use columns::*;
pub use figures::{number, proof, relative};
pub use repair::protection;
pub use text::{cell, count, error, note, visible_bytes};
