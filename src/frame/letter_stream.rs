//! The letter stream: blocks as text in the channel's own letters.

use std::{
    io::{Read, Write},
    sync::Arc,
};

use super::{
    block::{Block, ReceivedBlock, SealedBlock},
    channel::{Aid, Channel, Shared},
    header::{Coding, Header, HeaderReader, VERSION},
};
use crate::{
    Alphabet, Damage, Error, Location, Result,
    encoding::Utf8Reader,
    error::{at_most, invalid},
    fields::{BitSource, FieldReader},
    kernel::{BitBuf, BitView, Runs},
    lookahead::reader_accessors,
    shaper::{SignSource, Unshaper},
    table::{MAX_PAYLOAD_BITS, Table},
    text::{Scanner, Speller},
};

/// Letters that are shaped as they are written go to the speller in pieces of this size.
const SPELLING_BITS: usize = 1 << 19;

pub(crate) fn write_block(
    out: &mut impl Write,
    speller: &mut Speller,
    channel: &Channel,
    sealed: &SealedBlock,
) -> Result<()> {
    if let Some(letters) = &sealed.letters {
        speller.spell(out, letters.view())?;
    } else {
        let (mut labels, mut outcome) = (BitBuf::default(), Ok(()));
        sealed.block.shape(channel, sealed.checksum, |label| {
            labels.push(label.bits, label.len);
            if labels.len() >= SPELLING_BITS {
                if outcome.is_ok() {
                    outcome = speller.spell(out, labels.view());
                }
                labels.clear();
            }
        });
        outcome.and_then(|()| speller.spell(out, labels.view()))?;
    }
    if sealed.block.header.shaped_bytes == 0 {
        speller.spell(out, sealed.block.body.bits.view())?;
    }
    Ok(())
}

/// Reads the blocks of one letter stream.
pub(crate) struct LetterReader<R> {
    scanner: Scanner<R>,
    headers: HeaderReader,
    has_ended: bool,
}

impl<R> LetterReader<R> {
    reader_accessors!(scanner);
}

impl<R: Read> LetterReader<R> {
    pub fn new(text: Utf8Reader<R>, alphabet: Alphabet, shared: Shared) -> Self {
        Self {
            scanner: Scanner::new(text, &alphabet),
            headers: HeaderReader::new(Arc::new(Channel::new(alphabet, shared))),
            has_ended: false,
        }
    }

    pub fn next_block(&mut self) -> Result<Option<ReceivedBlock>> {
        if self.has_ended {
            return Ok(None);
        }
        let is_in_doubt = self.scanner.text.has_other_readings();
        let received = if is_in_doubt { self.receive_any_reading() } else { self.receive() }?;
        self.has_ended = received.block.header.place.is_last;
        if self.has_ended && self.scanner.has_unread_text()? {
            // Damage makes a block end in the wrong place, and is then the better diagnosis.
            received.verify()?;
            let has_space = self.headers.channel.alphabet.most_trimmed_spaces() > 0;
            let hint = has_space.then_some("in this alphabet a space is a letter too");
            return Err(Error::from(Damage::Trailing).located(received.location, hint));
        }
        Ok(Some(received))
    }

    /// The first block, whose checksum says which reading of the text is right. If none is, the
    /// error is that of the text as it came.
    fn receive_any_reading(&mut self) -> Result<ReceivedBlock> {
        let mut first_error = None;
        loop {
            match self.receive().and_then(ReceivedBlock::verified) {
                Ok(received) => {
                    self.scanner.text.settle();
                    return Ok(received);
                }
                Err(error @ Error::Io(_)) => return Err(error),
                Err(error) if !self.scanner.start_again()? => {
                    return Err(first_error.unwrap_or(error));
                }
                Err(error) => first_error = first_error.or(Some(error)),
            }
            self.headers.restart(self.headers.channel.clone());
        }
    }

    /// A block that needed added spaces and is still not right was cut short.
    fn receive(&mut self) -> Result<ReceivedBlock> {
        let location = Location { block: Some(self.headers.index + 1), byte: None };
        let received = self.receive_at(location);
        if !self.scanner.has_read_added_spaces() {
            return received;
        }
        let verified = received.and_then(ReceivedBlock::verified);
        verified.map_err(|_| Error::from(Damage::Truncated).located(location, self.hint(location)))
    }

