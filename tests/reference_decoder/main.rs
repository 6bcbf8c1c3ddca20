//! A plain, slow decoder, written from `docs/format.md` and the pages that it names for memory,
//! mixing, messages and repair. Its tests are in `checks`.
//!
//! It shares no code with the library, so they fail if the pages and the library disagree.
//! It checks the format's rules, but not all the limits that only bound time and memory.

mod alphabet;
mod ans;
mod block;
mod checks;
mod code;
mod codebook;
mod container;
mod fields;
mod graph;
mod letters;
mod memory;
mod message;
mod mix;
mod names;
mod repair;
mod sample;
mod shaping;
mod stream;
mod symbols;
mod table;
mod text;

use std::collections::BTreeSet;

use crate::codebook::Codebook;

type Result<T> = std::result::Result<T, &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise) }
}

/// What blocks may rest on, and the reader must be given.
#[derive(Clone, Copy, Default)]
struct Given<'a> {
    codebook: Option<&'a Codebook>,
    sample: Option<&'a [u8]>,
}

/// The contents, and enough about how they were coded for a test to know what it covered.
#[derive(Default)]
struct Decoded {
    contents: Vec<u8>,
    /// How many more bytes there are in `lzma` and `ppmd` blocks.
    passed_over: usize,
    blocks: usize,
    features: BTreeSet<Feature>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Feature {
    OneWord,
    Levels,
    List,
    KeptTable,
    ShapedBody,
    Codebook,
    Escapes,
    Unicode,
    Ans,
    UnicodeAns,
    Lzma,
    Ppmd,
    TextTree,
    PlainText,
    Binary,
    Calls,
    Records,
    Bitmap,
    NoLesson,
    Sample,
    Primer,
}
