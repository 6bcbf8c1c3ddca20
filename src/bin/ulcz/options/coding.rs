//! Options for building codes and compressing.

use std::{ffi::OsString, path::PathBuf};

use anyhow::Result;
use clap::Args;
use ulcz::{Builder, Effort, Format, Method, Options, Symbols, Tables};

use super::{
    common::Common,
    load::{load_alphabet, load_codebook, load_sample},
    repairing::Repairing,
    values::{one_of, parse_effort},
};
use crate::{io::Feed, usage::as_usage};

/// How a code is built.
#[derive(Args)]
pub struct DesignArgs {
    /// The channel's letters and their costs: a name from `ulcz alphabets`, or a .toml file [default: telegraph]
    #[arg(short, long, value_name = "A")]
    pub alphabet: Option<OsString>,
    /// How the prefix code is built [default: optimal]
    #[arg(long, value_name = "B", value_parser = one_of(Builder::ALL, Builder::name))]
    pub builder: Option<Builder>,
    /// How long the optimal builder may search, 0 to 9; each level is four times the work
    /// [default: 5]
    #[arg(long, value_name = "LEVEL", value_parser = parse_effort)]
    pub effort: Option<Effort>,
    /// Whether the input is coded a byte or a character at a time [default: bytes]
    #[arg(long, value_name = "S", value_parser = one_of(Symbols::ALL, Symbols::name))]
    pub symbols: Option<Symbols>,
}

/// How input is compressed.
#[derive(Args)]
pub struct CodingArgs {
    #[command(flatten)]
    pub design: DesignArgs,
    /// How input becomes letters. Choose best when channel cost matters more than time: on text it
    /// costs under half as much as prefix. Choose raw for compressed or encrypted input
    /// [default: prefix]
    #[arg(long, value_name = "M", value_parser = one_of(Method::ALL, Method::name))]
    pub method: Option<Method>,
    /// Whether the prefix method uses one table, or starts a new one wherever that costs less
    /// [default: one]
    #[arg(long, value_name = "T", value_parser = one_of(Tables::ALL, Tables::name))]
    pub tables: Option<Tables>,
    /// What to write: a packed .ulc file, the channel's own letters, or DNA as FASTA [default: ulc;
    /// letters with --repair, fasta with --strand]
    #[arg(long, value_name = "F", value_parser = one_of(Format::ALL, Format::name))]
    pub format: Option<Format>,
    /// A code that the receiver has too, from `ulcz code --sample FILE --format json`
    #[arg(long, value_name = "FILE")]
    pub codebook: Option<PathBuf>,
    /// Typical data to learn from, for the methods mix and best; the receiver needs it too
    #[arg(long, value_name = "FILE")]
    pub sample: Option<PathBuf>,
    #[command(flatten)]
    pub repairing: Repairing,
}

impl CodingArgs {
    pub fn feed(&self, common: Common) -> Feed {
        // Only our own kernels are written to survive input that changes under them.
        let may_map = self.method.unwrap_or_default() == Method::Prefix && !common.no_mmap;
        Feed { may_map, may_read_ahead: common.threads != 1 }
    }

    pub fn options(&self, common: Common) -> Result<Options> {
        let DesignArgs { alphabet, builder, effort, symbols } = &self.design;
        let mut options = Options::new()
            .builder(builder.unwrap_or_default())
            .effort(effort.unwrap_or_default())
            .method(self.method.unwrap_or_default())
            .tables(self.tables.unwrap_or_default())
            .threads(common.threads);
        if let Some(alphabet) = alphabet {
            options = options.alphabet(load_alphabet(alphabet)?);
        }
        if let Some(format) = self.format {
            options = options.format(format);
        }
        if let Some(repair) = self.repairing.settings()? {
            options = options.repair(repair);
        }
        if let Some(symbols) = symbols {
            options = options.symbols(*symbols);
        }
        if let Some(path) = &self.codebook {
            options = options.codebook(load_codebook(path)?);
        }
        if let Some(path) = &self.sample {
            options = options.sample(load_sample(path)?);
        }
        // Options that contradict each other are reported before any file is touched.
        drop(ulcz::Encoder::new(std::io::sink(), &options).map_err(as_usage)?);
        Ok(options)
    }
}
