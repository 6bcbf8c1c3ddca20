//! The files that options name.

use std::{ffi::OsStr, path::Path};

use anyhow::{Context, Result};
use ulcz::{Alphabet, Codebook};

use crate::{io::Input, usage::Usage};

pub fn load_alphabet(description: &OsStr) -> Result<Alphabet> {
    let path = Path::new(description);
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
        let text =
            description.to_str().ok_or_else(|| Usage("bad alphabet: it is not UTF-8".into()))?;
        return text.parse().context("bad alphabet");
    }
    let contents = Input::open(Some(path))?.read_at_most(Alphabet::MAX_FILE_BYTES)?;
    Alphabet::from_toml(&contents).with_context(|| path.display().to_string())
}

pub fn load_codebook(path: &Path) -> Result<Codebook> {
    let contents = Input::open(Some(path))?.read_at_most(Codebook::MAX_FILE_BYTES)?;
    Codebook::parse(&contents).with_context(|| path.display().to_string())
}
