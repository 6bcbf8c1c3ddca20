//! IN and OUT.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use crate::io::named;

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
