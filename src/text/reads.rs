//! A sequencer's output: FASTA, FASTQ or a read a line, plain or in gzip.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::read::MultiGzDecoder;
use seq_io::{
    fasta,
    fastq::{self, Record},
    policy::DoubleUntilLimited,
};

use crate::{Error, Result, encoding::Utf8Reader, error::one_line, lookahead::Lookahead};

const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];
const MAX_RECORD_BYTES: usize = 16 << 20;

/// Gives `take` each read's bases as they are written, and its qualities, which only FASTQ has.
///
/// The reads before a flaw in the file may well be enough. So a flaw is no error: it ends the
/// reading, and is returned in words.
pub(crate) fn for_each_read(
    source: impl Read,
    take: impl FnMut(&[u8], &[u8]) -> Result<()>,
) -> Result<Option<String>> {
    let mut source = Lookahead::new(source);
    let is_gzip = source.peek(GZIP_MAGIC.len())? == GZIP_MAGIC;
    let outcome =
        if is_gzip { parse(MultiGzDecoder::new(source), take) } else { parse(source, take) };
    match outcome {
        Err(Error::Io(error)) if is_flaw(&error) => Ok(Some(one_line(error))),
        other => other.map(|()| None),
    }
}

fn is_flaw(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::InvalidData | ErrorKind::InvalidInput | ErrorKind::UnexpectedEof
    )
}

fn parse(source: impl Read, mut take: impl FnMut(&[u8], &[u8]) -> Result<()>) -> Result<()> {
    let mut text = BufReader::new(Utf8Reader::new(Lookahead::new(source))?);
    let policy = DoubleUntilLimited::new(MAX_RECORD_BYTES, MAX_RECORD_BYTES);
    match first_mark(&mut text)? {
        Some(b'>') => {
            let mut records = fasta::Reader::new(text).set_policy(policy);
            while let Some(record) = records.next() {
                let record = record.map_err(|error| match error {
                    fasta::Error::Io(error) => error,
                    flaw => io::Error::new(ErrorKind::InvalidData, flaw),
                })?;
                take(&record.full_seq(), &[])?;
            }
        }
        Some(b'@') => {
            let mut records = fastq::Reader::new(text).set_policy(policy);
            while let Some(record) = records.next() {
                let record = record.map_err(|error| match error {
                    fastq::Error::Io(error) => error,
                    flaw => io::Error::new(ErrorKind::InvalidData, flaw),
                })?;
                take(record.seq(), record.qual())?;
            }
        }
        _ => {
            let mut line = vec![];
            while text.by_ref().take(MAX_RECORD_BYTES as u64).read_until(b'\n', &mut line)? > 0 {
                // An order form has a name beside each strand.
                let fields = line.trim_ascii().split(|byte| b",;\t".contains(byte));
                match fields.max_by_key(|field| field.len()) {
                    None | Some([]) => {}
                    Some(bases) => take(bases, &[])?,
                }
                line.clear();
            }
        }
    }
    Ok(())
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
