//! Reads text only as far ahead as its labels are asked for.

use std::io::Read;

use super::parser::Parser;
use crate::{Alphabet, Result, kernel::BitView, shaper::SignSource};

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Scanner<R> {
    reader: R,
    /// Between reads, the bytes of a character that was cut short.
    buffer: Vec<u8>,
    has_ended: bool,
    parser: Parser,
    /// In the parser's labels.
    position: usize,
}

impl<R: Read> Scanner<R> {
    pub fn new(reader: R, alphabet: &Alphabet) -> Self {
        let buffer = Vec::with_capacity(BUFFER_BYTES);
        Self { reader, buffer, has_ended: false, parser: Parser::new(alphabet), position: 0 }
    }

    pub fn saw_en_dash(&self) -> bool {
        self.parser.saw_en_dash
    }

    pub fn has_broken_spaced_text(&self) -> bool {
        self.parser.has_broken_spaced_text()
    }

    fn read_more(&mut self) -> Result<()> {
        let room = BUFFER_BYTES - self.buffer.len();
        self.has_ended =
            self.reader.by_ref().take(room as u64).read_to_end(&mut self.buffer)? < room;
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
