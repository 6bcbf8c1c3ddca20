//! The letter stream: blocks as text in the channel's own letters.

use std::io::{Read, Write};

use super::{
    block::{Block, Received, Sealed},
    channel::Channel,
    header::{Coding, Header, HeaderReader, VERSION},
};
use crate::{
    Alphabet, Codebook, Damage, Error, Location, Result,
    encoding::Utf8Reader,
    error::at_most,
    fields::{BitSource, FieldReader},
    kernel::{BitBuf, Runs},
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
    sealed: &Sealed,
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
    if let Coding::Prefix(..) = sealed.block.header.coding {
        speller.spell(out, sealed.block.body.bits.view())?;
    }
    Ok(())
}

/// Reads the blocks of one letter stream.
pub(crate) struct Reader<R> {
    scanner: Scanner<Utf8Reader<R>>,
    headers: HeaderReader,
    has_ended: bool,
}

impl<R: Read> Reader<R> {
    pub fn new(text: Utf8Reader<R>, alphabet: Alphabet, codebook: Option<Codebook>) -> Self {
        let scanner = Scanner::new(text, &alphabet);
        Self {
            scanner,
            headers: HeaderReader::new(Channel::new(alphabet, codebook)),
            has_ended: false,
        }
    }

    pub fn next_block(&mut self) -> Result<Option<Received>> {
        if self.has_ended {
            return Ok(None);
        }
        let location = Location { block: Some(self.headers.index + 1), byte: None };
        let read = self.read_block();
        let hint = self.hint(location);
        let (block, checksum, contents) = read.map_err(|error| match error {
            // Damaged text can ask for a codebook too, and nothing tells the two apart.
            Error::CodebookNeeded => Error::Damaged {
                damage: Damage::Invalid("the text asks for a codebook, and none was given"),
                location,
                hint: Some("if none was used, a letter or the alphabet is wrong".into()),
            },
            other => other.located(location, hint),
        })?;
        self.has_ended = block.header.place.is_last;
        let channel = self.headers.channel.clone();
        let mut received =
            Received { block, channel, checksum, extras: vec![], contents, location, hint };
        if self.has_ended {
            let (labels, at) = self.scanner.ahead(1)?;
            if at < labels.len {
                // Damage makes a block end in the wrong place, and is then the better diagnosis.
                received.open(Vec::new())?;
                let has_space = self
                    .headers
                    .channel
                    .alphabet
                    .signs()
                    .iter()
                    .any(|sign| sign.given.spelling == " ");
                let hint = has_space.then_some("in this alphabet a space is a letter too");
                return Err(Error::from(Damage::Trailing).located(location, hint));
            }
        }
        Ok(Some(received))
    }

    fn hint(&self, location: Location) -> Option<&'static str> {
        Some(if self.scanner.saw_en_dash() {
            "each en dash was read as one dash, but an editor may have put it for two"
        } else if self.scanner.has_broken_spaced_text() {
            "a letter is wrong, lost or extra, or a line break fell inside one; try joining the lines"
        } else if self.headers.uses_codebook {
            "a letter is wrong, lost or extra, or this is the wrong codebook"
        } else if location.block == Some(1) {
            "a letter is wrong, lost or extra, or this is the wrong alphabet"
        } else {
            "a letter is wrong, lost or extra"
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
        let header = self.headers.read(FieldReader::new(&mut unshaper), || Ok(()))?;
        let checksum = unshaper.take(32)? as u32;
        let shaped = unshaper.finish(header.shaped_bytes)?;
        let Header { coding: Coding::Prefix(table, _), symbols, .. } = &header else {
            return Ok((Block::of_bytes(header, shaped), checksum, None));
        };
        let (bits, contents) = self.read_words(table, *symbols)?;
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
