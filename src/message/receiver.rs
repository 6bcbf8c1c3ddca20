//! Letters into lines.

use std::fmt;

use super::{
    bare,
    options::{MAX_TEXT_BYTES, Options},
    scheme::Scheme,
    signs::Sign,
};
use crate::{Alphabet, Error, Result, error::at_most, kernel::BitView, text::Parser};

/// Turns each line of letters back into its line. A line that fails leaves it as it was.
pub struct Receiver {
    alphabet: Alphabet,
    scheme: Scheme,
    parser: Parser,
    likely_causes: String,
}

/// One line, as it was sent.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received {
    /// Its bytes, with no line ending.
    pub line: Vec<u8>,
    /// How many wrong, lost and extra letters were mended.
    pub mended: u32,
}

impl Receiver {
    /// Checks the options, and learns what to expect.
    pub fn new(options: &Options) -> Result<Self> {
        let alphabet = options.resolve()?;
        Ok(Self {
            scheme: Scheme::new(&alphabet, options)?,
            parser: Parser::new(&alphabet),
            likely_causes: likely_causes(options),
            alphabet,
        })
    }

    /// Whether a line has no letters, and so no message. Only with bare words is no line blank.
    pub fn is_blank(&self, letters: impl AsRef<[u8]>) -> bool {
        let is_letter = |byte| {
            self.alphabet.signs().iter().any(|sign| sign.given.spelling.as_bytes().contains(byte))
        };
        !matches!(self.scheme, Scheme::Bare(_))
            && letters.as_ref().iter().all(|byte| byte.is_ascii_whitespace() && !is_letter(byte))
    }

    /// Reads one line of letters, in any spelling that letter text may have.
    pub fn receive(&mut self, letters: impl AsRef<[u8]>) -> Result<Received> {
        let text = letters.as_ref();
        at_most("bytes in a line of letters", text.len() as u64, MAX_TEXT_BYTES)?;
        let unmended = |line| (line, 0);
        let found = match &mut self.scheme {
            Scheme::Bare(codebook) => {
                bare::decode(codebook, parse(&mut self.parser, text)?).map(unmended)
            }
            Scheme::Plain(coder) => {
                let signs = coder.numerals.unpack(parse(&mut self.parser, text)?);
                signs.and_then(|signs| coder.decode(&signs)).map(unmended)
            }
            Scheme::Repairable(coder, code) => code
                .decode(&String::from_utf8_lossy(text), |bits| {
                    coder.decode(&bits.iter().copied().map(Sign::from).collect::<Vec<_>>())
                }),
        };
        let (line, mended) =
            found.ok_or_else(|| Error::Message { cause: self.likely_causes.clone() })?;
        Ok(Received { line, mended })
    }

    /// All the messages in a transcript, in order. Lines that hold none are skipped.
    pub fn find(&mut self, transcript: impl AsRef<[u8]>) -> Result<Vec<Received>> {
        let mut found = Vec::new();
        for letters in super::Lines::new(transcript.as_ref(), MAX_TEXT_BYTES)? {
            match self.receive(letters?) {
                Err(Error::Message { .. }) => {}
                received => found.push(received?),
            }
        }
        Ok(found)
    }
}

fn parse<'a>(parser: &'a mut Parser, text: &[u8]) -> Result<BitView<'a>> {
    parser.restart();
    match parser.parse(text, true).and_then(|_| parser.finish()) {
        Ok(()) => Ok(parser.labels.view()),
        Err(Error::Text { column, cause, .. }) => Err(Error::Message {
            cause: format!(
                "column {column}: {cause}; the line is damaged, or this is the wrong alphabet"
            ),
        }),
        Err(other) => Err(other),
    }
}

fn likely_causes(options: &Options) -> String {
    let damage = match options.edits {
        Some(_) => "too many letters are wrong, lost or extra",
        None => "a letter is wrong, lost or extra",
    };
    let settings = match options.codebook {
        Some(_) if options.is_bare => "alphabet or codebook",
        Some(_) => "alphabet, codebook, check or repair",
        None => "alphabet, sample, check or repair",
    };
    format!("{damage}, or the sender's {settings} is not the same")
}

impl fmt::Debug for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver").field("alphabet", &self.alphabet).finish_non_exhaustive()
    }
}
