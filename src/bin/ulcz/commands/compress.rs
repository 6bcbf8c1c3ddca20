//! `ulcz compress`.

use std::path::Path;

use anyhow::{Result, bail};
use ulcz::{Format, Report};

use crate::{
    io::{Input, Output, Progress},
    options::{Coding, Common, Files, Written, check_name},
    print,
    usage::Usage,
};

/// Fitted tables are mentioned when they would save about this share of the cost, or more.
const CLEAR_SAVING: f64 = 0.03;

const EXAMPLES: &str = "\
Examples:
  ulcz compress in.bin                       writes in.bin.ulc
  ulcz compress -m --rm *.log                a .ulc file in place of each
  ulcz compress all.tar --tables fitted
  ulcz compress note.txt - -a morse --method best --format letters
  ulcz compress photo.jpg photo.fasta -a dna:3 --method raw --format fasta
  ulcz compress in.bin sent.txt -a morse --repair 2%
  ulcz compress in.bin pool.fasta -a dna:3 --strand 150 --avoid GGTCTC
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
    let options = coding.options(common)?.estimate_fitting(!common.quiet);
    let format = options.resolved_format();
    if files.joins_outputs() && format != Format::Ulc {
        bail!(Usage("texts cannot be joined as .ulc files can; leave out -c".into()));
    }
    let as_written =
        if coding.repairing.is_wanted() { Written::Repairable } else { Written::Compressed };
    let check = |path: &Path| {
        if !common.quiet {
            check_name(path, as_written(format));
        }
    };
    let derive = |input: &Path| Ok(input.with_added_extension("ulc")).inspect(|path| check(path));
    let compress = |input: Input, output: &mut Output| {
        if format == Format::Ulc && output.is_terminal() && !files.force {
            bail!("a .ulc file is binary; name an output file, use --format letters, or give -f");
        }
        files.given_output().inspect(|path| check(path));
        let progress = Progress::new(&input, common.quiet || output.is_terminal());
        let options = options.clone().progress(progress.observer());
        let (_, report) = input.encode(output, &options, coding.feed(common))?;
        Ok(vec![summary(&report)])
    };
    files.convert_each(common.quiet, derive, compress)
}

fn summary(report: &Report) -> String {
    let Report { cost, total_cost, entropy_bound, method, .. } = report;
    let tables = report.tables.as_ref().map_or(1, Vec::len);
    let remark = match &report.note {
        Some(_) => format!(" ({method} uses context, which the bound does not)"),
        None if report.optimal && tables > 1 => format!(" ({tables} tables, each proved optimal)"),
        None if report.optimal => " (proved optimal)".into(),
        None if tables > 1 => format!(" ({method}, {tables} tables)"),
        None => format!(" ({method})"),
    };
    let (bound, relative) = (print::number(*entropy_bound), print::relative(*cost, *entropy_bound));
    let advice = report
        .fitting_saves
        .filter(|&share| share >= CLEAR_SAVING)
        .map(|share| format!("; --tables fitted would save about {:.0}%", 100.0 * share));
    let advice = advice.unwrap_or_default();
    let repair =
        report.repair.as_ref().map(|it| format!(" with repair, {}", print::protection(it)));
    let repair = repair.unwrap_or_default();
    format!(
        "cost {cost}, entropy bound {bound}, {relative} it{remark}; {total_cost} in all{repair}{advice}"
    )
}
