//! The formats that `ulcz code` prints a code in. Each takes a `Listing` and writes text; `table`
//! is the simplest. JSON and SVG are written by the library.

mod branches;
pub mod c;
pub mod csv;
pub mod dot;
pub mod table;
