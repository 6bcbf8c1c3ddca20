//! `ulcz compress`.

use anyhow::{Result, bail};
use ulcz::{Format, Report};

use crate::{
    io::{Input, Output, Progress},
    options::{Coding, Common, Files},
    print,
};

const EXAMPLES: &str = "\
Examples:
  ulcz compress in.bin                       writes in.bin.ulc
  ulcz compress note.txt - -a morse --method best --format letters
  ulcz compress photo.jpg photo.fasta -a dna:3 --method raw --format fasta
  tar c dir | zstd | ulcz compress -a rll:2,7 --method raw > dir.ulc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    coding: Coding,
}

pub fn run(Args { files, coding }: &Args, common: Common) -> Result<()> {
    let options = coding.options(common)?;
    let path = files.output_path(|input| Ok(input.with_added_extension("ulc")))?;
    let input = Input::open(files.input.as_deref())?;
    let output = Output::create(path.as_deref(), Some(&input.metadata), files.force)?;
    if coding.format == Format::Ulc && output.is_terminal() && !files.force {
        bail!("a .ulc file is binary; name an output file, use --format letters, or give -f");
    }
    let (name, progress) =
        (input.name.clone(), Progress::new(&input, common.quiet || output.is_terminal()));
    let (output, report) = input.encode(output, &options, coding.feed(common), &progress)?;
    drop(progress);
    output.commit()?;
    if !common.quiet {
        print::note(&format!("{name}: {}", summary(&report)));
    }
    Ok(())
}

fn summary(report: &Report) -> String {
    let Report { cost, total_cost, entropy_bound, method, .. } = report;
    let remark = match &report.note {
        Some(_) => format!(" ({method} uses context, which the bound does not)"),
        None if report.optimal => " (proved optimal)".into(),
        None => format!(" ({method})"),
    };
    let (bound, relative) = (print::number(*entropy_bound), print::relative(*cost, *entropy_bound));
    format!("cost {cost}, entropy bound {bound}, {relative} it{remark}; {total_cost} in all")
}
