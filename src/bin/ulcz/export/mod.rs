//! The formats that `ulcz code` prints a code in.

mod branches;
pub mod c;
pub mod csv;
pub mod dot;
pub mod svg;
pub mod table;
