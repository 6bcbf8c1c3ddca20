//! Labels into text.

use std::io::{self, Write};

use super::dialects::fasta_title;
use crate::{
    Alphabet, Result,
    alphabet::{FIRST_BASE, Notation},
    kernel::{BitView, CHUNK_BITS, Lookup},
};

const INDEX_BITS: usize = 10;
const ENTRY_BYTES: usize = 30;
/// Fewer bits than this are spelled sooner than the table is built.
const TABLE_WORTHY_BITS: usize = 1 << 14;
const BUFFER_BYTES: usize = 1 << 16;
const FASTA_WIDTH: usize = 70;

/// The text of the whole labels in some bits. There are none if the first is long.
#[derive(Clone, Copy)]
struct SpelledBits {
    text: [u8; ENTRY_BYTES],
    text_len: u8,
    bits_used: u8,
}

pub(crate) struct Speller {
    signs: Lookup,
    /// By rank, each with the space before it if there is one.
    spellings: Vec<Vec<u8>>,
    table: Vec<SpelledBits>,
    /// Text not yet written is `buffer[..filled]`; the rest is room for one more entry or sign.
    buffer: Vec<u8>,
    filled: usize,
    layout: Typesetter,
}

/// What depends on the text so far.
struct Typesetter {
    notation: Notation,
    has_started: bool,
    base: u8,
    fasta_title: Option<String>,
    column: usize,
}

impl Speller {
    pub fn new(alphabet: &Alphabet, is_fasta: bool) -> Self {
        let notation = alphabet.notation();
        let space = if notation == Notation::Spaced { " " } else { "" };
        let spellings =
            alphabet.signs().iter().map(|sign| [space, &sign.given.spelling].concat().into_bytes());
        let spellings: Vec<_> = spellings.collect();
        let room = spellings.iter().map(Vec::len).fold(ENTRY_BYTES, usize::max);
        let fasta_title = is_fasta.then(|| fasta_title(alphabet));
        let labels = alphabet.labels().labels.iter().map(|label| (label.bits, label.len));
        let layout =
            Typesetter { notation, has_started: false, base: FIRST_BASE, fasta_title, column: 0 };
        Self {
            signs: Lookup::of_short_words(labels),
            spellings,
            table: vec![],
            buffer: vec![0; BUFFER_BYTES + room],
            filled: 0,
            layout,
        }
    }

    pub fn finish(&mut self, out: &mut impl Write) -> Result<()> {
        self.drain(out)?;
        Ok(out.write_all(b"\n")?)
    }

    /// The rank and label length of the sign at a position.
    fn sign_at(&self, labels: BitView<'_>, at: usize) -> (usize, usize) {
        self.signs.find(labels, at).expect("any bits begin with a label")
    }

    fn entry(&self, index: u16) -> SpelledBits {
        let mut entry = SpelledBits { text: [0; ENTRY_BYTES], text_len: 0, bits_used: 0 };
        loop {
            let (start, at) = (usize::from(entry.text_len), usize::from(entry.bits_used));
            let (sign, len) = self.sign_at(BitView::of_bytes(&index.to_le_bytes()), at);
            let end = start + self.spellings[sign].len();
            if at + len > INDEX_BITS || end > ENTRY_BYTES {
                return entry;
            }
            entry.text[start..end].copy_from_slice(&self.spellings[sign]);
            (entry.text_len, entry.bits_used) = (end as u8, (at + len) as u8);
        }
    }

    pub fn spell(&mut self, out: &mut impl Write, labels: BitView<'_>) -> io::Result<()> {
        if self.table.is_empty() && labels.len >= TABLE_WORTHY_BITS {
            self.table = (0..1 << INDEX_BITS).map(|index| self.entry(index)).collect();
        }
        let mut at = 0;
        while at < labels.len {
            at = self.spell_by_table(labels, at);
            if self.filled >= BUFFER_BYTES {
                self.drain(out)?;
            } else if at < labels.len {
                let (sign, len) = self.sign_at(labels, at);
                let spelling = &self.spellings[sign];
                self.buffer[self.filled..][..spelling.len()].copy_from_slice(spelling);
                self.filled += spelling.len();
                at += len;
            }
        }
        Ok(())
    }

    /// Goes on until the buffer is full, a sign is too long, or the labels nearly end.
    fn spell_by_table(&mut self, labels: BitView<'_>, mut at: usize) -> usize {
        let Some(table) = self.table.first_chunk::<{ 1 << INDEX_BITS }>() else { return at };
        let (buffer, mut filled) = (&mut self.buffer[..], self.filled);
        'input: while at + 64 <= labels.len {
            let mut window = labels.peek(at);
            for _ in 0..CHUNK_BITS as usize / INDEX_BITS {
                let entry = &table[window as usize % table.len()];
                if entry.bits_used == 0 || filled >= BUFFER_BYTES {
                    break 'input;
                }
                buffer[filled..filled + ENTRY_BYTES].copy_from_slice(&entry.text);
                filled += usize::from(entry.text_len);
                at += usize::from(entry.bits_used);
                window >>= entry.bits_used;
            }
        }
        self.filled = filled;
        at
    }

    fn drain(&mut self, out: &mut impl Write) -> io::Result<()> {
        let filled = std::mem::take(&mut self.filled);
        self.layout.write(out, &mut self.buffer[..filled])
    }
}

impl Typesetter {
    fn write(&mut self, out: &mut impl Write, mut text: &mut [u8]) -> io::Result<()> {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        match self.notation {
            Notation::Spaced if is_first => text = &mut text[1..],
            Notation::Dna => Alphabet::steps_to_bases(text, &mut self.base),
            _ => {}
        }
        let Some(title) = &self.fasta_title else { return out.write_all(text) };

        let mut lines = if is_first { format!("{title}\n").into_bytes() } else { Vec::new() };
        let mut bases = &*text;
        while !bases.is_empty() {
            if self.column == FASTA_WIDTH {
                lines.push(b'\n');
                self.column = 0;
            }
            let line;
            (line, bases) = bases.split_at(bases.len().min(FASTA_WIDTH - self.column));
            lines.extend(line);
            self.column += line.len();
        }
        out.write_all(&lines)
    }
}
