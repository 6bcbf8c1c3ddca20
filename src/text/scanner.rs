//! Reads text only as far ahead as its labels are asked for.

use std::io::{ErrorKind, Read};

use super::{parser::Parser, rereader::Rereader};
use crate::{
    Alphabet, Result, encoding::Utf8Reader, kernel::BitView, lookahead::reader_accessors,
    shaper::SignSource,
};

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) struct Scanner<R> {
    pub text: Rereader<R>,
    buffer: Vec<u8>,
    /// How much of it is in use: between reads, the bytes of a character that was cut short.
    filled: usize,
    has_ended: bool,
    pub parser: Parser,
    /// In the parser's labels.
    position: usize,
    /// So many spaces are added at the end, in case they were trimmed.
    spare_spaces: usize,
    /// How many bits at the end of the labels are those of added spaces.
    added_bits: usize,
}

impl<R> Scanner<R> {
    reader_accessors!(text);
}

impl<R: Read> Scanner<R> {
    pub fn new(text: Utf8Reader<R>, alphabet: &Alphabet) -> Self {
        Self {
            text: Rereader::new(text, alphabet),
            buffer: vec![0; BUFFER_BYTES],
            filled: 0,
            has_ended: false,
            parser: Parser::new(alphabet),
            position: 0,
            spare_spaces: alphabet.most_trimmed_spaces(),
            added_bits: 0,
        }
    }

    /// Starts again with the next reading of the text. False if there is none.
    pub fn start_again(&mut self) -> Result<bool> {
        self.parser.restart();
        (self.filled, self.has_ended, self.position, self.added_bits) = (0, false, 0, 0);
        Ok(self.text.start_again()?)
    }

    /// Adds spaces after the end of the text, if it has ended and a space is a letter. Returns
    /// whether it did.
    pub fn add_spaces(&mut self, count: usize) -> bool {
        let before = self.parser.labels.len();
        if self.has_ended && self.spare_spaces > 0 {
            self.parser.add_spaces(count);
        }
        self.added_bits += self.parser.labels.len() - before;
        self.parser.labels.len() > before
    }

    pub fn has_read_added_spaces(&self) -> bool {
        self.position + self.added_bits > self.parser.labels.len()
    }

    /// Whether any of the text itself follows the position.
    pub fn has_unread_text(&mut self) -> Result<bool> {
        self.ahead(1)?;
        Ok(self.position + self.added_bits < self.parser.labels.len())
    }

    fn read_more(&mut self) -> Result<()> {
        // `read_to_end` would clear the buffer each time, and fill it in small reads.
        while !self.has_ended && self.filled < BUFFER_BYTES {
            match self.text.read(&mut self.buffer[self.filled..]) {
                Ok(count) => (self.filled, self.has_ended) = (self.filled + count, count == 0),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        let unread = self.parser.parse(&self.buffer[..self.filled], self.has_ended)?;
        self.buffer.copy_within(self.filled - unread..self.filled, 0);
        self.filled = unread;
        if self.has_ended {
            self.parser.finish()?;
            self.add_spaces(self.spare_spaces);
        }
        Ok(())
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
