//! Where output goes, without ever leaving half a file or losing a whole one.

use std::{
    fmt,
    fs::{self, File, Metadata},
    io::{self, BufWriter, IsTerminal, Write},
    os::{fd::AsFd, unix::fs::FileTypeExt},
    path::Path,
};

use anyhow::{Context, Result, bail};

use super::{input::is_same_file, staging::Staging};

/// The output is there already, and may not be replaced.
#[derive(Debug)]
pub struct Exists;

impl fmt::Display for Exists {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("already exists; -f overwrites it")
    }
}

impl std::error::Error for Exists {}

pub struct Output {
    name: String,
    file: BufWriter<File>,
    /// For a regular file, which is written under another name until it is whole.
    staging: Option<Staging>,
    /// Whether the input may hold more than this, and so must not be removed.
    pub may_lack_input: bool,
}

fn standard_output() -> io::Result<File> {
    // `Stdout` would search binary data for line ends.
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

impl Output {
    pub fn standard() -> Result<Self> {
        Self::create(None, None, false)
    }

    /// Opens a path, or standard output for none. `source` is the input, which it must not be.
    pub fn create(path: Option<&Path>, source: Option<&Metadata>, force: bool) -> Result<Self> {
        let name = path.map_or("standard output".into(), |path| path.display().to_string());
        let (file, staging) = open(path, source, force).with_context(|| name.clone())?;
        Ok(Self { name, file: BufWriter::new(file), staging, may_lack_input: false })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.get_ref().is_terminal()
    }

    /// Flushes, and gives a regular file its name. Dropping it instead removes the file.
    pub fn commit(mut self) -> Result<()> {
        self.publish()
    }

    /// Writes a line that is whole in itself, and can be read at once.
    pub fn write_line(&mut self, line: &[u8]) -> Result<()> {
        self.write_all(&[line, b"\n"].concat())?;
        self.publish()
    }

    fn publish(&mut self) -> Result<()> {
        self.flush()?;
        self.staging.take().map_or(Ok(()), Staging::rename).with_context(|| self.name.clone())
    }

    /// The same for output that stands for `source`, whose modification time it gets.
    ///
    /// With `sync`, returns whether it is now a regular file that would survive a crash.
    pub fn commit_as(mut self, source: &Metadata, sync: bool) -> Result<bool> {
        self.flush()?;
        let (file, Some(staging)) = (self.file.get_ref(), self.staging) else { return Ok(false) };
        if source.is_file() {
            // Some file systems keep no times.
            drop(source.modified().and_then(|time| file.set_modified(time)));
        }
        if sync { staging.sync_and_rename(file) } else { staging.rename() }.context(self.name)?;
        Ok(sync)
    }

    fn blame(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), format!("cannot write to {}: {error}", self.name))
    }
}

fn open(
    path: Option<&Path>,
    source: Option<&Metadata>,
    force: bool,
) -> Result<(File, Option<Staging>)> {
    let stdout = standard_output()?;
    let existing = path.map_or_else(|| stdout.metadata(), fs::metadata).ok();
    if let (Some(existing), Some(source)) = (&existing, source) {
        // A terminal or a socket can well be both.
        let is_two_way = source.file_type().is_char_device() || source.file_type().is_socket();
        if is_same_file(existing, source) && !is_two_way {
            bail!("input and output are the same file");
        }
    }
    let Some(path) = path else { return Ok((stdout, None)) };
    match existing {
        Some(existing) if existing.is_dir() => bail!("is a directory"),
        // Such as /dev/stdout, when that leads to a regular file.
        Some(existing) if path.is_symlink() && is_same_file(&existing, &stdout.metadata()?) => {
            Ok((stdout, None))
        }
        Some(existing) if existing.file_type().is_block_device() && !force => {
            bail!("is a disk; -f overwrites it")
        }
        Some(existing) if !existing.is_file() => {
            Ok((File::options().write(true).open(path)?, None))
        }
        _ if !force && path.symlink_metadata().is_ok() => bail!(Exists),
        _ => {
            let (file, staging) = Staging::create(path, source, force)?;
            Ok((file, Some(staging)))
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| self.blame(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(|error| self.blame(error))
    }
}

/// Whether whoever read the output has stopped.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let mut io_errors = error.chain().filter_map(|cause| match cause.downcast_ref() {
        Some(ulcz::Error::Io(error)) => Some(error),
        _ => cause.downcast_ref::<io::Error>(),
    });
    io_errors.any(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
