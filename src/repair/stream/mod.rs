//! One long text: packets one after another, with no marks between them.

mod reader;
mod sieve;
mod sweep;
mod writer;

pub(super) use reader::TextReader;
pub(crate) use sieve::Sieve;
pub(super) use writer::TextWriter;
