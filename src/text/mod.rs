//! Letter text: the labels of signs to characters, and back. It knows nothing of blocks.
//!
//! `speller.rs` writes. Read `parser.rs` for the way back, which takes text as people and programs
//! hand it over; `scanner.rs` feeds it as far as the labels are asked for.

pub(crate) mod dialects;
mod parser;
pub(crate) mod reads;
mod rereader;
mod scanner;
mod speller;
mod strides;

pub(crate) use parser::Parser;
pub(crate) use scanner::Scanner;
pub(crate) use speller::Speller;
