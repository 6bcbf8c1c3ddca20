//! A reader that can be looked into, and the way through the layers that are built on one.

use std::io::{self, BufRead, Read};

/// Enough for a block's header. Bodies go past the buffer.
const BUFFER_BYTES: usize = 512;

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
