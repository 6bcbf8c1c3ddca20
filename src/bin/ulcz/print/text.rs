//! Text for a terminal, in which nothing that a user wrote can act as a command.

use std::io::{self, Write};

pub use ulcz::printable as visible;

/// Any bytes as visible text.
pub fn visible_bytes(bytes: &[u8]) -> String {
    let show = |chunk: std::str::Utf8Chunk<'_>| {
        format!("{}{}", visible(chunk.valid()), chunk.invalid().escape_ascii())
    };
    bytes.utf8_chunks().map(show).collect()
}

/// Such as `1 line` or `2 lines`.
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Visible text, in quotes if it would otherwise be hard to see where it starts or ends.
pub fn cell(text: &str) -> String {
    if text.is_empty() || text.starts_with(' ') || text.ends_with(' ') {
        format!("'{}'", visible(text))
    } else {
        visible(text)
    }
}

/// A line on standard error. If that cannot be written, there is nowhere left to say so.
pub fn note(line: &str) {
    drop(io::stderr().write_all(format!("{}\n", visible(line)).as_bytes()));
}

pub fn error(error: &anyhow::Error) {
    let advice = match error.downcast_ref() {
        Some(ulcz::Error::AlphabetNeeded) => {
            "; give --alphabet, which is telegraph if compress was given none"
        }
        Some(ulcz::Error::CodebookNeeded) => " with --codebook",
        Some(ulcz::Error::SampleNeeded) => " with --sample",
        Some(ulcz::Error::OutputLimit { .. }) => " with --max-output",
        _ => "",
    };
    note(&format!("ulcz: {error:#}{advice}"));
}