    fn receive_at(&mut self, location: Location) -> Result<ReceivedBlock> {
        let read = self.read_block();
        let hint = self.hint(location);
        // Damaged text can ask for a codebook or sample too, and nothing tells the two apart.
        let lacking = |rule| {
            let hint = "if none was used, a letter or the alphabet is wrong";
            invalid(rule).located(location, Some(hint))
        };
        let (block, checksum, contents) = read.map_err(|error| match error {
            Error::CodebookNeeded => lacking("the text asks for a codebook, and none was given"),
            Error::SampleNeeded => lacking("the text asks for a sample, and none was given"),
            Error::Damaged { .. } if !self.scanner.parser.saw_letter() => {
                error.located(Location::default(), Some("it is empty: there is no letter in it"))
            }
            other => other.located(location, hint),
        })?;
        let channel = self.headers.channel.clone();
        Ok(ReceivedBlock { block, channel, checksum, extras: vec![], contents, location, hint })
    }

    fn hint(&self, location: Location) -> Option<&'static str> {
        Some(if self.scanner.parser.saw_en_dash() {
            "each en dash was read as one dash, but an editor may have put it for two"
        } else if self.scanner.parser.has_broken_spaced_text() {
            "a letter was substituted, inserted or deleted, or a line break fell inside one; try joining the lines"
        } else if self.headers.aid == Some(Aid::Sample) {
            "a letter was substituted, inserted or deleted, or this is the wrong sample"
        } else if self.headers.aid == Some(Aid::Codebook) {
            "a letter was substituted, inserted or deleted, or this is the wrong codebook"
        } else if location.block == Some(1) {
            "a letter was substituted, inserted or deleted, or this is the wrong alphabet, or it was written with --repair, --strand or send"
        } else {
            "a letter was substituted, inserted or deleted"
        })
    }

    /// The block, its stored checksum, and its contents if they had to be decoded.
    fn read_block(&mut self) -> Result<(Block, u32, Option<Vec<u8>>)> {
        let channel = self.headers.channel.clone();
        let mut unshaper = Unshaper::new(&channel.shaper, &mut self.scanner);
        if self.headers.index == 0 {
            let version = FieldReader::new(&mut unshaper).number(0)? + 1;
            if version != VERSION {
                return Err(Damage::UnknownVersion(version).into());
            }
        }
        let header = self.headers.read(FieldReader::new(&mut unshaper), |_| Ok(()))?;
        let checksum = unshaper.take(32)? as u32;
        let shaped = unshaper.finish(header.shaped_bytes)?;
        let Header { coding: Coding::Prefix(table, _), symbols, .. } = &header else {
            return Ok((Block::of_bytes(header, shaped), checksum, None));
        };
        if header.shaped_bytes > 0 {
            let contents = decode_padded(table, &shaped, *symbols)?;
            return Ok((Block::of_bytes(header, shaped), checksum, Some(contents)));
        }
        let (bits, contents) = match self.read_words(table, *symbols) {
            // Data can end with any number of the symbol whose word is a space.
            Err(Error::Damaged { .. }) if self.scanner.add_spaces(*symbols) => {
                self.read_words(table, *symbols)
            }
            words => words,
        }?;
        Ok((Block { header, body: Runs { bits, ends: Vec::new() } }, checksum, Some(contents)))
    }

    fn read_words(&mut self, table: &Table, count: usize) -> Result<(BitBuf, Vec<u8>)> {
        let most = count.saturating_mul(table.longest_word()).min(MAX_PAYLOAD_BITS);
        let (labels, start) = self.scanner.ahead(most)?;
        let mut contents = Vec::new();
        let end = table.decode_from(labels, start, count, &mut contents)?;
        at_most("bits in a block's words", (end - start) as u64, MAX_PAYLOAD_BITS)?;
        if end > labels.len {
            return Err(Damage::Truncated.into());
        }
        let mut bits = BitBuf::default();
        bits.extend(labels, start..end);
        self.scanner.move_to(end);
        Ok((bits, contents))
    }
}

/// Decodes words that fill some bytes but for a padding of zeros.
fn decode_padded(table: &Table, bytes: &[u8], count: usize) -> Result<Vec<u8>> {
    let (bits, mut contents) = (BitView::of_bytes(bytes), Vec::new());
    let end = table.decode_from(bits, 0, count, &mut contents)?;
    if end.div_ceil(8) != bytes.len() || bits.peek(end) != 0 {
        return Err(invalid("the words do not fill the body"));
    }
    Ok(contents)
}
