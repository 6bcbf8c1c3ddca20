//! Files and pipes to read, and the fastest safe way to get each into an encoder.

use std::{
    fs::{File, Metadata},
    io::{self, IsTerminal, Read, Seek, SeekFrom, Write},
    os::{fd::AsFd, unix::fs::MetadataExt},
    path::Path,
    sync::mpsc,
};

use anyhow::{Context, Result, bail};
use ulcz::{Encoder, Method, Options, Report};

use crate::{
    args::{Common, named},
    mapping::Window,
    progress::Progress,
};

/// More than the encoder's section, so that it codes each one where it lies.
const WINDOW_BYTES: u64 = 17 << 20;
/// Below this, reading is quicker than mapping. `/proc` files claim to be this small too.
const MAPPING_WORTHY_BYTES: u64 = 1 << 20;
const CHUNK_BYTES: usize = 1 << 20;
/// Enough to go on reading while a whole section is coded.
const CHUNKS_AHEAD: usize = 16;

pub struct Input {
    pub name: String,
    pub metadata: Metadata,
    file: File,
    is_stdin: bool,
    /// Bytes that were looked at, and are still to be read.
    peeked: io::Cursor<Vec<u8>>,
}

impl Input {
    /// Opens a file, or standard input for `-` or none.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let (name, file) = match named(path) {
            Some(path) => (path.display().to_string(), File::open(path)),
            None => {
                ("standard input".into(), io::stdin().as_fd().try_clone_to_owned().map(File::from))
            }
        };
        let file = file.with_context(|| name.clone())?;
        let metadata = file.metadata().with_context(|| name.clone())?;
        if metadata.is_dir() {
            bail!("{name}: is a directory");
        }
        Ok(Self {
            name,
            metadata,
            file,
            is_stdin: named(path).is_none(),
            peeked: io::Cursor::default(),
        })
    }

    /// Its size, if it has one that can be believed.
    pub fn size(&self) -> Option<u64> {
        Some(self.metadata.len()).filter(|&size| self.metadata.is_file() && size > 0)
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    pub fn is_ulc(&mut self) -> Result<bool> {
        (&self.file)
            .take(4)
            .read_to_end(self.peeked.get_mut())
            .with_context(|| self.name.clone())?;
        Ok(ulcz::is_ulc(self.peeked.get_ref()))
    }

    /// The whole contents, unless they are over a limit.
    pub fn read_at_most(mut self, limit: usize) -> Result<Vec<u8>> {
        let mut contents = Vec::new();
        if self.size().is_none_or(|size| size <= limit as u64) {
            self.by_ref()
                .take(limit as u64 + 1)
                .read_to_end(&mut contents)
                .with_context(|| self.name.clone())?;
            if contents.len() <= limit {
                return Ok(contents);
            }
        }
        bail!("{}: the file is over the limit of {} MiB", self.name, limit >> 20)
    }

    /// Compresses all of it into `writer`.
    pub fn encode<W: Write>(
        self,
        writer: W,
        options: &Options,
        method: Method,
        common: Common,
        progress: &Progress,
    ) -> Result<(W, Report)> {
        let encoder = Encoder::new(writer, options)?;
        let name = self.name.clone();
        // Only our own kernels are written to survive input that changes under them.
        let may_map = method == Method::Prefix && !common.no_mmap && !self.is_stdin;
        match self.size().filter(|&size| may_map && size >= MAPPING_WORTHY_BYTES) {
            Some(size) => self.encode_mapped(encoder, size, common, progress),
            None => self.encode_read(encoder, common, progress),
        }
        .context(name)
    }

    fn encode_mapped<W: Write>(
        mut self,
        mut encoder: Encoder<W>,
        size: u64,
        common: Common,
        progress: &Progress,
    ) -> Result<(W, Report)> {
        let mut offset = 0;
        loop {
            let len = WINDOW_BYTES.min(size - offset);
            let Ok(window) = Window::map(&self.file, offset, len as usize) else {
                // Not every file system can map.
                self.file.seek(SeekFrom::Start(offset))?;
                self.peeked = io::Cursor::default();
                return self.encode_read(encoder, common, progress);
            };
            if offset + len == size {
                let finished = encoder.finish_with(window.bytes());
                return self.check_unchanged(&window).and(finished.map_err(Into::into));
            }
            let taken = encoder.write(window.bytes());
            self.check_unchanged(&window)?;
            let taken = taken.map_err(ulcz::Error::from)?;
            offset += taken as u64;
            progress.add(taken);
        }
    }

    fn check_unchanged(&self, window: &Window) -> Result<()> {
        let stamp = |metadata: &Metadata| (metadata.len(), metadata.mtime(), metadata.mtime_nsec());
        if stamp(&self.file.metadata()?) != stamp(&self.metadata) {
            bail!("the file changed while it was being read; --no-mmap takes it as it comes");
        }
        if window.is_lost() {
            bail!("part of the file could not be read");
        }
        Ok(())
    }

    fn encode_read<W: Write>(
        mut self,
        mut encoder: Encoder<W>,
        common: Common,
        progress: &Progress,
    ) -> Result<(W, Report)> {
        let first = self.next_chunk(Vec::new())?;
        if first.len() < CHUNK_BYTES {
            return Ok(encoder.finish_with(&first)?);
        }
        let mut write = |chunk: &[u8]| {
            progress.add(chunk.len());
            encoder.write_all(chunk).map_err(ulcz::Error::from)
        };
        write(&first)?;
        if common.threads == 1 {
            let mut chunk = first;
            while chunk.len() == CHUNK_BYTES {
                chunk = self.next_chunk(chunk)?;
                write(&chunk)?;
            }
        } else {
            let (full, spare) = self.read_ahead()?;
            for chunk in full {
                let chunk = chunk?;
                write(&chunk)?;
                drop(spare.send(chunk));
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

    /// Reads on another thread. Returns where full chunks arrive, and where used ones go back.
    #[expect(clippy::type_complexity)]
    fn read_ahead(
        mut self,
    ) -> io::Result<(mpsc::Receiver<io::Result<Vec<u8>>>, mpsc::Sender<Vec<u8>>)> {
        let ((send_full, full), (spare, take_spare)) =
            (mpsc::sync_channel(CHUNKS_AHEAD), mpsc::channel());
        // Not joined: after an error it may be waiting on a pipe that never ends.
        std::thread::Builder::new().spawn(move || {
            loop {
                let chunk = self.next_chunk(
                    take_spare.try_recv().unwrap_or_else(|_| Vec::with_capacity(CHUNK_BYTES)),
                );
                let has_more = chunk.as_ref().is_ok_and(|chunk| chunk.len() == CHUNK_BYTES);
                if send_full.send(chunk).is_err() || !has_more {
                    break;
                }
            }
        })?;
        Ok((full, spare))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.peeked.read(buffer)? {
            0 => self.file.read(buffer),
            count => Ok(count),
        }
    }
}
