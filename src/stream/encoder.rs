//! Compression as [`Write`].

use std::{
    fmt,
    io::{self, Write},
};

use super::{options::Options, planner::Planner, sink::Sink};
use crate::{Error, Report, Result, frame::Carrier, report::Tally, table::SECTION_BYTES};

/// Compresses what is written to it.
///
/// It holds up to 16 MiB of input at a time. The output depends only on the bytes and the
/// [`Options`], not on how they were handed over; so [`flush`](Write::flush) does not force out
/// what is held. Nothing is done on drop: call [`finish`](Encoder::finish).
///
/// ```
/// use std::io::Write;
///
/// let options = ulcz::Options::new().alphabet("rll:2,7".parse()?);
/// let mut encoder = ulcz::Encoder::new(Vec::new(), &options)?;
/// encoder.write_all(b"abracadabra")?;
/// let (file, report) = encoder.finish()?;
/// assert!(ulcz::is_ulc(&file));
/// assert!(report.optimal && report.cost.to_f64() >= report.entropy_bound);
/// # Ok::<(), ulcz::Error>(())
/// ```
#[must_use = "output is incomplete until `finish` is called"]
pub struct Encoder<W> {
    writer: W,
    planner: Planner,
    sink: Sink,
    tally: Tally,
    /// A section is held until a byte after it arrives, since the last block is marked.
    held: Vec<u8>,
    has_failed: bool,
}

impl<W: Write> Encoder<W> {
    /// Checks the options. Nothing is written yet.
    pub fn new(writer: W, options: &Options) -> Result<Self> {
        let (alphabet, symbols) = options.resolve()?;
        let sink = Sink::new(&alphabet, symbols, options)?;
        let carrier = options.repair.as_ref().map(|_| Carrier::for_writing(&options.shared));
        let carried = carrier.map(|carrier| carrier.alphabet(&alphabet));
        let of_blocks = carried.clone().unwrap_or(alphabet.clone());
        Ok(Self {
            writer,
            tally: Tally::new(alphabet, carried, symbols, options.extras, options.effort),
            planner: Planner::new(of_blocks, symbols, matches!(sink, Sink::Letters(_)), options),
            sink,
            held: Vec::new(),
            has_failed: false,
        })
    }

    /// The writer that output goes to.
    pub fn get_ref(&self) -> &W {
        &self.writer
    }

    /// The same, to change. Writing to it damages the output.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.writer
    }

    /// Gives the writer back without ending the stream, so that what it has is incomplete.
    pub fn into_inner(self) -> W {
        self.writer
    }

    /// Ends the stream and flushes the writer. Returns the writer, and what the stream costs.
    pub fn finish(self) -> Result<(W, Report)> {
        self.finish_with(&[])
    }

    /// Writes `rest` and finishes, without copying it if no input is held.
    pub fn finish_with(mut self, mut rest: &[u8]) -> Result<(W, Report)> {
        while rest.len() > SECTION_BYTES || !(self.held.is_empty() || rest.is_empty()) {
            rest = &rest[self.take(rest)?..];
        }
        let held = std::mem::take(&mut self.held);
        self.encode(if held.is_empty() { rest } else { &held }, true)?;
        if let Some(written) = self.sink.finish(&mut self.writer)? {
            self.tally.add_repair(written, None);
        }
        self.writer.flush()?;
        Ok((self.writer, self.tally.into_report(self.planner.savings)?))
    }

    /// Takes some of `input`, and says how much. More than a section is coded where it lies.
    fn take(&mut self, input: &[u8]) -> Result<usize> {
        if self.has_failed {
            return Err(Error::AlreadyFailed);
        }
        if self.held.is_empty() && input.len() > SECTION_BYTES {
            return self.encode_section(input);
        }
        let taken = input.len().min(SECTION_BYTES + 1 - self.held.len());
        if self.held.len() + taken > self.held.capacity().max(1 << 20) {
            self.held.reserve_exact(SECTION_BYTES + 1 - self.held.len());
        }
        self.held.extend(&input[..taken]);
        if self.held.len() > SECTION_BYTES {
            let mut held = std::mem::take(&mut self.held);
            held.drain(..self.encode_section(&held)?);
            self.held = held;
        }
        Ok(taken)
    }

    /// Codes the first section of input that goes on after it, and returns its size.
    fn encode_section(&mut self, input: &[u8]) -> Result<usize> {
        let end = self.planner.symbols.cut(input, SECTION_BYTES);
        self.encode(&input[..end], false).map(|()| end)
    }

    fn encode(&mut self, section: &[u8], is_last: bool) -> Result<()> {
        if std::mem::replace(&mut self.has_failed, true) {
            return Err(Error::AlreadyFailed);
        }
        let Self { writer, planner, sink, .. } = self;
        let channel = planner.channel.clone();
        let mut write = |sealed| sink.write(writer, &channel, &sealed);
        for part in planner.encode(section, is_last, &mut write)? {
            self.tally.add(part);
        }
        self.has_failed = false;
        Ok(())
    }
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, input: &[u8]) -> io::Result<usize> {
        Ok(self.take(input)?)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl<W> fmt::Debug for Encoder<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("held", &self.held.len()).finish_non_exhaustive()
    }
}

/// Compresses bytes in memory. Returns the output, and what it costs on the channel.
pub fn compress(input: &[u8], options: &Options) -> Result<(Vec<u8>, Report)> {
    Encoder::new(Vec::new(), options)?.finish_with(input)
}
