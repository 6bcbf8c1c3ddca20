//! Lines as they arrive, however they were saved.

use std::{
    collections::VecDeque,
    fmt,
    io::{self, BufRead, BufReader, Read},
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE};

use crate::{
    Result,
    encoding::{Utf8Reader, evident_utf16},
    error::at_most,
    lookahead::Lookahead,
};

/// Enough to tell an encoding by.
const SNIFFED_BYTES: usize = 8 << 10;

/// Gives each line of a reader, without its ending, as soon as it is whole.
///
/// A byte-order mark is dropped, and UTF-16 becomes UTF-8. A carriage return ends a line only
/// before a line feed, or where there are no line feeds. A line that is too long is an
/// [`Error::Limit`](crate::Error::Limit) at once; the next call skips the rest of it.
///
/// ```
/// let lines = ulcz::message::Lines::new(&b"\xEF\xBB\xBFone\r\n\ntwo"[..], 100)?;
/// assert_eq!(lines.collect::<Result<Vec<_>, _>>()?, [&b"one"[..], b"", b"two"]);
/// # Ok::<(), ulcz::Error>(())
/// ```
pub struct Lines<R> {
    text: BufReader<Utf8Reader<R>>,
    max_bytes: usize,
    /// What ends a line, once the first line has shown that.
    ending: Option<u8>,
    /// What was read in looking for a line feed that never came.
    held: VecDeque<u8>,
    is_inside_long_line: bool,
    has_guessed_utf16: bool,
}

impl<R: Read> Lines<R> {
    /// Waits for the first line, by which it tells the encoding.
    pub fn new(reader: R, max_bytes: usize) -> Result<Self> {
        let mut source = Lookahead::new(reader);
        let (encoding, mark) = encoding_of(source.peek_line(SNIFFED_BYTES)?);
        source.consume(mark);
        Ok(Self {
            text: BufReader::new(Utf8Reader::of_encoding(source, encoding)),
            max_bytes,
            ending: None,
            held: VecDeque::new(),
            is_inside_long_line: false,
            has_guessed_utf16: encoding != UTF_8 && mark == 0,
        })
    }

    /// Whether the input has no byte-order mark and is read as UTF-16 all the same. That is a guess
    /// from its zero bytes, which a program may want to tell its user of.
    pub fn has_guessed_utf16(&self) -> bool {
        self.has_guessed_utf16
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let (ending, mut line) = (self.ending.unwrap_or(b'\n'), Vec::new());
        let mut text = (&mut self.held).chain(&mut self.text);
        if std::mem::take(&mut self.is_inside_long_line) {
            text.skip_until(ending)?;
        }
        let most = (self.max_bytes as u64).saturating_add("\r\n".len() as u64);
        text.take(most).read_until(ending, &mut line)?;
        if self.ending.is_none() && !line.ends_with(b"\n") && line.contains(&b'\r') {
            (self.ending, self.held) = (Some(b'\r'), line.into());
            return self.read_line();
        }
        self.ending = Some(ending);
        self.is_inside_long_line = line.len() as u64 == most && !line.ends_with(&[ending]);
        Ok(line)
    }
}

/// The encoding, and the length of its mark. Lines may be any bytes, so input that does not end as
/// UTF-16 can is taken as it is, whatever it starts with.
fn encoding_of(start: &[u8]) -> (&'static Encoding, usize) {
    let unmarked = || (evident_utf16(start).unwrap_or(UTF_8), 0);
    let (encoding, mark) = Encoding::for_bom(start).unwrap_or_else(unmarked);
    let has_whole_units = start.len().is_multiple_of(2);
    let ends_well = if start.len() >= SNIFFED_BYTES {
        true
    } else if start.ends_with(b"\n") {
        encoding == UTF_16BE && has_whole_units && start.ends_with(b"\0\n")
    } else {
        // Behind a mark, half a unit is likelier to be waiting for its other half.
        has_whole_units || mark > 0
    };
    if encoding == UTF_8 || ends_well { (encoding, mark) } else { (UTF_8, 0) }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut line = match self.read_line() {
            Ok(line) if line.is_empty() => return None,
            Ok(line) => line,
            Err(error) => return Some(Err(error.into())),
        };
        for ending in [b'\n', b'\r'] {
            line.pop_if(|last| *last == ending);
        }
        let len = line.len().min(self.max_bytes.saturating_add(1));
        Some(at_most("bytes so far in a line", len as u64, self.max_bytes).map(|_| line))
    }
}

impl<R> fmt::Debug for Lines<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lines").field("max_bytes", &self.max_bytes).finish_non_exhaustive()
    }
}
