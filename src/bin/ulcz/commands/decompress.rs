//! `ulcz decompress`.

use std::{
    io::{BufRead, Write},
    path::{Path, PathBuf},
};

use anyhow::{Result, anyhow, bail};
use ulcz::{Decoder, DecoderOptions, repair::Mended};

use crate::{
    io::{Input, Progress},
    options::{Common, Files, Reading},
    usage::{Usage, as_usage},
};

const EXAMPLES: &str = "\
Examples:
  ulcz decompress in.bin.ulc                 writes in.bin
  ulcz decompress received.txt - -a morse
  ulcz decompress reads.fastq.gz back.bin -a dna:3 --strand 150
  ulcz decompress -c --max-output 1G untrusted.ulc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    _unused: Unused,
}

/// `tar -I 'ulcz OPTIONS'` passes the options of `compress` beside `-d` too.
#[derive(clap::Args)]
struct Unused {
    #[arg(long = "method", hide = true, action = clap::ArgAction::Append)]
    #[arg(aliases = ["builder", "effort", "symbols", "tables", "format"])]
    _values: Vec<String>,
}

pub fn run(Args { files, reading, .. }: &Args, common: Common) -> Result<()> {
    let options = reading.options(common)?;
    if files.rm && reading.repairing.is_wanted() {
        bail!(Usage("--rm does not go with repair, since the input may hold other files".into()));
    }
    if let Some(second) = files.second_input().filter(|_| reading.repairing.is_pool()) {
        bail!(
            "{}: already exists. To read several files of one pool, join them with cat; to replace it, give it as -fo OUT",
            second.display()
        );
    }
    files.convert_each(common.quiet, without_suffix, |input, output| {
        let is_terminal = output.is_terminal();
        let mended = decode(input, reading, &options, common.quiet || is_terminal, |contents| {
            if is_terminal && !files.force && !is_plain_text(contents) {
                bail!("the contents are binary; name an output file, or give -f");
            }
            Ok(output.write_all(contents)?)
        })?;
        Ok(mended.iter().map(Mended::to_string).collect())
    })
}

/// Gives `take` each block once it has passed its checksum. Returns what repair mended.
pub(super) fn decode(
    mut input: Input,
    reading: &Reading,
    options: &DecoderOptions,
    quiet: bool,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Option<Mended>> {
    let (name, progress) = (input.name.clone(), Progress::new(&input, quiet));
    let other_format =
        other_format(input.start()?).filter(|&it| it != "gzip" || !reading.repairing.is_pool());
    let is_fastq = input.start()?.starts_with(b"@");
    let explain = |error: ulcz::Error| match (other_format, &error) {
        (Some(program), ulcz::Error::AlphabetNeeded | ulcz::Error::Text { line: 1, .. }) => {
            let reads =
                if program == "gzip" { ", or give --strand for a pool's reads" } else { "" };
            anyhow!(
                "{name}: this was written by {program}, not by ulcz; unpack it with that first{reads}"
            )
        }
        (None, ulcz::Error::Text { line: 1, column: 1, .. }) if is_fastq => {
            anyhow!("{name}: {error}; if these are a pool's reads, give its --strand")
        }
        _ => as_usage(error).context(name.clone()),
    };
    let options = options.clone().progress(progress.observer());
    let mut decoder = Decoder::new(progress.follow(input), &options).map_err(explain)?;
    loop {
        let contents = decoder.fill_buf().map_err(|error| explain(error.into()))?;
        let len = contents.len();
        if len == 0 {
            return Ok(decoder.mended());
        }
        take(contents)?;
        decoder.consume(len);
    }
}

/// The compressor whose files start so.
fn other_format(start: &[u8]) -> Option<&'static str> {
    match start {
        [0x1F, 0x8B, ..] => Some("gzip"),
        [0x28, 0xB5, 0x2F, 0xFD] => Some("zstd"),
        [0x04, 0x22, 0x4D, 0x18] => Some("lz4"),
        [0xFD, b'7', b'z', b'X'] => Some("xz"),
        [b'B', b'Z', b'h', b'1'..=b'9'] => Some("bzip2"),
        [b'P', b'K', 3, 4] => Some("zip"),
        [b'7', b'z', 0xBC, 0xAF] => Some("7z"),
        _ => None,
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
