//! Letters into lines.

use std::fmt;

use super::{
    bare,
    options::{MAX_TEXT_BYTES, Options, require_hex},
    scheme::Scheme,
    spaces,
};
use crate::{Alphabet, Error, Result, error::at_most, kernel::BitView, text::Parser};

/// Turns each line of letters back into its line. A line that fails leaves it as it was.
pub struct Receiver {
    alphabet: Alphabet,
    pub(super) scheme: Scheme,
    parser: Parser,
    /// The most spaces that are put back on a line without repair.
    most_trimmed: usize,
    pub(super) likely_causes: String,
}

/// One line, as it was sent.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received {
    /// Its bytes, with no line ending.
    pub line: Vec<u8>,
    /// How many substitutions, insertions and deletions were corrected.
    pub mended: u32,
}

impl Receiver {
    /// Checks the options, and learns what to expect.
    pub fn new(options: &Options) -> Result<Self> {
        let alphabet = options.resolve()?;
        Ok(Self {
            scheme: Scheme::new(&alphabet, options)?,
            parser: Parser::new(&alphabet),
            most_trimmed: spaces::most_trimmed(&alphabet, options.check_bits()),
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
    ///
    /// The line must be one message and nothing else; [`Self::find`] takes other text too. Where a
    /// space is a letter, spaces that were trimmed from its ends are put back, except for bare words.
    pub fn receive(&mut self, letters: impl AsRef<[u8]>) -> Result<Received> {
        let text = letters.as_ref();
        at_most("bytes in a line of letters", text.len() as u64, MAX_TEXT_BYTES)?;
        let unmended = |line| (line, 0);
        let found = match &mut self.scheme {
            Scheme::Bare(codebook) => {
                bare::decode(codebook, parse(&mut self.parser, text)?).map(unmended)
            }
            Scheme::Plain(coder) => {
                let mut decode = |text: &[u8]| {
                    let signs = coder.numerals.unpack(parse(&mut self.parser, text)?);
                    Ok::<_, Error>(signs.and_then(|signs| coder.decode(&signs)))
                };
                let mut guesses = spaces::untrimmed(text, self.most_trimmed);
                match decode(text) {
                    Ok(Some(line)) => Some(line),
                    failure => match guesses.find_map(|text| decode(&text).ok()?) {
                        None => failure?,
                        restored => restored,
                    },
                }
                .map(unmended)
            }
            Scheme::Repairable(coder, code) => {
                code.decode(&String::from_utf8_lossy(text), usize::MAX, |bits| {
                    coder.decode_bits(bits)
                })
            }
        };
        let (line, mended) =
            found.ok_or_else(|| Error::Message { cause: self.likely_causes.clone() })?;
        Ok(Received { line, mended })
    }

    /// Reads the bytes of a packet that [`Sender::send_packet`](super::Sender::send_packet) made.
    /// The alphabet must be `hex`.
    pub fn receive_packet(&mut self, packet: impl AsRef<[u8]>) -> Result<Received> {
        require_hex(&self.alphabet)?;
        self.receive(packet.as_ref().iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    }
}

fn parse<'a>(parser: &'a mut Parser, text: &[u8]) -> Result<BitView<'a>> {
    parser.restart();
    match parser.parse(text, true).and_then(|_| parser.finish()) {
        Ok(()) => Ok(parser.labels.view()),
        Err(Error::Text { column, cause, .. }) => Err(Error::Message {
            cause: format!(
                "column {column}: {cause}; the line is damaged, or was sent over another alphabet"
            ),
        }),
        Err(other) => Err(other),
    }
}

fn likely_causes(options: &Options) -> String {
    let damage = match options.edits {
        Some(_) => "no message found: the line has too many errors",
        None => "not a message: the line has an error",
    };
    let settings = match (&options.codebook, &options.sample) {
        (Some(_), _) if options.is_bare => "alphabet or codebook".into(),
        (Some(_), _) => "alphabet, codebook, check or repair".into(),
        (_, Some(sample)) => {
            format!("alphabet, sample (here {:08x}), check or repair", sample.id())
        }
        (None, None) => "alphabet, sample, check or repair".into(),
    };
    format!("{damage}, or was sent with another {settings}")
}

impl fmt::Debug for Receiver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver").field("alphabet", &self.alphabet).finish_non_exhaustive()
    }
}
