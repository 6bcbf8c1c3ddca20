//! One long text: packets one after another, with no marks between them.
//!
//! `writer` turns sealed groups into text. `reader` turns noisy text back into groups, and is the
//! file to read first: it has `sweep` find the packets, and `runs` sort them into groups. `detect`
//! works out the settings of a text when they are not given.

mod detect;
mod reader;
mod runs;
mod sweep;
mod writer;

pub(crate) use detect::detect_repair;
pub(super) use reader::TextReader;
pub(super) use writer::TextWriter;
