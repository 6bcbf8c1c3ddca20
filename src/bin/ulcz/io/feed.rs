//! The fastest safe way to get each kind of input into an encoder.

use std::{
    io::{self, Read, Seek, SeekFrom, Write},
    sync::mpsc,
};

use anyhow::{Context, Result, bail};
use ulcz::{Encoder, Options, Report};

use super::{
    input::{Input, is_unchanged},
    mapping::Window,
};

/// More than the encoder's section, so that it codes each one where it lies.
const WINDOW_BYTES: u64 = 17 << 20;
/// Below this, reading is quicker than mapping. `/proc` files claim to be this small too.
const MAPPING_WORTHY_BYTES: u64 = 1 << 20;
const CHUNK_BYTES: usize = 1 << 20;
/// Enough to go on reading while a whole section is coded.
const CHUNKS_AHEAD: usize = 16;

/// The ways in that are allowed.
#[derive(Clone, Copy)]
pub struct Feed {
    pub may_map: bool,
    pub may_read_ahead: bool,
}

impl Input {
    /// Compresses all of it into `writer`.
    pub fn encode<W: Write>(self, writer: W, options: &Options, feed: Feed) -> Result<(W, Report)> {
        let encoder = Encoder::new(writer, options)?;
        let name = self.name.clone();
        let may_map = feed.may_map && !self.is_stdin;
        match self.size().filter(|&size| may_map && size >= MAPPING_WORTHY_BYTES) {
            Some(size) => self.encode_mapped(encoder, size, feed),
            None => self.encode_read(encoder, feed),
        }
        .context(name)
    }

    fn encode_mapped<W: Write>(
        mut self,
        mut encoder: Encoder<W>,
        size: u64,
        feed: Feed,
    ) -> Result<(W, Report)> {
        let mut offset = 0;
        loop {
            let len = WINDOW_BYTES.min(size - offset);
            let Ok(window) = Window::map(&self.file, offset, len as usize) else {
                // Not every file system can map.
                self.file.seek(SeekFrom::Start(offset))?;
                self.peeked = io::Cursor::default();
                return self.encode_read(encoder, feed);
            };
            if offset + len == size {
                let finished = encoder.finish_with(window.bytes());
                return self.check_unchanged(&window).and(finished.map_err(Into::into));
            }
            let taken = encoder.write(window.bytes());
            self.check_unchanged(&window)?;
            let taken = taken.map_err(ulcz::Error::from)?;
            offset += taken as u64;
        }
    }

    fn check_unchanged(&self, window: &Window) -> Result<()> {
        if !is_unchanged(&self.metadata, &self.file.metadata()?) {
            bail!(
                "the file changed while it was being read; try again, or give --no-mmap to read it as it is"
            );
        }
        if window.is_lost() {
            bail!("part of the file could not be read");
        }
        Ok(())
    }

    fn encode_read<W: Write>(mut self, mut encoder: Encoder<W>, feed: Feed) -> Result<(W, Report)> {
        let first = self.next_chunk(Vec::new())?;
        if first.len() < CHUNK_BYTES {
            return Ok(encoder.finish_with(&first)?);
        }
        let mut write = |chunk: &[u8]| encoder.write_all(chunk).map_err(ulcz::Error::from);
        write(&first)?;
        match feed.may_read_ahead.then(ReadAhead::start).flatten() {
            Some(ReadAhead { input, full, spare }) => {
                drop(input.send(self));
                for chunk in full {
                    let chunk = chunk?;
                    write(&chunk)?;
                    drop(spare.send(chunk));
                }
            }
            None => {
                let mut chunk = first;
                while chunk.len() == CHUNK_BYTES {
                    chunk = self.next_chunk(chunk)?;
                    write(&chunk)?;
                }
            }
        }
        Ok(encoder.finish()?)
    }

    /// Refills a chunk. One that is not full is the last.
    fn next_chunk(&mut self, mut chunk: Vec<u8>) -> io::Result<Vec<u8>> {
        chunk.clear();
        self.take(CHUNK_BYTES as u64).read_to_end(&mut chunk)?;
        Ok(chunk)
    }
}

/// A thread that reads the input that it is sent.
struct ReadAhead {
    input: mpsc::Sender<Input>,
    full: mpsc::Receiver<io::Result<Vec<u8>>>,
    /// Where used chunks go back.
    spare: mpsc::Sender<Vec<u8>>,
}

impl ReadAhead {
    /// `None` if no thread is to be had.
    fn start() -> Option<Self> {
        let (input, take_input) = mpsc::channel::<Input>();
        let (send_full, full) = mpsc::sync_channel(CHUNKS_AHEAD);
        let (spare, take_spare) = mpsc::channel();
        let read = move || {
            let Ok(mut input) = take_input.recv() else { return };
            loop {
                let chunk =
                    take_spare.try_recv().unwrap_or_else(|_| Vec::with_capacity(CHUNK_BYTES));
                let chunk = input.next_chunk(chunk);
                let has_more = chunk.as_ref().is_ok_and(|chunk| chunk.len() == CHUNK_BYTES);
                if send_full.send(chunk).is_err() || !has_more {
                    break;
                }
            }
        };
        // Not joined: after an error it may be waiting on a pipe that never ends.
        std::thread::Builder::new().spawn(read).ok().map(|_| Self { input, full, spare })
    }
}
