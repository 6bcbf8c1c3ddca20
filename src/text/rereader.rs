//! Other readings of a text, to try if its first block makes no sense as it came.
//!
//! DNA may have been read from the other strand: backwards, and each base as its complement. Where a
//! space is a letter, a program may have trimmed some from the start.

use std::io::{self, Read};

use crate::{
    Alphabet,
    alphabet::{BASES, Notation},
    encoding::Utf8Reader,
    lookahead::reader_accessors,
};

/// The other strand ends with its first base, so all of it is held, at two bits a base.
const MAX_TURNED_BASES: usize = 1 << 27;
const BASES_PER_WORD: usize = 32;
/// The most text that is held to be read again after spaces.
const MAX_KEPT_BYTES: usize = 32 << 20;

/// Passes text through, and keeps it until it is known which reading is right.
pub(crate) struct Rereader<R> {
    text: Utf8Reader<R>,
    held: Held,
}

enum Held {
    Nothing,
    /// The bases so far.
    Bases(Bases),
    /// The bases that are still to be given, from the last.
    Turned(Bases),
    Text(KeptText),
}

struct KeptText {
    bytes: Vec<u8>,
    /// How many of them have been given in this reading.
    given: usize,
    /// How many more readings there are, each with one more space in front.
    readings_left: usize,
}

#[derive(Default)]
struct Bases {
    words: Vec<u64>,
    len: usize,
    in_title: bool,
}

impl Bases {
    /// False if the text is not DNA, or is too long.
    fn extend(&mut self, text: &[u8]) -> bool {
        for &byte in text {
            let base = match byte.to_ascii_uppercase() {
                b'\n' | b'\r' => {
                    self.in_title = false;
                    continue;
                }
                _ if self.in_title => continue,
                b'>' | b';' => {
                    self.in_title = true;
                    continue;
                }
                b' ' | b'\t' => continue,
                b'A' => 0,
                b'C' => 1,
                b'G' => 2,
                b'T' | b'U' => 3,
                _ => return false,
            };
            if self.len.is_multiple_of(BASES_PER_WORD) {
                self.words.push(0);
            }
            self.words[self.len / BASES_PER_WORD] |= base << (2 * (self.len % BASES_PER_WORD));
            self.len += 1;
        }
        self.len <= MAX_TURNED_BASES
    }

    fn pop_complement(&mut self) -> Option<u8> {
        self.len = self.len.checked_sub(1)?;
        let base = self.words[self.len / BASES_PER_WORD] >> (2 * (self.len % BASES_PER_WORD));
        Some(BASES[!base as usize % 4])
    }
}

impl<R> Rereader<R> {
    reader_accessors!(text);
}

impl<R: Read> Rereader<R> {
    pub fn new(text: Utf8Reader<R>, alphabet: &Alphabet) -> Self {
        let held = match (alphabet.notation(), alphabet.most_trimmed_spaces()) {
            (Notation::Dna, _) => Held::Bases(Bases::default()),
            (_, 0) => Held::Nothing,
            (_, readings_left) => Held::Text(KeptText { bytes: vec![], given: 0, readings_left }),
        };
        Self { text, held }
    }

    pub fn has_other_readings(&self) -> bool {
        matches!(self.held, Held::Bases(_) | Held::Text(KeptText { readings_left: 1.., .. }))
    }

    /// The present reading is the right one.
    pub fn settle(&mut self) {
        match &mut self.held {
            Held::Bases(_) => self.held = Held::Nothing,
            Held::Text(kept) => kept.readings_left = 0,
            Held::Nothing | Held::Turned(_) => {}
        }
    }

    /// Starts again with the next reading. False if there is none.
    pub fn start_again(&mut self) -> io::Result<bool> {
        let mut piece = Vec::new();
        while matches!(self.held, Held::Bases(_))
            && self.by_ref().take(1 << 16).read_to_end(&mut piece)? > 0
        {
            piece.clear();
        }
        match &mut self.held {
            Held::Bases(bases) => self.held = Held::Turned(std::mem::take(bases)),
            Held::Text(kept) if kept.readings_left > 0 => {
                kept.bytes.insert(0, b' ');
                (kept.given, kept.readings_left) = (0, kept.readings_left - 1);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

impl<R: Read> Read for Rereader<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match &mut self.held {
            Held::Turned(bases) => {
                let turned = std::iter::from_fn(|| bases.pop_complement());
                return Ok(out.iter_mut().zip(turned).map(|(slot, base)| *slot = base).count());
            }
            Held::Text(kept) if kept.given < kept.bytes.len() => {
                let count = (&kept.bytes[kept.given..]).read(out)?;
                kept.given += count;
                return Ok(count);
            }
            _ => {}
        }
        let count = self.text.read(out)?;
        let is_kept = match &mut self.held {
            Held::Bases(bases) => bases.extend(&out[..count]),
            Held::Text(kept) if kept.readings_left > 0 && kept.given < MAX_KEPT_BYTES => {
                kept.bytes.extend(&out[..count]);
                kept.given += count;
                true
            }
            _ => false,
        };
        if !is_kept {
            self.held = Held::Nothing;
        }
        Ok(count)
    }
}
