//! Letters to characters and back. It knows nothing of blocks.

pub(crate) mod fasta;
pub(crate) mod json;
pub(crate) mod marks;
mod parser;
pub(crate) mod reads;
mod scanner;
mod speller;
mod strand;
mod strides;
pub(crate) mod wrapping;

pub(crate) use parser::Parser;
pub(crate) use scanner::Scanner;
pub(crate) use speller::Speller;
