//! DNA that was read from the other strand: backwards, and each base as its complement.

use std::io::{self, Read};

use crate::{alphabet::BASES, encoding::Utf8Reader, lookahead::reader_accessors};

/// The other strand ends with its first base, so all of it is held, at two bits a base.
const MAX_TURNED_BASES: usize = 1 << 27;
const BASES_PER_WORD: usize = 32;

/// Passes text through, and keeps its bases until it is known which way round they are.
pub(crate) struct Strand<R> {
    text: Utf8Reader<R>,
    state: State,
}

enum State {
    Forward,
    Undecided(Bases),
    Turned(Bases),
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

impl<R> Strand<R> {
    reader_accessors!(text);
}

impl<R: Read> Strand<R> {
    pub fn new(text: Utf8Reader<R>, is_dna: bool) -> Self {
        Self {
            text,
            state: if is_dna { State::Undecided(Bases::default()) } else { State::Forward },
        }
    }

    pub fn is_undecided(&self) -> bool {
        matches!(self.state, State::Undecided(_))
    }

    /// The text makes sense as it comes.
    pub fn keep_direction(&mut self) {
        self.state = State::Forward;
    }

    /// Reads to the end, and starts again on the other strand. False if that cannot be done.
    pub fn turn(&mut self) -> io::Result<bool> {
        let mut piece = Vec::new();
        while self.is_undecided() && self.by_ref().take(1 << 16).read_to_end(&mut piece)? > 0 {
            piece.clear();
        }
        if let State::Undecided(bases) = std::mem::replace(&mut self.state, State::Forward) {
            self.state = State::Turned(bases);
        }
        Ok(matches!(self.state, State::Turned(_)))
    }
}

impl<R: Read> Read for Strand<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if let State::Turned(bases) = &mut self.state {
            let turned = std::iter::from_fn(|| bases.pop_complement());
            return Ok(out.iter_mut().zip(turned).map(|(slot, base)| *slot = base).count());
        }
        let count = self.text.read(out)?;
        if let State::Undecided(bases) = &mut self.state
            && !bases.extend(&out[..count])
        {
            self.keep_direction();
        }
        Ok(count)
    }
}
