//! A code as a C99 header.

use std::{
    fmt::Display,
    io::{self, Write},
};

use ulcz::Listing;

use super::branches::{self, Target};

/// `ulcz_` and `ULCZ_` in it are replaced by the prefix; the tables go where `TABLES` stands.
const TEMPLATE: &str = include_str!("template.h");
const LINE_WIDTH: usize = 96;

pub fn parse_prefix(text: &str) -> Result<String, &'static str> {
    let is_identifier = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_identifier {
        Ok(text.into())
    } else {
        Err("expected a letter, then letters, digits or underscores")
    }
}

pub fn write(out: &mut impl Write, listing: &Listing, prefix: &str) -> io::Result<()> {
    let (code, upper) = (listing.code(), prefix.to_uppercase());
    let template =
        TEMPLATE.replace("ulcz_", &format!("{prefix}_")).replace("ULCZ_", &format!("{upper}_"));
    let (head, tail) = template.split_once("/* TABLES */\n").unwrap_or_default();
    let words: Vec<_> = code.codewords().collect();
    let letters = || words.iter().flat_map(|word| word.letters.iter().copied());
    let nodes = branches::of(code);

    out.write_all(head.as_bytes())?;
    writeln!(out, "#define {upper}_ALPHABET {}", literal(code.alphabet().name()))?;
    writeln!(out, "#define {upper}_SYMBOL_COUNT {}", words.len())?;
    writeln!(
        out,
        "#define {upper}_MAX_WORD_LENGTH {}",
        words.iter().map(|word| word.letters.len()).max().unwrap_or(0)
    )?;
    writeln!(
        out,
        "\ntypedef {} {prefix}_letter;",
        unsigned_for(letters().max().unwrap_or(0) as usize)
    )?;

    let (letter, index) =
        (format!("const {prefix}_letter"), format!("const {}", unsigned_for(letters().count())));
    let target = if words.len() < 1 << 15 { "const int16_t" } else { "const int32_t" };
    let target_number = |target: &Target| match *target {
        Target::Node(node) => -(node as i64),
        Target::Symbol(symbol) => symbol as i64,
    };
    let sizes = || listing.entries().map(|entry| entry.symbol.len());
    let mut arrays = Arrays { out, prefix };
    arrays.write(
        "const char *const",
        "symbols",
        listing.entries().map(|entry| literal(entry.symbol)),
    )?;
    arrays.write(
        &format!("const {}", unsigned_for(sizes().max().unwrap_or(0))),
        "symbol_sizes",
        sizes(),
    )?;
    arrays.write("const char *const", "spellings", words.iter().map(|word| literal(&word.word)))?;
    arrays.write(&index, "word_starts", starts(words.iter().map(|word| word.letters.len())))?;
    arrays.write(&letter, "word_letters", letters())?;
    arrays.write(&index, "edge_starts", starts(nodes.iter().map(|node| node.len())))?;
    arrays.write(&letter, "edge_letters", nodes.iter().flat_map(|node| node.keys()))?;
    arrays.write(
        target,
        "edge_targets",
        nodes.iter().flat_map(|node| node.values().map(target_number)),
    )?;
    out.write_all(tail.as_bytes())
}

/// Small tables matter on the small machines that these headers are for.
fn unsigned_for(largest: usize) -> &'static str {
    match largest {
        0..0x100 => "uint8_t",
        0x100..0x1_0000 => "uint16_t",
        _ => "uint32_t",
    }
}

/// Where pieces of these lengths start, and last where they all end.
fn starts(lengths: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    [0].into_iter().chain(lengths).scan(0, |sum, length| {
        *sum += length;
        Some(*sum)
    })
}

/// Octal escapes end after three digits, as hexadecimal ones do not. `?` could start a trigraph,
/// and without `*` no tool can take a string for the end of a comment.
fn literal(text: &str) -> String {
    let escape = |byte: u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' if byte != b'*' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}

struct Arrays<'a, W> {
    out: &'a mut W,
    prefix: &'a str,
}

impl<W: Write> Arrays<'_, W> {
    fn write(
        &mut self,
        element: &str,
        name: &str,
        values: impl Iterator<Item: Display>,
    ) -> io::Result<()> {
        write!(self.out, "\nstatic {element} {}_{name}[] = {{", self.prefix)?;
        let mut column = LINE_WIDTH;
        for value in values.map(|value| format!(" {value},")) {
            if column + value.len() > LINE_WIDTH {
                write!(self.out, "\n   ")?;
                column = 3;
            }
            column += value.len();
            self.out.write_all(value.as_bytes())?;
        }
        writeln!(self.out, "\n}};")
    }
}
