//! Options for reading compressed data.

use std::{ffi::OsString, path::PathBuf};

use anyhow::Result;
use clap::Args;
use ulcz::DecoderOptions;

use super::{
    common::Common,
    load::{load_alphabet, load_codebook, load_sample},
    repairing::Repairing,
    values::parse_size,
};

/// What reading compressed data may need.
#[derive(Args)]
pub struct ReadingArgs {
    /// The alphabet of letter text. A .ulc file names its own, a FASTA title may, and that of a
    /// pool is worked out from its reads
    #[arg(short, long, value_name = "A")]
    pub alphabet: Option<OsString>,
    /// The codebook that the data was written with
    #[arg(long, value_name = "FILE")]
    pub codebook: Option<PathBuf>,
    /// The sample that the data was written with
    #[arg(long, value_name = "FILE")]
    pub sample: Option<PathBuf>,
    /// Fail if the output is larger than this: bytes, or with K, M, G or T for powers of 1024
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_output: Option<u64>,
    #[command(flatten)]
    pub repairing: Repairing,
}

impl ReadingArgs {
    pub fn options(&self, common: Common) -> Result<DecoderOptions> {
        let mut options = DecoderOptions::new()
            .threads(common.threads)
            .detect_repair(true)
            .max_output(self.max_output.unwrap_or(u64::MAX));
        if let Some(alphabet) = &self.alphabet {
            options = options.alphabet(load_alphabet(alphabet)?);
        }
        if let Some(path) = &self.codebook {
            options = options.codebook(load_codebook(path)?);
        }
        if let Some(path) = &self.sample {
            options = options.sample(load_sample(path)?);
        }
        if let Some(repair) = self.repairing.settings()? {
            options = options.repair(repair);
        }
        Ok(options)
    }
}
