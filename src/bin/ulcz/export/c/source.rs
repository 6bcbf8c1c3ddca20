//! Constants, types and arrays as C source.

use std::{
    fmt::Display,
    io::{self, Write},
};

use super::names::prefixed;

const LINE_WIDTH: usize = 96;
/// C89 promises no longer string literal.
const MAX_LITERAL_BYTES: usize = 509;

/// Small tables matter on the small machines that these headers are for.
pub fn unsigned_for(largest: usize) -> &'static str {
    match largest {
        0..0x100 => "uint8_t",
        0x100..0x1_0000 => "uint16_t",
        _ => "uint32_t",
    }
}

/// A string literal, cut short if C89 has no room for it.
pub fn literal(text: &str) -> String {
    let text = &text[..text.floor_char_boundary(MAX_LITERAL_BYTES)];
    format!("\"{}\"", text.bytes().map(|byte| escape(byte, b'"')).collect::<String>())
}

/// Octal escapes end after three digits, as hexadecimal ones do not. `?` could start a trigraph,
/// and without `*` no tool can take a string for the end of a comment.
fn escape(byte: u8, quote: u8) -> String {
    match byte {
        _ if [quote, b'\\', b'?'].contains(&byte) => format!("\\{}", char::from(byte)),
        b' '..=b'~' if byte != b'*' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    }
}

/// Writes definitions whose names all start with one prefix.
pub struct CSource<'a, W> {
    out: W,
    prefix: &'a str,
    upper: String,
}

impl<'a, W: Write> CSource<'a, W> {
    pub fn new(out: W, prefix: &'a str) -> Self {
        Self { out, prefix, upper: prefix.to_uppercase() }
    }

    /// Text of our own, whose names start with `ulcz_` or `ULCZ_`.
    pub fn template(&mut self, text: &str) -> io::Result<()> {
        self.out.write_all(prefixed(text, self.prefix).as_bytes())
    }

    /// Lets one `-DULCZ_NAME` reach every header, whatever its prefix.
    pub fn shared_switch(&mut self, name: &str) -> io::Result<()> {
        let Self { out, upper, .. } = self;
        if upper == "ULCZ" {
            return Ok(());
        }
        writeln!(out, "#if defined(ULCZ_{name}) && !defined({upper}_{name})")?;
        writeln!(out, "#define {upper}_{name}\n#endif\n")
    }

    pub fn define(&mut self, name: &str, value: impl Display) -> io::Result<()> {
        writeln!(self.out, "#define {}_{name} {value}", self.upper)
    }

    /// A constant for each name, counting from 0.
    pub fn enumerate(&mut self, stem: &str, names: &[String]) -> io::Result<()> {
        writeln!(self.out)?;
        (0..).zip(names).try_for_each(|(at, name)| self.define(&format!("{stem}_{name}"), at))
    }

    /// An array of the narrowest type that holds the values.
    pub fn numbers(&mut self, name: &str, values: impl Iterator<Item = usize>) -> io::Result<()> {
        let values: Vec<_> = values.collect();
        self.array(unsigned_for(values.iter().copied().max().unwrap_or(0)), name, values.iter())
    }

    /// An array `NAMEs` of pointers. Each string is an array of its own, as only those can be put
    /// in program memory.
    pub fn strings(
        &mut self,
        name: &str,
        texts: impl ExactSizeIterator<Item: AsRef<str>>,
    ) -> io::Result<()> {
        let (prefix, count) = (self.prefix, texts.len());
        writeln!(self.out)?;
        for (number, text) in texts.enumerate() {
            let text = text.as_ref();
            self.declare("char", &format!("{name}_{number}"))?;
            if text.len() <= MAX_LITERAL_BYTES {
                writeln!(self.out, "{};", literal(text))?;
            } else {
                self.list(text.bytes().chain([0]).map(|it| format!("'{}'", escape(it, b'\''))))?;
            }
        }
        let pointers = (0..count).map(|number| format!("{prefix}_{name}_{number}"));
        self.array("char *const", &format!("{name}s"), pointers)
    }

    pub fn array(
        &mut self,
        element: &str,
        name: &str,
        values: impl Iterator<Item: Display>,
    ) -> io::Result<()> {
        writeln!(self.out)?;
        self.declare(&prefixed(element, self.prefix), name)?;
        self.list(values)
    }

    fn declare(&mut self, element: &str, name: &str) -> io::Result<()> {
        let Self { out, prefix, upper } = self;
        write!(out, "static const {element} {prefix}_{name}[] {upper}_TABLE = ")
    }

    fn list(&mut self, values: impl Iterator<Item: Display>) -> io::Result<()> {
        write!(self.out, "{{")?;
        let (mut column, mut item) = (LINE_WIDTH, Vec::new());
        for value in values {
            item.clear();
            write!(item, " {value},")?;
            if column + item.len() > LINE_WIDTH {
                write!(self.out, "\n   ")?;
                column = 3;
            }
            column += item.len();
            self.out.write_all(&item)?;
        }
        writeln!(self.out, "\n}};")
    }
}
