//! Lines as they arrive, however they were saved.

use std::{
    collections::VecDeque,
    fmt,
    io::{self, BufRead, BufReader, Read},
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE};

use crate::{
    Result,
    encoding::{Utf8Reader, likely_utf16},
    error::at_most,
    lookahead::Lookahead,
};

/// Enough to tell an encoding by.
const SNIFFED_BYTES: usize = 8 << 10;

/// Gives each line of a reader, without its ending, as soon as it is whole.
///
/// A byte-order mark is dropped, and UTF-16 becomes UTF-8. A carriage return ends a line only
/// before a line feed, or where there are no line feeds. A line that is too long is an
/// [`Error::Limit`](crate::Error::Limit) at once; the next call passes over the rest of it.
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
        })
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

/// Lines may be any bytes, and UTF-16 never ends with a line feed that stands alone.
fn encoding_of(start: &[u8]) -> (&'static Encoding, usize) {
    let marked = Encoding::for_bom(start);
    let (encoding, mark) = marked.or(likely_utf16(start).map(|it| (it, 0))).unwrap_or((UTF_8, 0));
    let ends_as_big_endian = start.len().is_multiple_of(2) && start.ends_with(b"\0\n");
    let is_bytes = start.len() < SNIFFED_BYTES
        && start.ends_with(b"\n")
        && !(encoding == UTF_16BE && ends_as_big_endian);
    if encoding != UTF_8 && is_bytes { (UTF_8, 0) } else { (encoding, mark) }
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
