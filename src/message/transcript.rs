//! Cuts a stream into lines and pieces of lines, and has them searched for repairable messages.

use std::{
    collections::VecDeque,
    io::{ErrorKind, Read},
};

use super::{coder::LineCoder, receiver::Received};
use crate::{
    Error, Result, Stop,
    encoding::LossyDecoder,
    repair::line::{Finder, LineCode},
};

/// A read that fills this is taken to mean that more is waiting.
const READ_BYTES: usize = 1 << 20;
/// A line is searched in pieces of this size, so that its first messages do not wait for its last.
const PIECE_BYTES: usize = 32;
/// A longer line is not one message, and need not be kept.
const MAX_WHOLE_LINE_BYTES: usize = 8 << 20;

pub(super) struct Transcript<'a, R> {
    input: TextInput<R>,
    coder: &'a mut LineCoder,
    finder: Finder<'a>,
    likely_causes: &'a str,
    pub line_number: u64,
    line: OpenLine,
    ready: VecDeque<(Vec<u8>, u32)>,
}

/// The line that is being searched.
#[derive(Default)]
struct OpenLine {
    text: String,
    /// How much of `text` the finder has.
    pushed: usize,
    has_ended: bool,
    /// Whether it is known not to be one message and nothing else.
    is_ruled_out: bool,
    has_text: bool,
    has_message: bool,
    /// Whether all its messages are out, or in `ready`.
    is_done: bool,
}

/// Decoded text, up to the next line end at a time.
struct TextInput<R> {
    reader: R,
    buffer: Vec<u8>,
    decoder: LossyDecoder,
    text: String,
    /// How much of `text` has been given out.
    taken: usize,
    /// A carriage return ends lines until a line feed has been seen.
    ending: char,
    is_more_waiting: bool,
    has_ended: bool,
}

impl<'a, R: Read> Transcript<'a, R> {
    pub fn new(
        reader: R,
        coder: &'a mut LineCoder,
        code: &'a mut LineCode,
        likely_causes: &'a str,
    ) -> Self {
        Self {
            input: TextInput::new(reader),
            finder: Finder::new(code, coder.check_bits),
            coder,
            likely_causes,
            line_number: 1,
            line: OpenLine::default(),
            ready: VecDeque::new(),
        }
    }

    pub fn next_message(&mut self) -> Result<Option<Received>> {
        loop {
            if let Some((line, mended)) = self.ready.pop_front() {
                self.line.has_message = true;
                return Ok(Some(Received { line, mended }));
            }
            Stop::check()?;
            let OpenLine { has_ended, is_ruled_out, is_done, has_message, .. } = self.line;
            let may_be_one = !is_ruled_out && !has_message;
            let has_unsearched = self.line.pushed < self.line.text.len();
            if is_done && self.input.is_used_up() {
                return Ok(None);
            } else if is_done {
                (self.line, self.line_number) = (OpenLine::default(), self.line_number + 1);
            } else if has_ended && may_be_one {
                self.read_whole_line();
            } else if has_unsearched && !(may_be_one && self.input.is_more_waiting) {
                self.search_piece();
            } else if has_ended {
                self.end_line()?;
            } else {
                self.read()?;
            }
        }
    }

    fn read(&mut self) -> Result<()> {
        let line = &mut self.line;
        if line.is_ruled_out || line.has_message {
            line.text.drain(..std::mem::take(&mut line.pushed));
        }
        let piece;
        (piece, line.has_ended) = self.input.next_piece()?;
        line.has_text |= !piece.trim().is_empty();
        line.text += piece;
        line.is_ruled_out |= line.text.len() > MAX_WHOLE_LINE_BYTES;
        Ok(())
    }

    fn read_whole_line(&mut self) {
        let Self { line, finder, coder, ready, .. } = self;
        if line.has_text {
            ready.extend(finder.read_line(&line.text, &mut |bits| coder.decode_bits(bits)));
        }
        (line.is_ruled_out, line.is_done) = (true, !ready.is_empty() || !line.has_text);
    }

    fn search_piece(&mut self) {
        let Self { line, finder, coder, ready, .. } = self;
        let end = line.text.ceil_char_boundary(line.pushed + PIECE_BYTES);
        let accept = &mut |bits: &_| coder.decode_bits(bits);
        ready.extend(finder.push(&line.text[line.pushed..end], accept));
        line.pushed = end;
        if end == line.text.len() && !line.has_ended {
            ready.extend(finder.glance(accept));
        }
    }

    fn end_line(&mut self) -> Result<()> {
        let Self { line, finder, coder, ready, .. } = self;
        ready.extend(finder.end_line(&mut |bits| coder.decode_bits(bits)));
        line.is_done = true;
        if line.has_text && !line.has_message && ready.is_empty() {
            return Err(Error::Message { cause: self.likely_causes.into() });
        }
        Ok(())
    }
}

impl<R: Read> TextInput<R> {
    fn new(reader: R) -> Self {
        Self {
            reader,
            buffer: vec![0; READ_BYTES],
            decoder: LossyDecoder::default(),
            text: String::new(),
            taken: 0,
            ending: '\r',
            is_more_waiting: false,
            has_ended: false,
        }
    }

    fn is_used_up(&self) -> bool {
        self.has_ended && self.taken == self.text.len()
    }

    /// The next piece of a line, and whether the line ends with it. It reads once at most.
    fn next_piece(&mut self) -> Result<(&str, bool)> {
        if self.taken == self.text.len() && !self.has_ended {
            let count = match self.reader.read(&mut self.buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(("", false)),
                count => count?,
            };
            (self.text, self.taken) = (self.decoder.decode(&self.buffer[..count]), 0);
            (self.has_ended, self.is_more_waiting) = (count == 0, count == self.buffer.len());
            if self.text.contains('\n') {
                self.ending = '\n';
            }
        }
        let rest = &self.text[self.taken..];
        let line_end = rest.find(self.ending);
        self.taken += line_end.map_or(rest.len(), |at| at + 1);
        Ok(match line_end {
            Some(at) => (rest[..at].trim_end_matches('\r'), true),
            None => (rest, self.has_ended),
        })
    }
}
