//! Readers that can be looked into or rewound, and the way through the layers built on one.

use std::io::{self, BufRead, Read, Write};

/// Enough for a block's header. Bodies go past the buffer.
const BUFFER_BYTES: usize = 512;
/// What is read at a time for a caller that works in the buffer.
const BULK_BYTES: usize = 1 << 16;

/// Gives a layer over a reader `R` the three usual accessors, by way of one of its fields.
macro_rules! reader_accessors {
    ($($field:ident).+) => {
        pub fn get_ref(&self) -> &R {
            self.$($field).+.get_ref()
        }

        pub fn get_mut(&mut self) -> &mut R {
            self.$($field).+.get_mut()
        }

        pub fn into_inner(self) -> R {
            self.$($field).+.into_inner()
        }
    };
}

pub(crate) use reader_accessors;

pub(crate) struct Lookahead<R> {
    reader: R,
    buffer: Vec<u8>,
    consumed: usize,
}

impl<R> Lookahead<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, buffer: Vec::new(), consumed: 0 }
    }

    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    pub fn into_inner(self) -> R {
        self.reader
    }
}

impl<R: Read> Lookahead<R> {
    /// The next `count` bytes, or all if there are fewer. They are still to be read.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        self.buffer.drain(..std::mem::take(&mut self.consumed));
        let missing = count.saturating_sub(self.buffer.len());
        self.reader.by_ref().take(missing as u64).read_to_end(&mut self.buffer)?;
        Ok(&self.buffer[..count.min(self.buffer.len())])
    }

    /// The next bytes, still to be read: at least `least` unless the input ends, and usually many more.
    pub fn ahead(&mut self, least: usize) -> io::Result<&[u8]> {
        if self.buffer.len() - self.consumed < least {
            self.peek(least + BULK_BYTES)?;
        }
        Ok(&self.buffer[self.consumed..])
    }

    /// Reads a line that ends with LF, CR or both, and gives it to `take` without that ending.
    ///
    /// Of a line that is longer than `most` it gives that many bytes, and leaves the last `overlap`
    /// of them to be read again.
    pub fn take_line<T>(
        &mut self,
        most: usize,
        overlap: usize,
        take: impl FnOnce(&[u8]) -> T,
    ) -> io::Result<T> {
        let mut searched = 0;
        let (len, used) = loop {
            // One byte more shows whether LF follows CR.
            let bytes = self.ahead(searched + 2)?;
            let end = if bytes.len() < searched + 2 { bytes.len() } else { bytes.len() - 1 };
            match line_end(&bytes[searched..end.min(most)]).map(|at| searched + at) {
                Some(at) => break (at, at + if bytes[at..].starts_with(b"\r\n") { 2 } else { 1 }),
                None if end >= most => break (most, most - overlap),
                None if end == bytes.len() => break (end, end),
                None => searched = end,
            }
        };
        let taken = take(&self.buffer[self.consumed..][..len]);
        self.consumed += used;
        Ok(taken)
    }

    /// The first bytes, up to `count`. Once a line feed has come, it waits for no more.
    pub fn peek_line(&mut self, count: usize) -> io::Result<&[u8]> {
        let mut more = vec![0; count];
        while self.buffer.len() < count && !self.buffer.contains(&b'\n') {
            match self.reader.read(&mut more[self.buffer.len()..]) {
                Ok(0) => break,
                Ok(len) => self.buffer.extend(&more[self.buffer.len()..][..len]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(&self.buffer)
    }
}

/// Looks at 16 bytes at a time, which becomes vector instructions.
fn line_end(bytes: &[u8]) -> Option<usize> {
    let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let has_none = |some: &&[u8; 16]| !some.iter().fold(false, |any, byte| any | is_end(byte));
    let clear = 16 * bytes.as_chunks().0.iter().take_while(has_none).count();
    bytes[clear..].iter().position(is_end).map(|at| clear + at)
}

impl<R: Read> BufRead for Lookahead<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.buffer.len() {
            self.buffer.resize(BUFFER_BYTES, 0);
            self.consumed = BUFFER_BYTES;
            let count = self.reader.read(&mut self.buffer)?;
            self.buffer.truncate(count);
            self.consumed = 0;
        }
        Ok(&self.buffer[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl<R: Read> Read for Lookahead<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.consumed == self.buffer.len() && out.len() >= BUFFER_BYTES {
            return self.reader.read(out);
        }
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

/// A reader that can go back to its start, as long as it has not given much.
pub(crate) struct Rewind<R> {
    reader: R,
    /// All that `reader` has given, while that is at most `limit`.
    given: io::Cursor<Vec<u8>>,
    limit: Option<usize>,
}

impl<R> Rewind<R> {
    /// With no limit it keeps nothing.
    pub fn new(reader: R, limit: Option<usize>) -> Self {
        Self { reader, given: io::Cursor::default(), limit }
    }

    /// Returns false if it is too late.
    pub fn rewind(&mut self) -> bool {
        self.limit.inspect(|_| self.given.set_position(0)).is_some()
    }

    /// Keeps no more from here on.
    pub fn release(&mut self) {
        self.limit = None;
    }

    pub fn get_ref(&self) -> &R {
        &self.reader
    }

    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    pub fn into_inner(self) -> R {
        self.reader
    }
}

impl<R: Read> Read for Rewind<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if !self.given.fill_buf()?.is_empty() {
            return self.given.read(out);
        }
        let count = self.reader.read(out)?;
        self.limit.take_if(|limit| self.given.get_ref().len() + count > *limit);
        match self.limit {
            Some(_) => self.given.write_all(&out[..count])?,
            None => self.given = io::Cursor::default(),
        }
        Ok(count)
    }
}
