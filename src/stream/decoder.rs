//! Decompression as [`Read`].

use std::{
    collections::VecDeque,
    fmt,
    io::{self, BufRead, Cursor, Read},
};

use super::{decoder_options::DecoderOptions, source::BlockSource};
use crate::{
    Error, Result,
    frame::ReceivedBlock,
    repair::Mended,
    workers::{Pending, Workers},
};

/// Blocks are read ahead until those in flight may need this much memory.
const READ_AHEAD_BYTES: usize = 48 << 20;

/// Decompresses a `.ulc` file, several joined, letter text or FASTA. It tells them apart itself.
///
/// No byte of a block is given out before the block's checksum has passed. Damage anywhere,
/// truncation and trailing junk are errors.
///
/// ```
/// use std::io::Read;
///
/// let (file, _) = ulcz::compress(b"abracadabra", &ulcz::Options::new())?;
/// let mut text = String::new();
/// ulcz::Decoder::new(&file[..], &ulcz::DecoderOptions::new())?.read_to_string(&mut text)?;
/// assert_eq!(text, "abracadabra");
/// # Ok::<(), ulcz::Error>(())
/// ```
pub struct Decoder<R> {
    source: BlockSource<R>,
    /// Whether the source has ended or failed.
    is_drained: bool,
    workers: Workers,
    /// With each one's footprint.
    in_flight: VecDeque<(Pending<OpenedBlock>, usize)>,
    spare_bodies: SpareBuffers,
    spare_contents: SpareBuffers,
    contents: Cursor<Vec<u8>>,
    decoded: u64,
    has_failed: bool,
}

/// A block's contents, and the memory that its body was in.
struct OpenedBlock {
    contents: Vec<u8>,
    body: Vec<u8>,
}

/// Buffers to use again. Fresh ones have to be mapped and zeroed, which takes a quarter of the time.
#[derive(Default)]
struct SpareBuffers(Vec<Vec<u8>>);

impl SpareBuffers {
    const MAX_COUNT: usize = 8;
    const MAX_BYTES: usize = 1 << 20;

    fn take(&mut self) -> Vec<u8> {
        self.0.pop().unwrap_or_default()
    }

    fn give(&mut self, buffer: Vec<u8>) {
        if self.0.len() < Self::MAX_COUNT && buffer.capacity() <= Self::MAX_BYTES {
            self.0.push(buffer);
        }
    }
}

impl<R> Decoder<R> {
    /// The reader that input comes from.
    pub fn get_ref(&self) -> &R {
        self.source.get_ref()
    }

    /// The same, to change. Reading from it damages the input.
    pub fn get_mut(&mut self) -> &mut R {
        self.source.get_mut()
    }

    /// Gives the reader back. What was read ahead of the output is lost.
    pub fn into_inner(self) -> R {
        self.source.into_inner()
    }
}

impl<R: Read> Decoder<R> {
    /// Reads the first few bytes, to see which format they are. With repair, it reads and corrects as
    /// much as the first byte takes: up to a few megabytes of data, or a whole pool. To
    /// [detect repair](DecoderOptions::detect_repair), it reads the first block of letter text.
    pub fn new(reader: R, options: &DecoderOptions) -> Result<Self> {
        Ok(Self {
            source: BlockSource::open(reader, options)?,
            is_drained: false,
            workers: Workers::new(options.threads),
            in_flight: VecDeque::new(),
            spare_bodies: SpareBuffers::default(),
            spare_contents: SpareBuffers::default(),
            contents: Cursor::default(),
            decoded: 0,
            has_failed: false,
        })
    }

    /// What repair has corrected so far, if the input is read with repair.
    pub fn mended(&self) -> Option<Mended> {
        self.source.mended()
    }

    fn next_received(&mut self) -> Option<Result<ReceivedBlock>> {
        if self.is_drained {
            return None;
        }
        let next = self.source.next_block(self.spare_bodies.take());
        self.is_drained = !matches!(next, Ok(Some(_)));
        next.transpose()
    }

    fn has_room(&self) -> bool {
        let footprint: usize = self.in_flight.iter().map(|job| job.1).sum();
        footprint < READ_AHEAD_BYTES && self.in_flight.len() < self.workers.appetite()
    }

    /// The next block. An error waits its turn behind the good blocks before it.
    fn next_opened(&mut self) -> Option<Result<OpenedBlock>> {
        while self.in_flight.is_empty() || self.has_room() {
            match self.next_received() {
                None => break,
                Some(Err(error)) => self.in_flight.push_back((Pending::Done(Err(error)), 0)),
                Some(Ok(mut received)) => {
                    let footprint = received.footprint();
                    let leaves_no_room =
                        footprint >= READ_AHEAD_BYTES || received.block.header.place.is_last;
                    let spare = self.spare_contents.take();
                    let open = move || {
                        let contents = received.open(spare)?;
                        Ok(OpenedBlock { contents, body: received.block.body.bits.into_spare() })
                    };
                    if self.in_flight.is_empty() && leaves_no_room {
                        // Nothing would run beside it, so it needs no thread.
                        return Some(open());
                    }
                    self.in_flight.push_back((self.workers.spawn(open), footprint));
                }
            }
        }
        self.in_flight.pop_front().map(|job| job.0.wait())
    }
}

impl<R: Read> BufRead for Decoder<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.has_failed {
            return Err(Error::AlreadyFailed.into());
        }
        while self.contents.fill_buf()?.is_empty() {
            self.spare_contents.give(std::mem::take(&mut self.contents).into_inner());
            let Some(opened) = self.next_opened() else { break };
            let contents = opened.and_then(|OpenedBlock { contents, body }| {
                self.spare_bodies.give(body);
                self.decoded += contents.len() as u64;
                self.source.admit(self.decoded).map(|()| contents)
            });
            self.has_failed = contents.is_err();
            self.contents = Cursor::new(contents?);
        }
        self.contents.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.contents.consume(amount);
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R> fmt::Debug for Decoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("decoded", &self.decoded).finish_non_exhaustive()
    }
}

/// Decompresses bytes in memory. Set [`DecoderOptions::max_output`] for data that is not trusted.
pub fn decompress(input: &[u8], options: &DecoderOptions) -> Result<Vec<u8>> {
    let mut output = Vec::new();
    Decoder::new(input, options)?.read_to_end(&mut output)?;
    Ok(output)
}
