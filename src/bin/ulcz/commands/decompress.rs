//! `ulcz decompress`.

use std::{
    io::{BufRead, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use ulcz::{Decoder, DecoderOptions};

use crate::{
    io::{Input, Output, Progress},
    options::{Common, Files, Reading},
    usage::{Usage, as_usage},
};

const EXAMPLES: &str = "\
Examples:
  ulcz decompress in.bin.ulc                 writes in.bin
  ulcz decompress received.txt - -a morse
  ulcz decompress -c --max-output 1G untrusted.ulc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Args { files, reading }: &Args, common: Common) -> Result<()> {
    let options = reading.options(common)?;
    let input = Input::open(files.input.as_deref())?;
    let path = files.output_path(without_suffix)?;
    let mut output = Output::create(path.as_deref(), Some(&input.metadata), files.force)?;
    let is_terminal = output.is_terminal();
    decode(input, &options, common.quiet || is_terminal, |contents| {
        if is_terminal && !files.force && !is_plain_text(contents) {
            bail!("the contents are binary; name an output file, or give -f");
        }
        Ok(output.write_all(contents)?)
    })?;
    output.commit()
}

/// Gives `take` each block once it has passed its checksum.
pub(super) fn decode(
    input: Input,
    options: &DecoderOptions,
    quiet: bool,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let (name, progress) = (input.name.clone(), Progress::new(&input, quiet));
    let mut decoder =
        Decoder::new(progress.follow(input), options).map_err(as_usage).context(name.clone())?;
    loop {
        let contents =
            decoder.fill_buf().map_err(ulcz::Error::from).with_context(|| name.clone())?;
        let len = contents.len();
        if len == 0 {
            return Ok(());
        }
        take(contents)?;
        decoder.consume(len);
    }
}

fn without_suffix(input: &Path) -> Result<PathBuf> {
    if input.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ulc")) {
        return Ok(input.with_extension(""));
    }
    Err(Usage(format!(
        "{}: the name does not end in .ulc; name an output file, or give -c",
        input.display()
    ))
    .into())
}

/// Whether a block is safe to show. A character may be cut in two at either end.
fn is_plain_text(contents: &[u8]) -> bool {
    let cut_off = contents.iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count();
    let is_utf8 = std::str::from_utf8(&contents[cut_off..])
        .err()
        .is_none_or(|error| error.error_len().is_none());
    is_utf8
        && !String::from_utf8_lossy(contents)
            .contains(|c: char| c.is_control() && !c.is_ascii_whitespace())
}
