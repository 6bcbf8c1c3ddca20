//! `ulcz decompress`.

use std::{
    fs::File,
    io::{BufRead, Read, Write},
    path::{Path, PathBuf},
};

use anyhow::{Result, bail};
use ulcz::{Decoder, DecoderOptions, repair::Mended};

use crate::{
    io::{Input, Output, ProgressDisplay},
    options::{Common, Files, ReadingArgs},
    print,
    usage::{Usage, as_usage},
};

const EXAMPLES: &str = "\
Examples:
  ulcz decompress in.bin.ulc                 writes in.bin
  ulcz decompress received.txt - -a morse
  ulcz decompress reads.fastq.gz back.bin    works out the pool's options
  ulcz decompress R1.fq.gz R2.fq.gz -o back.bin -a dna:3 --strand 150
  ulcz decompress -c --max-output 1G untrusted.ulc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct DecompressArgs {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    reading: ReadingArgs,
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

pub fn run(DecompressArgs { files, reading, .. }: &DecompressArgs, common: Common) -> Result<()> {
    let options = reading.options(common)?;
    if files.rm && reading.repairing.is_wanted() {
        bail!(Usage("--rm does not go with repair, since the input may hold other files".into()));
    }
    let convert = |input: Input, output: &mut Output| {
        let is_terminal = output.is_terminal();
        let name = input.name.clone();
        let mended = decode(input, &options, common.quiet || is_terminal, |contents| {
            if is_terminal && !files.force && !is_plain_text(contents) {
                bail!("the contents are binary; name an output file, or give -f");
            }
            Ok(output.write_all(contents)?)
        })?;
        output.may_lack_input = mended.is_some();
        Ok(mended.iter().map(|mended| report_repair(&name, mended, common.quiet)).collect())
    };
    let may_be_reads = |path: &Path| !path.is_file() || holds_reads(path);
    if files.has_several_for_one_output()
        && (reading.repairing.is_pool() || files.positional().any(may_be_reads))
    {
        return files.convert_reads(common.quiet, convert);
    }
    // A `.ulc` file may well hold reads, and then the second argument is plainly its output.
    let is_ulc = || files.first().and_then(start_of).is_some_and(|start| ulcz::is_ulc(&start));
    let may_be_input = |second: &&Path| {
        reading.repairing.is_pool() && !files.force || holds_reads(second) && !is_ulc()
    };
    if let Some(second) = files.second_input().filter(may_be_input) {
        bail!(
            "{}: already exists. To read several files of one pool, name the output with -o or \
             join them with cat; to replace it, give it as -fo OUT",
            second.display()
        );
    }
    files.convert_each(common.quiet, without_suffix, convert)
}

/// Gives `take` each block once it has passed its checksum. Returns what repair corrected.
pub(super) fn decode(
    input: Input,
    options: &DecoderOptions,
    quiet: bool,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Option<Mended>> {
    let (name, progress) = (input.name.clone(), ProgressDisplay::new(&input, quiet));
    let explain = |error: ulcz::Error| as_usage(error).context(name.clone());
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

/// Prints the options that were worked out, and a warning if input was skipped. Returns the rest
/// of the report, for the summary.
pub(super) fn report_repair(name: &str, mended: &Mended, quiet: bool) -> String {
    let mut rest = mended.clone();
    if let Some(detected) = rest.detected.take().filter(|_| !quiet) {
        print::note(&format!("{name}: found the options {detected}"));
    }
    if let Some(flaw) = rest.flaw.take() {
        print::note(&format!("ulcz: {name}: warning: {flaw}"));
    }
    rest.to_string()
}

/// The start of a regular file. A pipe is not looked into, since it can be read only once.
fn start_of(path: &Path) -> Option<Vec<u8>> {
    const START_BYTES: u64 = 1 << 20;
    let (file, mut start) = (path.is_file().then(|| File::open(path))?.ok()?, vec![]);
    file.take(START_BYTES).read_to_end(&mut start).ok().map(|_| start)
}

/// By its contents, or by its name, as in `R2.fq.zst`, if another compressor hides those.
fn holds_reads(path: &Path) -> bool {
    let extension = |path: &Path| path.extension().unwrap_or_default().to_ascii_lowercase();
    let is_one_of = |path: &Path, all: &[&str]| all.iter().any(|it| extension(path) == **it);
    is_one_of(path, &["cram"])
        || is_one_of(path, &["bz2", "xz", "zst", "lz4", "zip", "7z"])
            && is_one_of(&path.with_extension(""), &["fastq", "fq", "fasta", "fa", "sam"])
        || start_of(path).is_some_and(|start| ulcz::repair::holds_reads(&start))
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
