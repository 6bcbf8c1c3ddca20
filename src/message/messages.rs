//! The messages in a stream of letters.

use std::{fmt, io::Read};

use super::{
    lines::Lines,
    options::MAX_TEXT_BYTES,
    receiver::{Received, Receiver},
    scheme::Scheme,
    transcript::Transcript,
};
use crate::{Error, Result, Stop};

/// The messages that a reader brings, each as soon as it is found. See [`Receiver::messages`].
///
/// A line that holds none gives an [`Error::Message`], or an [`Error::Limit`] if it is too long, and
/// the lines after it are still read. Blank lines are skipped.
pub struct Messages<'a, R>(Framing<'a, R>);

enum Framing<'a, R> {
    /// Without repair, a message is a whole line.
    Lines {
        receiver: &'a mut Receiver,
        lines: Box<Lines<R>>,
        number: u64,
    },
    Transcript(Box<Transcript<'a, R>>),
}

impl Receiver {
    /// Reads messages from a stream, such as the output of a decoder, while it is still open.
    ///
    /// With [repair](super::Options::repair) they are found amid other text, and each is given out
    /// within 100 letters of its end, even if no line break comes. Without, each line is one message.
    ///
    /// A long message is read far faster if its line is complete before the search starts, so a
    /// reader should return all that it has at once.
    pub fn messages<R: Read>(&mut self, reader: R) -> Result<Messages<'_, R>> {
        Ok(Messages(match self.scheme {
            Scheme::Repairable(ref mut coder, ref mut code) => Framing::Transcript(
                Transcript::new(reader, coder, code, &self.likely_causes).into(),
            ),
            _ => Framing::Lines {
                receiver: self,
                lines: Lines::new(reader, MAX_TEXT_BYTES)?.into(),
                number: 0,
            },
        }))
    }

    /// All the [messages](Self::messages) in a transcript, in order. Lines with none are skipped.
    ///
    /// ```
    /// use ulcz::message::{Options, Receiver, Sender};
    ///
    /// let options = Options::new().alphabet("morse".parse()?).repair(2);
    /// let letters = Sender::new(&options)?.send("All is well.")?.letters;
    /// let found = Receiver::new(&options)?.find(format!("CQ DE N0CALL {letters} K"))?;
    /// assert_eq!(found[0].line, b"All is well.");
    /// # Ok::<(), ulcz::Error>(())
    /// ```
    pub fn find(&mut self, transcript: impl AsRef<[u8]>) -> Result<Vec<Received>> {
        let messages = self.messages(transcript.as_ref())?;
        messages.filter(|message| !matches!(message, Err(Error::Message { .. }))).collect()
    }
}

impl<R> Messages<'_, R> {
    /// The line, from 1, that the last message or error came from.
    pub fn line_number(&self) -> u64 {
        match &self.0 {
            Framing::Lines { number, .. } => *number,
            Framing::Transcript(transcript) => transcript.line_number,
        }
    }
}

impl<R: Read> Iterator for Messages<'_, R> {
    type Item = Result<Received>;

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            Framing::Lines { receiver, lines, number } => {
                let is_blank =
                    |line: &Result<Vec<u8>>| line.as_ref().is_ok_and(|it| receiver.is_blank(it));
                let letters = lines.inspect(|_| *number += 1).find(|line| !is_blank(line))?;
                Some(Stop::check().and(letters).and_then(|letters| receiver.receive(letters)))
            }
            Framing::Transcript(transcript) => transcript.next_message().transpose(),
        }
    }
}

impl<R> fmt::Debug for Messages<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Messages").field("line_number", &self.line_number()).finish_non_exhaustive()
    }
}
