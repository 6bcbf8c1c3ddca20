//! Reads text only as far ahead as its labels are asked for.

use std::io::Read;

use super::{parser::Parser, strand::Strand};
use crate::{
    Alphabet, Result, alphabet::Notation, encoding::Utf8Reader, kernel::BitView,
    lookahead::reader_accessors, shaper::SignSource,
};

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Scanner<R> {
    pub strand: Strand<R>,
    /// Between reads, the bytes of a character that was cut short.
    buffer: Vec<u8>,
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
            buffer: Vec::with_capacity(BUFFER_BYTES),
            has_ended: false,
            parser: Parser::new(alphabet),
            position: 0,
        }
    }

    /// Starts again on the other strand of DNA. False if that cannot be done.
    pub fn turn(&mut self) -> Result<bool> {
        self.buffer.clear();
        self.parser.restart();
        (self.has_ended, self.position) = (false, 0);
        Ok(self.strand.turn()?)
    }

    fn read_more(&mut self) -> Result<()> {
        let room = BUFFER_BYTES - self.buffer.len();
        self.has_ended =
            self.strand.by_ref().take(room as u64).read_to_end(&mut self.buffer)? < room;
        let unread = self.parser.parse(&self.buffer, self.has_ended)?;
        self.buffer.drain(..self.buffer.len() - unread);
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
