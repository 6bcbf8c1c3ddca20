//! One long text: packets one after another, with no marks between them.

mod reader;
mod sweep;
mod writer;

pub(super) use reader::TextReader;
pub(super) use writer::TextWriter;
