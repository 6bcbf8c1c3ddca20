//! Lines into letters.

use std::fmt;

use super::{
    bare,
    keying::{plain_keying, unkeyable_bytes},
    options::{MAX_LINE_BYTES, MAX_TEXT_BYTES, Options, require_hex},
    scheme::Scheme,
};
use crate::{Alphabet, Decimal, Error, Result, error::at_most};

/// Turns each line into a line of letters. Making one takes far longer than sending a line.
pub struct Sender {
    alphabet: Alphabet,
    scheme: Scheme,
    ticks: u128,
    totals: Totals,
}

/// One line, as it is to be sent.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sent {
    /// Its letters, with no line ending.
    pub letters: String,
    /// What they cost, in the alphabet's own units.
    pub cost: Decimal,
}

/// All that a [`Sender`] has sent.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// How many lines.
    pub lines: u64,
    /// How many bytes they held.
    pub bytes: u64,
    /// What their letters cost.
    pub cost: Decimal,
    /// The same in bits, at the channel's capacity.
    pub bits: f64,
    /// Over `morse`, what [`plain_keying`] would have cost.
    pub plain_keying: Option<u64>,
    /// Over `morse`, how many bytes that would have lost, since Morse lacks them.
    pub unkeyable_bytes: Option<u64>,
}

impl Sender {
    /// Checks the options, and learns what to expect.
    pub fn new(options: &Options) -> Result<Self> {
        let alphabet = options.resolve()?;
        let plain_keying = (alphabet.family() == Some("morse")).then_some(0);
        Ok(Self {
            scheme: Scheme::new(&alphabet, options)?,
            totals: Totals {
                lines: 0,
                bytes: 0,
                cost: alphabet.cost(0),
                bits: 0.0,
                plain_keying,
                unkeyable_bytes: plain_keying,
            },
            ticks: 0,
            alphabet,
        })
    }

    /// `line` is up to [`MAX_LINE_BYTES`] of any bytes but a line feed, and may be empty.
    pub fn send(&mut self, line: impl AsRef<[u8]>) -> Result<Sent> {
        let line = line.as_ref();
        at_most("bytes in a line", line.len() as u64, MAX_LINE_BYTES)?;
        if line.contains(&b'\n') {
            return Err(Error::Message {
                cause: "a message cannot contain a line feed; send each line by itself".into(),
            });
        }
        let (letters, ticks) = self.encode(line)?;
        at_most("bytes in a line of letters", letters.len() as u64, MAX_TEXT_BYTES)?;

        self.ticks += ticks;
        let (totals, cost) = (&self.totals, self.alphabet.cost(self.ticks));
        self.totals = Totals {
            lines: totals.lines + 1,
            bytes: totals.bytes + line.len() as u64,
            cost,
            bits: cost.to_f64() * self.alphabet.capacity(),
            plain_keying: totals.plain_keying.map(|so_far| so_far + plain_keying(line)),
            unkeyable_bytes: totals.unkeyable_bytes.map(|so_far| so_far + unkeyable_bytes(line)),
        };
        Ok(Sent { letters, cost: self.alphabet.cost(ticks) })
    }

    /// The same as bytes, such as the payload of a radio packet. The alphabet must be `hex`.
    ///
    /// ```
    /// use ulcz::message::{Options, Receiver, Sender};
    ///
    /// let options = Options::new().alphabet("hex".parse()?);
    /// let packet = Sender::new(&options)?.send_packet("All is well.")?;
    /// assert!(packet.len() < 8);
    /// assert_eq!(Receiver::new(&options)?.receive_packet(&packet)?.line, b"All is well.");
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn send_packet(&mut self, line: impl AsRef<[u8]>) -> Result<Vec<u8>> {
        require_hex(&self.alphabet)?;
        let letters = self.send(line)?.letters;
        let digits: Vec<_> = letters.chars().filter_map(|digit| digit.to_digit(16)).collect();
        Ok(digits.as_chunks().0.iter().map(|&[high, low]| (16 * high + low) as u8).collect())
    }

    /// All that has been sent so far.
    pub fn totals(&self) -> &Totals {
        &self.totals
    }

    fn encode(&mut self, line: &[u8]) -> Result<(String, u128)> {
        match &mut self.scheme {
            Scheme::Bare(codebook) => {
                let (ticks, signs) = bare::encode(codebook, line)?;
                Ok((self.alphabet.spell(signs.into_iter()), ticks))
            }
            Scheme::Plain(coder) => {
                let (ticks, signs) = coder.encode(line)?;
                Ok((self.alphabet.spell(signs.into_iter().map(u32::from)), ticks))
            }
            Scheme::Repairable(coder, code) => code.encode(&coder.encode_bits(line)?),
        }
    }
}

impl fmt::Debug for Sender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sender").field("totals", &self.totals).finish_non_exhaustive()
    }
}
