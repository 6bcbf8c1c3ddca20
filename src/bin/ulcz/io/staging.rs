//! A regular file is written under another name until it is whole.

use std::{
    fs::{self, File, Metadata, Permissions},
    io,
    os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown},
    path::{Path, PathBuf},
};

use tempfile::TempPath;

use super::signals;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;
const GROUP_BITS: u32 = 0o070;

pub(super) struct Staging {
    temporary: TempPath,
    target: PathBuf,
    may_replace: bool,
}

impl Staging {
    /// The file gets the group and permissions of `source`, if that is a regular file.
    pub fn create(
        path: &Path,
        source: Option<&Metadata>,
        may_replace: bool,
    ) -> io::Result<(File, Self)> {
        let (target, source) = (follow_links(path)?, source.filter(|source| source.is_file()));
        fs::metadata(directory_of(&target))?;
        let mode = source.map_or(0o666, |source| source.mode() & 0o777 & !GROUP_BITS);
        let create = |path: &Path| {
            signals::doom(path);
            File::options().write(true).create_new(true).mode(mode).open(path)
        };
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".ulcz-")
            .make_in(directory_of(&target), create)?
            .into_parts();
        if let Some(source) = source {
            // What one group was allowed must not pass to another.
            let has_group = fchown(&file, None, Some(source.gid())).is_ok();
            let group_bits = if has_group { source.mode() & GROUP_BITS } else { 0 };
            // This also gives back what the umask took. Some file systems have no modes.
            drop(file.set_permissions(Permissions::from_mode(mode | group_bits)));
        }
        Ok((file, Self { temporary, target, may_replace }))
    }

    pub fn rename(self) -> io::Result<()> {
        let Self { temporary, target, may_replace } = self;
        if may_replace { temporary.persist(target) } else { temporary.persist_noclobber(target) }
            .map_err(|failure| failure.error)
    }

    /// Returns once the contents and the name are both on the disk.
    pub fn sync_and_rename(self, file: &File) -> io::Result<()> {
        let directory = File::open(directory_of(&self.target))?;
        file.sync_all()?;
        self.rename()?;
        directory.sync_all()
    }
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."))
}

/// Through a link the file is replaced or made, and the link stays.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = directory_of(&path).join(target);
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}
