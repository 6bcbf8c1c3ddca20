//! Compression as [`Write`].

use std::{
    fmt,
    io::{self, Write},
};

use super::{
    options::{Format, Options},
    plan::Planner,
};
use crate::{
    Error, Report, Result,
    frame::{
        container::{self, Description},
        letter_stream,
    },
    report::Tally,
    table::SECTION_BYTES,
    text::Speller,
};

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
    /// Until it is written.
    description: Option<Description>,
    /// For the formats that are text.
    speller: Option<Speller>,
    tally: Tally,
    /// A section is held until a byte after it arrives, since the last block is marked.
    held: Vec<u8>,
    has_failed: bool,
}

impl<W: Write> Encoder<W> {
    /// Checks the options. Nothing is written yet.
    pub fn new(writer: W, options: &Options) -> Result<Self> {
        let planner = Planner::new(options)?;
        let (alphabet, symbols) = (planner.channel.alphabet.clone(), planner.symbols);
        let is_text = options.format != Format::Ulc;
        Ok(Self {
            writer,
            speller: is_text.then(|| Speller::new(&alphabet, options.format == Format::Fasta)),
            tally: Tally::new(alphabet.clone(), symbols, options.list_table),
            description: (!is_text).then_some(Description {
                alphabet,
                builder: options.builder,
                symbols,
            }),
            planner,
            held: Vec::new(),
            has_failed: false,
        })
    }

    /// The writer that output goes to.
    pub fn get_ref(&self) -> &W {
        &self.writer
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
        if let Some(speller) = &mut self.speller {
            speller.finish(&mut self.writer)?;
        }
        self.writer.flush()?;
        Ok((self.writer, self.tally.into_report()))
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
        let Self { writer, planner, description, speller, .. } = self;
        let channel = planner.channel.clone();
        let section = planner.encode(section, is_last, &mut |sealed| {
            if let Some(description) = description.take() {
                container::write_file_header(writer, &description)?;
            }
            match speller {
                Some(speller) => letter_stream::write_block(writer, speller, &channel, &sealed),
                None => container::write_block(writer, &channel, &sealed),
            }
        })?;
        self.tally.add(section);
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
