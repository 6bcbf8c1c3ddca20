//! A sequencer's output: FASTA, FASTQ or a read a line, plain or in gzip.

use std::{
    collections::VecDeque,
    io::{self, BufRead, BufReader, ErrorKind, Read},
};

use flate2::read::MultiGzDecoder;
use seq_io::{
    fasta,
    fastq::{self, Record},
    policy::DoubleUntilLimited,
};

use crate::{Error, Result, encoding::Utf8Reader, error::one_line, lookahead::Lookahead};

const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];
const MAX_RECORD_BYTES: usize = 16 << 20;
/// More than the FASTQ reader takes ahead of a record of any usual size.
const RECALLED_BYTES: usize = 1 << 18;

/// Gives `take` each read's bases as they are written, and its qualities, which only FASTQ has.
///
/// The reads before a flaw in the file, such as its being cut short, may well be enough. So a flaw
/// is no error: it ends the reading, and is returned in words.
pub(crate) fn for_each_read(
    source: impl Read,
    take: impl FnMut(&[u8], &[u8]) -> Result<()>,
) -> Result<Option<String>> {
    let mut source = Lookahead::new(source);
    let is_gzip = source.peek(GZIP_MAGIC.len())? == GZIP_MAGIC;
    let mut flaw = None;
    let outcome = if is_gzip {
        parse(UntilFlaw { source: MultiGzDecoder::new(source), flaw: &mut flaw }, take)
    } else {
        parse(source, take)
    };
    match outcome {
        Err(Error::Io(error)) if is_flaw(&error) => Ok(Some(one_line(error))),
        other => other.map(|()| flaw.map(one_line)),
    }
}

fn is_flaw(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::InvalidData | ErrorKind::InvalidInput | ErrorKind::UnexpectedEof
    )
}

/// Ends at a flaw instead of failing, so that the parsers do not drop what they have buffered.
struct UntilFlaw<'a, R> {
    source: R,
    flaw: &'a mut Option<io::Error>,
}

impl<R: Read> Read for UntilFlaw<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.flaw.is_none() {
            match self.source.read(buffer) {
                Err(error) if is_flaw(&error) => *self.flaw = Some(error),
                other => return other,
            }
        }
        Ok(0)
    }
}

fn parse(source: impl Read, take: impl FnMut(&[u8], &[u8]) -> Result<()>) -> Result<()> {
    let mut text = BufReader::new(Utf8Reader::new(Lookahead::new(source))?);
    match first_mark(&mut text)? {
        Some(b'>') => parse_fasta(text, take),
        Some(b'@') => parse_fastq(text, take),
        _ => parse_lines(text, take),
    }
}

fn policy() -> DoubleUntilLimited {
    DoubleUntilLimited::new(MAX_RECORD_BYTES, MAX_RECORD_BYTES)
}

fn parse_fasta(text: impl Read, mut take: impl FnMut(&[u8], &[u8]) -> Result<()>) -> Result<()> {
    let mut records = fasta::Reader::new(text).set_policy(policy());
    while let Some(record) = records.next() {
        let record = record.map_err(|error| match error {
            fasta::Error::Io(error) => error,
            flaw => io::Error::new(ErrorKind::InvalidData, flaw),
        })?;
        take(&record.full_seq(), &[])?;
    }
    Ok(())
}

/// From a malformed record on, as where a file that was cut short is joined to another, it takes
/// any line of bases.
fn parse_fastq(text: impl Read, mut take: impl FnMut(&[u8], &[u8]) -> Result<()>) -> Result<()> {
    let mut text = Recalling { source: text, recent: VecDeque::new(), forgotten: 0 };
    let mut records = fastq::Reader::new(&mut text).set_policy(policy());
    loop {
        match records.next() {
            None => return Ok(()),
            Some(Ok(record)) => take(record.seq(), record.qual())?,
            Some(Err(fastq::Error::Io(error))) => return Err(error.into()),
            Some(Err(_)) => break,
        }
    }
    let malformed = records.position().byte();
    drop(records);
    parse_lines(BufReader::new(text.again_from(malformed)), take)
}

fn parse_lines(
    mut text: impl BufRead,
    mut take: impl FnMut(&[u8], &[u8]) -> Result<()>,
) -> Result<()> {
    let is_read = |field: &&[u8]| {
        let is_base = |byte: &&u8| b"ACGTUN".contains(&byte.to_ascii_uppercase());
        4 * field.iter().filter(is_base).count() > 3 * field.len()
    };
    let mut line = vec![];
    while text.by_ref().take(MAX_RECORD_BYTES as u64).read_until(b'\n', &mut line)? > 0 {
        // An order form has a name beside each strand.
        let fields = line.trim_ascii().split(|byte| b",;\t\"".contains(byte));
        if let Some(bases) = fields.max_by_key(|field| field.len()).filter(is_read) {
            take(bases, &[])?;
        }
        line.clear();
    }
    Ok(())
}

/// A reader that can go back a little.
struct Recalling<R> {
    source: R,
    recent: VecDeque<u8>,
    /// How many bytes came before those.
    forgotten: u64,
}

impl<R: Read> Recalling<R> {
    /// All from an offset on, or from as near to it as is recalled.
    fn again_from(mut self, offset: u64) -> impl Read {
        let passed = offset.saturating_sub(self.forgotten) as usize;
        self.recent.drain(..passed.min(self.recent.len()));
        self.recent.chain(self.source)
    }
}

impl<R: Read> Read for Recalling<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, old) = (self.source.read(buffer)?, self.recent.len());
        self.forgotten += self.recent.drain(..old.saturating_sub(RECALLED_BYTES)).len() as u64;
        self.recent.extend(&buffer[..count]);
        Ok(count)
    }
}

/// Passes over blank lines, and looks at what follows.
fn first_mark(text: &mut impl BufRead) -> io::Result<Option<u8>> {
    loop {
        match text.fill_buf()?.first() {
            Some(byte) if byte.is_ascii_whitespace() => text.consume(1),
            other => return Ok(other.copied()),
        }
    }
}
