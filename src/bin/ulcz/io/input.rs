//! Files and pipes to read.

use std::{
    fs::{self, File, Metadata},
    io::{self, IsTerminal, Read},
    os::{fd::AsFd, unix::fs::MetadataExt},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};

/// Enough to tell a `.ulc` file from others.
const START_BYTES: u64 = 4;
/// A line feed in gzip. It ends the last record of a file of reads, even of one that is cut short.
const BETWEEN_FILES: &[u8] = b"\x1F\x8B\x08\0\0\0\0\0\0\x03\xE3\x02\0\x93\x06\xD7\x32\x01\0\0\0";

/// A path, unless it stands for a standard stream.
pub fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

pub fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

/// Whether a file is still as it was, as far as its size and time show.
pub fn is_unchanged(before: &Metadata, now: &Metadata) -> bool {
    let stamp = |metadata: &Metadata| (metadata.len(), metadata.mtime(), metadata.mtime_nsec());
    is_same_file(before, now) && stamp(before) == stamp(now)
}

fn known_size(metadata: &Metadata) -> Option<u64> {
    Some(metadata.len()).filter(|&size| metadata.is_file() && size > 0)
}

pub struct Input {
    pub name: String,
    pub metadata: Metadata,
    pub(super) file: File,
    pub(super) is_stdin: bool,
    /// Bytes that were looked at, and are still to be read.
    pub(super) peeked: io::Cursor<Vec<u8>>,
    /// More files of the same pool's reads, the next one last. Each is opened in its turn.
    rest: Vec<PathBuf>,
    size: Option<u64>,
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
            size: known_size(&metadata),
            rest: vec![],
            metadata,
            file,
            is_stdin: named(path).is_none(),
            peeked: io::Cursor::default(),
        })
    }

    /// Goes on with more files of reads once it has ended. Fails now if one of them is missing.
    pub fn join_reads(&mut self, paths: &[&Path]) -> Result<()> {
        for &path in paths {
            let metadata = named(Some(path)).map(fs::metadata).transpose();
            let size =
                metadata.with_context(|| path.display().to_string())?.as_ref().and_then(known_size);
            self.size = self.size.zip(size).map(|(before, size)| before + size);
            self.rest.insert(0, path.into());
        }
        if !paths.is_empty() {
            self.name += &format!(" and {} more", paths.len());
        }
        Ok(())
    }

    /// Its size, if it has one that can be believed.
    pub fn size(&self) -> Option<u64> {
        self.size
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Its first few bytes, which are still to be read.
    pub fn start(&mut self) -> Result<&[u8]> {
        let missing = START_BYTES - self.peeked.get_ref().len() as u64;
        (&self.file)
            .take(missing)
            .read_to_end(self.peeked.get_mut())
            .with_context(|| self.name.clone())?;
        Ok(self.peeked.get_ref())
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
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.peeked.read(buffer)? {
            0 => self.file.read(buffer)?,
            count => count,
        };
        let Some(next) = self.rest.pop_if(|_| count == 0 && !buffer.is_empty()) else {
            return Ok(count);
        };
        let next =
            Self::open(Some(&next)).map_err(|error| io::Error::other(format!("{error:#}")))?;
        (self.file, self.peeked) = (next.file, io::Cursor::new(BETWEEN_FILES.into()));
        self.peeked.read(buffer)
    }
}
