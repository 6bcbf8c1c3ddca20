//! Lines of FASTQ, FASTA, SAM or bare reads, put together into records.

use std::borrow::Cow;

use super::{MAX_PART_BYTES, OVERLAP_BYTES, RawRead, TakeRead, take_aligned};
use crate::Result;

/// A FASTA record has no mark at its end. Past this many bases, it is taken to end at a line that
/// breaks its wrapping, since a file of bare reads has then been joined to it.
const REGULAR_AFTER_BASES: usize = 1024;
const SAM_FIELDS: usize = 11;

#[derive(Default)]
pub(super) struct RecordBuilder {
    state: NextLine,
    bases: Vec<u8>,
    qualities: Vec<u8>,
    /// The record's lines of bases, less its lines of qualities so far.
    lines: usize,
    /// Of the record's first line of bases, and of its latest.
    widths: [usize; 2],
    /// Whether the record is so long that its start has been given out.
    is_in_parts: bool,
}

/// What the next line is expected to be.
#[derive(Default, Clone, Copy, PartialEq)]
enum NextLine {
    #[default]
    Anything,
    FastaBases,
    FastqBases,
    Qualities,
}

impl RecordBuilder {
    /// Takes a line without its ending. Returns false if it is not understood.
    pub fn add(&mut self, line: &[u8], take: &mut TakeRead<'_>) -> Result<bool> {
        let line = ascii_only(line);
        let line = line.trim_ascii();
        match (self.state, line) {
            (_, []) => {}
            (NextLine::Qualities, _) => return self.add_qualities(line, take),
            (NextLine::FastqBases, [b'+', ..]) if self.lines == 0 => self.give(take)?,
            (NextLine::FastqBases, [b'+', ..]) => self.state = NextLine::Qualities,
            (_, [b';' | b'#', ..]) => {}
            (_, [mark @ (b'>' | b'@'), ..]) => {
                self.end(take)?;
                self.state =
                    if *mark == b'>' { NextLine::FastaBases } else { NextLine::FastqBases };
            }
            (NextLine::FastaBases | NextLine::FastqBases, _) if self.goes_on_with(line) => {
                self.add_bases(line, take)?;
            }
            _ => {
                self.end(take)?;
                return take_whole_line(line, take);
            }
        }
        Ok(true)
    }

    /// Ends the open record. A title alone, such as a line of a SAM header, is no read.
    pub fn end(&mut self, take: &mut TakeRead<'_>) -> Result<()> {
        self.state = NextLine::Anything;
        if self.bases.is_empty() { Ok(()) } else { self.give(take) }
    }

    fn give(&mut self, take: &mut TakeRead<'_>) -> Result<()> {
        let qualities = Some(&self.qualities[..]).filter(|all| all.len() == self.bases.len());
        take(RawRead { bases: &self.bases, qualities: qualities.unwrap_or_default() })?;
        self.bases.clear();
        self.qualities.clear();
        (self.state, self.lines, self.is_in_parts) = (NextLine::Anything, 0, false);
        Ok(())
    }

    fn goes_on_with(&self, line: &[u8]) -> bool {
        let [first, latest] = self.widths;
        let is_regular = latest == first && line.len() <= first;
        let is_free = self.bases.len() < REGULAR_AFTER_BASES || self.lines == 1;
        // A sequence has no separator of fields, as SAM and CSV have.
        let is_one_field = !line.iter().fold(false, |any, byte| any | matches!(byte, b'\t' | b','));
        is_one_field
            && is_bases(line)
            && (is_regular || is_free || self.state == NextLine::FastqBases)
    }

    fn add_bases(&mut self, line: &[u8], take: &mut TakeRead<'_>) -> Result<()> {
        if self.bases.len() > MAX_PART_BYTES / 2 {
            take(RawRead { bases: &self.bases, qualities: &[] })?;
            self.bases.drain(..self.bases.len() - OVERLAP_BYTES);
            self.is_in_parts = true;
        }
        self.widths = [if self.lines == 0 { line.len() } else { self.widths[0] }, line.len()];
        self.lines += 1;
        self.bases.extend_from_slice(&without_spaces(line));
        Ok(())
    }

    /// A line of qualities may start with `@`, so only their number tells where they end.
    fn add_qualities(&mut self, line: &[u8], take: &mut TakeRead<'_>) -> Result<bool> {
        let missing = self.bases.len().saturating_sub(self.qualities.len());
        let (own, beyond) = line.split_at(missing.min(line.len()));
        self.lines -= 1;
        if !self.is_in_parts {
            self.qualities.extend(own);
        }
        if self.lines > 0 {
            return Ok(true);
        }
        if self.is_in_parts {
            return self.give(take).map(|()| true);
        }
        let is_whole = self.qualities.len() == self.bases.len();
        self.give(take)?;
        match (line, beyond) {
            // A file with no line break at its end was joined to another.
            (_, [b'@' | b'>', ..]) => self.add(beyond, take),
            // A file that was cut short was.
            ([b'@' | b'>', ..], _) if !is_whole || !beyond.is_empty() => self.add(line, take),
            _ => Ok(true),
        }
    }
}

/// A line of SAM, a bare read, or a row of an order form, which has a name beside each strand.
fn take_whole_line(line: &[u8], take: &mut TakeRead<'_>) -> Result<bool> {
    let is_separator = |byte: &u8| matches!(byte, b'\t' | b',' | b';' | b'"');
    let mut bases = line;
    if line.iter().fold(false, |any, byte| any | is_separator(byte)) {
        if let Some((flags, record)) = sam_record(line) {
            return take_aligned(flags, record, take).map(|()| true);
        }
        let fields = line.split(is_separator).filter(|field| is_bases(field));
        bases = fields.max_by_key(|field| field.len()).unwrap_or_default();
    }
    if !is_bases(bases) {
        return Ok(false);
    }
    take(RawRead { bases: &without_spaces(bases), qualities: &[] }).map(|()| true)
}

fn sam_record(line: &[u8]) -> Option<(u16, RawRead<'_>)> {
    let fields: Vec<_> = line.split(|&byte| byte == b'\t').take(SAM_FIELDS).collect();
    let [_name, flags, _, _, _, _, _, _, _, bases, qualities] = fields[..] else { return None };
    let flags = std::str::from_utf8(flags).ok()?.parse().ok()?;
    let qualities = if qualities.len() == bases.len() { qualities } else { &[] };
    (bases == b"*" || is_bases(bases)).then_some((flags, RawRead { bases, qualities }))
}

/// Whether most of a text is bases. The rest, such as IUPAC codes, will be read as `N`.
fn is_bases(text: &[u8]) -> bool {
    let is_base = |byte: &&u8| matches!(*byte | 0x20, b'a' | b'c' | b'g' | b't' | b'u' | b'n');
    4 * text.iter().filter(is_base).count() > 3 * text.len()
}

fn without_spaces(line: &[u8]) -> Cow<'_, [u8]> {
    keeping(line, |byte| byte != b' ')
}

/// Reads are ASCII. So dropping all else undoes UTF-16 and byte-order marks, in any joined file.
fn ascii_only(line: &[u8]) -> Cow<'_, [u8]> {
    keeping(line, |byte| matches!(byte, 1..0x80))
}

fn keeping(line: &[u8], is_kept: impl Fn(u8) -> bool) -> Cow<'_, [u8]> {
    // Unlike `all`, a fold becomes vector instructions.
    if line.iter().fold(true, |all, &byte| all & is_kept(byte)) {
        return line.into();
    }
    line.iter().copied().filter(|&byte| is_kept(byte)).collect()
}
