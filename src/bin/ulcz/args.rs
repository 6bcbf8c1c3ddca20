//! The command line. Help, completions and the man page all come from here.

use std::{
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
    str::FromStr,
};

use anyhow::{Context, Result};
use clap::{
    Args, Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use ulcz::{Alphabet, Builder, Codebook, DecoderOptions, Effort, Format, Method, Options, Symbols};

use crate::{Usage, alphabets, code, compress, decompress, input::Input, stats};

const EXAMPLES: &str = "\
Examples:
  ulcz compress in.bin out.ulc --alphabet telegraph
  ulcz decompress out.ulc back.bin
  ulcz stats in.bin --alphabet rll:2,7 --table
  ulcz compress note.txt - --alphabet morse --method best --format letters
  ulcz code weights.csv --alphabet costs:short=1125,long=2250 --format c

Exit status: 0 done, 1 failed, 2 wrong usage.";

const COMPRESS_EXAMPLES: &str = "\
Examples:
  ulcz compress in.bin                       writes in.bin.ulc
  ulcz compress note.txt - -a morse --method best --format letters
  ulcz compress photo.jpg photo.fasta -a dna:3 --method raw --format fasta
  tar c dir | zstd | ulcz compress -a rll:2,7 --method raw > dir.ulc";

const DECOMPRESS_EXAMPLES: &str = "\
Examples:
  ulcz decompress in.bin.ulc                 writes in.bin
  ulcz decompress received.txt - -a morse
  ulcz decompress -c --max-output 1G untrusted.ulc";

const STATS_EXAMPLES: &str = "\
Examples:
  ulcz stats out.ulc                         what this file costs
  ulcz stats in.txt -a one-ended --table     what compress would do";

const CODE_EXAMPLES: &str = "\
Examples:
  ulcz code weights.csv -a costs:1,2,5
  sort words | uniq -c | ulcz code - --format dot | dot -Tsvg > tree.svg
  ulcz code --sample english.txt -a morse --format json -o book.json";

/// Compress for channels whose letters have unequal costs
#[derive(Parser)]
#[command(name = "ulcz", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Code a file for a channel, and say what it costs
    #[command(after_help = COMPRESS_EXAMPLES)]
    Compress(compress::Args),
    /// Restore a .ulc file, letter text or FASTA
    #[command(after_help = DECOMPRESS_EXAMPLES)]
    Decompress(decompress::Args),
    /// Report the cost of a .ulc file, or of compressing any other file
    #[command(after_help = STATS_EXAMPLES)]
    Stats(stats::Args),
    /// Check compressed files without writing anything
    Test(decompress::TestArgs),
    /// Build a code from a table of weights or a sample, to use elsewhere
    #[command(after_help = CODE_EXAMPLES)]
    Code(code::Args),
    /// List the alphabets, or explain one
    Alphabets(alphabets::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "General options")]
pub struct Common {
    /// Print no progress and no summary
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Use up to N threads; 0 is one for each core
    #[arg(short = 'T', long, value_name = "N", default_value_t = 0, global = true)]
    pub threads: usize,
    /// Read input, never map it into memory
    #[arg(long, global = true)]
    pub no_mmap: bool,
}

/// Where a command reads and writes.
#[derive(Args)]
pub struct Files {
    /// The file to read; - or none is standard input
    #[arg(value_name = "IN")]
    pub input: Option<PathBuf>,
    /// The file to write; - is standard output [default: IN with .ulc added or taken off]
    #[arg(value_name = "OUT", group = "destination")]
    positional_output: Option<PathBuf>,
    /// The same as OUT
    #[arg(short, long, value_name = "OUT", group = "destination")]
    output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long, group = "destination")]
    stdout: bool,
    /// Overwrite OUT, or write binary data to a terminal
    #[arg(short, long)]
    pub force: bool,
}

impl Files {
    /// `None` is standard output. `derive` names the output after the input.
    pub fn output_path(
        &self,
        derive: impl FnOnce(&Path) -> Result<PathBuf>,
    ) -> Result<Option<PathBuf>> {
        match self.positional_output.as_deref().or(self.output.as_deref()) {
            _ if self.stdout => Ok(None),
            None => named(self.input.as_deref()).map(derive).transpose(),
            given => Ok(named(given).map(Path::to_owned)),
        }
    }
}

/// A path, unless it stands for a standard stream.
pub fn named(path: Option<&Path>) -> Option<&Path> {
    path.filter(|path| path.as_os_str() != "-")
}

