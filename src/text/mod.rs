//! Letters to characters and back. It knows nothing of blocks.

mod automaton;
mod parser;
mod scanner;
mod speller;
mod strides;

pub(crate) use scanner::Scanner;
pub(crate) use speller::Speller;
