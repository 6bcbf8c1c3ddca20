//! Takes the gzip off joined files, of which any may be plain, damaged or cut short.

use std::{
    fmt,
    io::{self, BufRead, ErrorKind, Read},
};

use flate2::bufread::GzDecoder;

use crate::lookahead::Lookahead;

const GZIP_MAGIC: [u8; 3] = [0x1F, 0x8B, 8];
const GZIP_HEADER_BYTES: usize = 10;

fn is_gzip(start: &[u8]) -> bool {
    start.starts_with(&GZIP_MAGIC)
}

/// A program whose files we do not read, and the command that unpacks them.
#[derive(Clone, Copy)]
pub(crate) struct Packer {
    name: &'static str,
    command: &'static str,
}

impl Packer {
    pub const MAGIC_BYTES: usize = 5;

    /// The one whose files start so.
    pub fn of(start: &[u8]) -> Option<Self> {
        let (name, command) = match start {
            [0x1F, 0x8B, ..] => ("gzip", "gzip -dc"),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => ("zstd", "zstd -dc"),
            [0x04, 0x22, 0x4D, 0x18, ..] => ("lz4", "lz4 -dc"),
            [0xFD, b'7', b'z', b'X', ..] => ("xz", "xz -dc"),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => ("bzip2", "bzip2 -dc"),
            [b'P', b'K', 3, 4, ..] => ("zip", "unzip -p"),
            [b'7', b'z', 0xBC, 0xAF, ..] => ("7z", "7z x -so"),
            [b'C', b'R', b'A', b'M', 1..=4, ..] => ("a CRAM tool", "samtools fastq"),
            _ => return None,
        };
        Some(Self { name, command })
    }
}

/// Says what to do, after the file as its subject.
impl fmt::Display for Packer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "was written by {}; unpack it first, with `{}`", self.name, self.command)
    }
}

/// The contents of all the files. A line break stands wherever one is known to end.
pub(super) struct Unpacked<R> {
    /// `None` once the source has ended.
    part: Option<JoinedPart<R>>,
    is_cut_short: bool,
    is_damaged: bool,
}

enum JoinedPart<R> {
    /// Before a part, and whether a gzip member has just ended well.
    Next(UntilGzip<R>, bool),
    Plain(UntilGzip<R>),
    Gzip(Box<GzDecoder<UntilGzip<R>>>),
}

impl<R: Read> Unpacked<R> {
    pub fn new(source: R) -> Self {
        let source = UntilGzip { source: Lookahead::new(source), clear: 0 };
        Self { part: Some(JoinedPart::Next(source, false)), is_cut_short: false, is_damaged: false }
    }

    /// What was wrong with the gzip so far.
    pub fn flaws(&self) -> impl Iterator<Item = &'static str> {
        let cut = self.is_cut_short.then_some("a gzip file is cut short");
        cut.into_iter().chain(self.is_damaged.then_some("a gzip file is damaged"))
    }

    /// Goes on from a part that has no more bytes. Returns whether a file may end there.
    fn advance(&mut self, has_failed: bool) -> io::Result<bool> {
        let may_end_file;
        (self.part, may_end_file) = match self.part.take() {
            None => (None, false),
            Some(JoinedPart::Plain(source)) => (Some(JoinedPart::Next(source, false)), true),
            Some(JoinedPart::Gzip(gzip)) => {
                (Some(JoinedPart::Next(gzip.into_inner(), !has_failed)), has_failed)
            }
            Some(JoinedPart::Next(mut source, follows_member)) => {
                let start = source.source.ahead(GZIP_MAGIC.len())?;
                if start.is_empty() {
                    (None, false)
                } else if is_gzip(start) {
                    source.clear = source.clear.max(1);
                    // The members of one file are cut anywhere, as by bgzip, so no break goes here.
                    (Some(JoinedPart::Gzip(GzDecoder::new(source).into())), false)
                } else {
                    (Some(JoinedPart::Plain(source)), follows_member)
                }
            }
        };
        Ok(may_end_file)
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(part) = self.part.as_mut().filter(|_| !out.is_empty()) {
            let has_failed = match part {
                JoinedPart::Next(..) => false,
                JoinedPart::Plain(source) => match source.read(out)? {
                    0 => false,
                    count => return Ok(count),
                },
                JoinedPart::Gzip(gzip) => {
                    match gzip.read(out).map_err(|error| (error.kind(), error)) {
                        Ok(0) => false,
                        Ok(count) => return Ok(count),
                        Err((ErrorKind::UnexpectedEof, _)) => {
                            self.is_cut_short = true;
                            true
                        }
                        Err((ErrorKind::InvalidData | ErrorKind::InvalidInput, _)) => {
                            self.is_damaged = true;
                            true
                        }
                        Err((_, error)) => return Err(error),
                    }
                }
            };
            if self.advance(has_failed)? {
                out[0] = b'\n';
                return Ok(1);
            }
        }
        Ok(0)
    }
}

/// Ends before each gzip header, so that a file that was cut short does not swallow the next.
struct UntilGzip<R> {
    source: Lookahead<R>,
    /// At so many of the next bytes no header starts.
    clear: usize,
}

impl<R: Read> BufRead for UntilGzip<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let bytes = self.source.ahead(GZIP_HEADER_BYTES)?;
        if self.clear == 0 {
            let mut starts = bytes.windows(GZIP_HEADER_BYTES);
            let all = if starts.len() == 0 { bytes.len() } else { starts.len() };
            self.clear = starts.position(is_usual_header).unwrap_or(all);
        }
        Ok(&bytes[..self.clear])
    }

    fn consume(&mut self, amount: usize) {
        self.clear -= amount;
        self.source.consume(amount);
    }
}

impl<R: Read> Read for UntilGzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

/// Whether the flags, level and system are as the usual tools write them. Compressed data looks
/// so by chance about once in 5 TB.
fn is_usual_header(bytes: &[u8]) -> bool {
    matches!(bytes, [0x1F, 0x8B, 8, 0 | 4 | 8, _, _, _, _, 0 | 2 | 4, 0 | 3 | 10 | 11 | 19 | 255])
}
