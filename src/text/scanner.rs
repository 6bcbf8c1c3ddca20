//! Reads text only as far ahead as its labels are asked for.

use std::io::{ErrorKind, Read};

use super::{parser::Parser, strand::Strand};
use crate::{
    Alphabet, Result, alphabet::Notation, encoding::Utf8Reader, kernel::BitView,
    lookahead::reader_accessors, shaper::SignSource,
};

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Scanner<R> {
    pub strand: Strand<R>,
    buffer: Vec<u8>,
    /// How much of it is in use: between reads, the bytes of a character that was cut short.
    filled: usize,
    has_ended: bool,
    pub parser: Parser,
    /// In the parser's labels.
    position: usize,
}

impl<R> Scanner<R> {
    reader_accessors!(strand);
}

impl<R: Read> Scanner<R> {
    pub fn new(text: Utf8Reader<R>, alphabet: &Alphabet) -> Self {
        Self {
            strand: Strand::new(text, alphabet.notation() == Notation::Dna),
            buffer: vec![0; BUFFER_BYTES],
            filled: 0,
            has_ended: false,
            parser: Parser::new(alphabet),
            position: 0,
        }
    }

    /// Starts again on the other strand of DNA. False if that cannot be done.
    pub fn turn(&mut self) -> Result<bool> {
        self.parser.restart();
        (self.filled, self.has_ended, self.position) = (0, false, 0);
        Ok(self.strand.turn()?)
    }

    fn read_more(&mut self) -> Result<()> {
        // `read_to_end` would clear the buffer each time, and fill it in small reads.
        while !self.has_ended && self.filled < BUFFER_BYTES {
            match self.strand.read(&mut self.buffer[self.filled..]) {
                Ok(count) => (self.filled, self.has_ended) = (self.filled + count, count == 0),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        let unread = self.parser.parse(&self.buffer[..self.filled], self.has_ended)?;
        self.buffer.copy_within(self.filled - unread..self.filled, 0);
        self.filled = unread;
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
