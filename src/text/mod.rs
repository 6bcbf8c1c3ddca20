//! Letters to characters and back. It knows nothing of blocks.

pub(crate) mod automaton;
mod parser;
pub(crate) mod reads;
mod scanner;
mod speller;
mod strides;

pub(crate) use scanner::Scanner;
pub(crate) use speller::Speller;
