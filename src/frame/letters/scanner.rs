//! Reads text only as far ahead as its labels are asked for.

use std::io::{self, Read};

use super::parser::Parser;
use crate::{Alphabet, Result, kernel::BitView, method::SignSource};

const BUFFER_BYTES: usize = 1 << 16;

pub(super) struct Scanner<R> {
    reader: R,
    buffer: Vec<u8>,
    /// The bytes of a character that the last read cut short.
    carried: usize,
    has_ended: bool,
    parser: Parser,
    /// In the parser's labels.
    position: usize,
}

impl<R: Read> Scanner<R> {
    pub fn new(reader: R, alphabet: &Alphabet) -> Self {
        let buffer = vec![0; BUFFER_BYTES];
        Self {
            reader,
            buffer,
            carried: 0,
            has_ended: false,
            parser: Parser::new(alphabet),
            position: 0,
        }
    }

    pub fn saw_en_dash(&self) -> bool {
        self.parser.saw_en_dash
    }

    fn read_more(&mut self) -> Result<()> {
        let count = match self.reader.read(&mut self.buffer[self.carried..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            count => count?,
        };
        self.has_ended = count == 0;
        let end = self.carried + count;
        self.carried = self.parser.parse(&self.buffer[..end], self.has_ended)?;
        self.buffer.copy_within(end - self.carried..end, 0);
        if self.has_ended { self.parser.finish() } else { Ok(()) }
    }
}

impl<R: Read> SignSource for Scanner<R> {
    fn ahead(&mut self, wanted: usize) -> Result<(BitView<'_>, usize)> {
        while !self.has_ended && self.parser.labels.len() < self.position + wanted {
            if self.position >= self.parser.labels.len() / 2 {
                self.parser.labels.drop_bytes(self.position / 8);
                self.position %= 8;
            }
            self.read_more()?;
        }
        Ok((self.parser.labels.view(), self.position))
    }

    fn move_to(&mut self, position: usize) {
        self.position = position;
    }
}
