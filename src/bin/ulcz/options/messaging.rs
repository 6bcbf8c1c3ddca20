//! The arguments of `send` and `receive`, which are the same.

use std::{ffi::OsString, path::PathBuf};

use anyhow::Result;
use clap::Args;
use ulcz::message::Options;

use super::{
    Common,
    load::{load_alphabet, load_codebook, load_sample},
    values::parse_edits,
};
use crate::{
    io::{Input, Output, named},
    print,
};

#[derive(Args)]
pub struct Messaging {
    /// The file to read; - or none is standard input
    #[arg(value_name = "IN")]
    input: Option<PathBuf>,
    /// The file to write, a line at a time; - or none is standard output
    #[arg(value_name = "OUT")]
    second: Option<PathBuf>,
    /// The same as OUT
    #[arg(short, long, value_name = "OUT", conflicts_with_all = ["second", "stdout"])]
    output: Option<PathBuf>,
    /// Write to standard output, as is the default
    #[arg(short = 'c', long, conflicts_with = "second")]
    stdout: bool,
    /// Overwrite OUT
    #[arg(short, long)]
    force: bool,
    /// The channel's letters: see `ulcz alphabets` [default: telegraph]
    #[arg(short, long, value_name = "A")]
    alphabet: Option<OsString>,
    /// A file of typical lines, the same at both ends [default: built-in English]
    #[arg(long, value_name = "FILE", conflicts_with = "codebook")]
    sample: Option<PathBuf>,
    /// A code to use in place of a sample, from `ulcz code --sample FILE --format json`
    #[arg(long, value_name = "FILE")]
    codebook: Option<PathBuf>,
    /// Use the codebook's words and nothing else, as its C header reads and writes them
    #[arg(long, requires = "codebook")]
    bare: bool,
    /// The size of each line's checksum: 0, 8, 16 or 32 [default: 8]
    #[arg(long, value_name = "BITS")]
    check: Option<u32>,
    /// Correct up to N substitutions, insertions and deletions in each line, 1 to 3, and find
    /// messages amid other text
    #[arg(long, value_name = "N", value_parser = parse_edits)]
    repair: Option<u8>,
}

impl Messaging {
    /// Loads what the options name. Unless it is to be quiet, it says what both ends should compare.
    pub fn options(&self, common: Common) -> Result<Options> {
        let mut options = Options::new().bare(self.bare);
        if let Some(alphabet) = &self.alphabet {
            options = options.alphabet(load_alphabet(alphabet)?);
        }
        if let Some(path) = &self.sample {
            let (sample, name) = (load_sample(path)?, path.display());
            let id = sample.id();
            options = options.sample(sample);
            if !common.quiet {
                print::note(&format!("{name}: sample {id:08x}"));
                for warning in options.warnings() {
                    print::note(&format!("ulcz: {name}: warning: {warning}"));
                }
            }
        }
        if let Some(path) = &self.codebook {
            options = options.codebook(load_codebook(path)?);
        }
        if let Some(bits) = self.check {
            options = options.check(bits);
        }
        if let Some(edits) = self.repair {
            options = options.repair(edits);
        }
        Ok(options)
    }

    pub fn open(&self) -> Result<(Input, Output)> {
        let input = Input::open(self.input.as_deref())?;
        let path = named(self.second.as_deref().or(self.output.as_deref()));
        let output = Output::create(path, Some(&input.metadata), self.force)?;
        Ok((input, output))
    }
}
