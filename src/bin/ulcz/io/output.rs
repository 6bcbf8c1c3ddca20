//! Where output goes, without ever leaving half a file or losing a whole one.

use std::{
    fs::{self, File, Metadata, Permissions},
    io::{self, BufWriter, IsTerminal, Write},
    os::{
        fd::AsFd,
        unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, fchown},
    },
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use tempfile::TempPath;

use super::signals;

pub struct Output {
    name: String,
    file: BufWriter<File>,
    /// For a regular file, which is written under another name until it is whole.
    staging: Option<Staging>,
}

struct Staging {
    temporary: TempPath,
    target: PathBuf,
    may_replace: bool,
}

fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    (a.dev(), a.ino()) == (b.dev(), b.ino())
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
        Ok(Self { name, file: BufWriter::new(file), staging })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.get_ref().is_terminal()
    }

    /// Flushes, and gives a regular file its name. Dropping it instead removes the file.
    pub fn commit(mut self) -> Result<()> {
        self.flush()?;
        let Some(Staging { temporary, target, may_replace }) = self.staging else { return Ok(()) };
        let mut doomed = signals::doomed_file();
        let renamed = if may_replace {
            temporary.persist(target)
        } else {
            temporary.persist_noclobber(target)
        };
        *doomed = None;
        renamed.map_err(|failure| failure.error).context(self.name)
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
        _ if !force && path.symlink_metadata().is_ok() => bail!("already exists; -f overwrites it"),
        // Through a link, the file is replaced and the link stays.
        _ => stage(path.canonicalize().unwrap_or_else(|_| path.into()), source, force),
    }
}

fn stage(
    target: PathBuf,
    source: Option<&Metadata>,
    may_replace: bool,
) -> Result<(File, Option<Staging>)> {
    let source = source.filter(|source| source.is_file());
    let permissions = Permissions::from_mode(source.map_or(0o666, |source| source.mode() & 0o777));
    let directory =
        target.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    fs::metadata(directory)?;

    signals::watch()?;
    let mut doomed = signals::doomed_file();
    let (file, temporary) = tempfile::Builder::new()
        .prefix(".ulcz-")
        .permissions(permissions.clone())
        .tempfile_in(directory)?
        .into_parts();
    *doomed = Some(temporary.to_path_buf());
    if let Some(source) = source {
        // This gives back what the umask took. Some file systems have neither groups nor modes.
        drop(fchown(&file, None, Some(source.gid())));
        drop(file.set_permissions(permissions));
    }
    Ok((file, Some(Staging { temporary, target, may_replace })))
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| self.blame(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(|error| self.blame(error))
    }
}
