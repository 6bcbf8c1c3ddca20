//! `ulcz test`.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::decompress::{decode, report_repair};
use crate::{
    io::Input,
    options::{Common, ReadingArgs, for_each_file},
    print,
};

#[derive(clap::Args)]
pub struct TestArgs {
    /// The files to check; - is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingArgs,
}

pub fn run(TestArgs { files, reading }: &TestArgs, common: Common) -> Result<()> {
    let options = reading.options(common)?;
    let check = |path: &Path| {
        let (input, mut bytes) = (Input::open(Some(path))?, 0);
        let name = input.name.clone();
        let mended = decode(input, &options, common.quiet, |contents| {
            bytes += contents.len() as u64;
            Ok(())
        })?;
        let repair = mended.map(|it| format!("; {}", report_repair(&name, &it, common.quiet)));
        if !common.quiet {
            print::note(&format!("{name}: ok, {bytes} bytes{}", repair.unwrap_or_default()));
        }
        Ok(())
    };
    for_each_file(&files.iter().map(PathBuf::as_path).collect::<Vec<_>>(), check)
}