/// How a code is built.
#[derive(Args)]
pub struct Design {
    /// The channel's letters: see `ulcz alphabets` [default: telegraph]
    #[arg(short, long, value_name = "A")]
    pub alphabet: Option<OsString>,
    /// How the prefix code is built [default: optimal]
    #[arg(long, value_name = "B", value_parser = one_of(Builder::ALL, Builder::name))]
    pub builder: Option<Builder>,
    /// How long the optimal builder may search, 0 to 9; each level is four times the work
    /// [default: 5]
    #[arg(long, value_name = "LEVEL", value_parser = parse_effort)]
    pub effort: Option<Effort>,
    /// What counts as a symbol [default: bytes]
    #[arg(long, value_name = "S", value_parser = one_of(Symbols::ALL, Symbols::name))]
    pub symbols: Option<Symbols>,
}

/// How input is compressed.
#[derive(Args)]
pub struct Coding {
    #[command(flatten)]
    pub design: Design,
    /// How input becomes letters. Choose best when channel cost matters more than time: on text it
    /// costs about half as much as prefix. Choose raw for compressed or encrypted input
    /// [default: prefix]
    #[arg(long, value_name = "M", value_parser = one_of(Method::ALL, Method::name))]
    pub method: Option<Method>,
    /// What to write: a packed file, the channel's own letters, or DNA as FASTA
    #[arg(long, value_name = "F", default_value_t, value_parser = one_of(Format::ALL, Format::name))]
    pub format: Format,
    /// A code that the receiver has too, from `ulcz code --sample FILE --format json`
    #[arg(long, value_name = "FILE")]
    pub codebook: Option<PathBuf>,
}

impl Coding {
    pub fn options(&self, common: Common) -> Result<Options> {
        let Design { alphabet, builder, effort, symbols } = &self.design;
        let mut options = Options::new()
            .builder(builder.unwrap_or_default())
            .effort(effort.unwrap_or_default())
            .method(self.method.unwrap_or_default())
            .format(self.format)
            .threads(common.threads);
        if let Some(alphabet) = alphabet {
            options = options.alphabet(load_alphabet(alphabet)?);
        }
        if let Some(symbols) = symbols {
            options = options.symbols(*symbols);
        }
        if let Some(path) = &self.codebook {
            options = options.codebook(load_codebook(path)?);
        }
        // Found now, a contradiction costs no work and touches no file.
        drop(ulcz::Encoder::new(std::io::sink(), &options).map_err(as_usage)?);
        Ok(options)
    }
}

/// What reading compressed data may need.
#[derive(Args)]
pub struct Reading {
    /// The alphabet of letter text or FASTA; a .ulc file names its own
    #[arg(short, long, value_name = "A")]
    pub alphabet: Option<OsString>,
    /// The codebook that the data was written with
    #[arg(long, value_name = "FILE")]
    pub codebook: Option<PathBuf>,
    /// Fail if the output is larger than this: bytes, or with K, M, G or T for powers of 1024
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_output: Option<u64>,
}

impl Reading {
    pub fn options(&self, common: Common) -> Result<DecoderOptions> {
        let mut options = DecoderOptions::new()
            .threads(common.threads)
            .max_output(self.max_output.unwrap_or(u64::MAX));
        if let Some(alphabet) = &self.alphabet {
            options = options.alphabet(load_alphabet(alphabet)?);
        }
        if let Some(path) = &self.codebook {
            options = options.codebook(load_codebook(path)?);
        }
        Ok(options)
    }
}

/// Options that contradict each other are wrong usage; other errors stay what they are.
pub fn as_usage(error: ulcz::Error) -> anyhow::Error {
    match error {
        ulcz::Error::Options { cause, .. } => Usage(cause).into(),
        other => other.into(),
    }
}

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

fn load_codebook(path: &Path) -> Result<Codebook> {
    let contents = Input::open(Some(path))?.read_at_most(Codebook::MAX_FILE_BYTES)?;
    Codebook::parse(&contents).with_context(|| path.display().to_string())
}

fn one_of<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = ulcz::Error> + Copy + Send + Sync,
{
    PossibleValuesParser::new(all.iter().map(|&choice| name(choice)))
        .try_map(|name| name.parse::<T>())
}

fn parse_effort(text: &str) -> Result<Effort, &'static str> {
    text.parse()
        .ok()
        .and_then(|level| Effort::new(level).ok())
        .ok_or("expected a level from 0 to 9")
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    let upper = text.to_uppercase();
    let (digits, unit) =
        upper.split_at(upper.find(|c: char| !c.is_ascii_digit()).unwrap_or(upper.len()));
    let prefix = unit.trim_start().trim_end_matches('B').trim_end_matches('I');
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == prefix);
    let size = digits
        .parse()
        .ok()
        .zip(power)
        .and_then(|(count, power)| u64::checked_mul(count, 1 << (10 * power)));
    size.ok_or("expected a size such as 4096, 500K or 2G")
}
