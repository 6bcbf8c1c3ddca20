//! `ulcz compress`.

use std::path::Path;

use anyhow::{Result, bail};
use ulcz::{Format, Method, Report};

use crate::{
    io::{Input, Output, ProgressDisplay},
    options::{CodingArgs, Common, Files, OutputKind, check_name},
    print,
    usage::Usage,
};

/// Another option for the code is mentioned when it would save about this share of the cost, or more.
const CLEAR_SAVING: f64 = 0.03;
/// The same for another method, which is slower.
const LARGE_SAVING: f64 = 0.1;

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
pub struct CompressArgs {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    coding: CodingArgs,
}

pub fn run(CompressArgs { files, coding }: &CompressArgs, common: Common) -> Result<()> {
    let options =
        coding.options(common)?.estimate_fitting(!common.quiet).estimate_utf8(!common.quiet);
    let format = options.resolved_format();
    if files.joins_outputs() && format != Format::Ulc {
        bail!(Usage(
            "several letter texts cannot share one output; leave out -c, or write .ulc files"
                .into()
        ));
    }
    let as_written =
        if coding.repairing.is_wanted() { OutputKind::Repairable } else { OutputKind::Compressed };
    let check = |path: &Path| {
        if !common.quiet {
            check_name(path, as_written(format));
        }
    };
    let derive = |input: &Path| Ok(input.with_added_extension("ulc"));
    let compress = |input: Input, output: &mut Output| {
        if format == Format::Ulc && output.is_terminal() && !files.force {
            bail!("a .ulc file is binary; name an output file, use --format letters, or give -f");
        }
        files.given_output().inspect(|path| check(path));
        let progress = ProgressDisplay::new(&input, common.quiet || output.is_terminal());
        let options = options.clone().progress(progress.observer());
        let (_, report) = input.encode(output, &options, coding.feed(common))?;
        Ok([summary(&report)].into_iter().chain(hints(&report)).collect())
    };
    files.convert_each(common.quiet, derive, compress)
}

/// The size and the total cost, what that saves, and how good it is for the method.
fn summary(report: &Report) -> String {
    let Report { total_cost, method, .. } = report;
    let totals = format!("{}, total cost {total_cost}", print::count(report.input_bytes, "byte"));
    let Some(saving) = print::saving(report) else { return totals };
    let coding = match (report.tables.as_ref().map_or(1, Vec::len), report.optimal) {
        (tables @ 2.., true) => format!("{tables} prefix codes, each proved optimal"),
        (tables @ 2.., false) => format!("{method} with {tables} tables"),
        (_, true) => "prefix code, proved optimal".into(),
        (_, false) if *method == Method::Prefix => "prefix code".into(),
        (_, false) => method.to_string(),
    };
    match &report.repair {
        None => format!("{totals}, {saving}; {coding}, {}", print::efficiency(report)),
        Some(repair) => format!(
            "{totals}, {saving}; {} for the data ({coding}) and {} for headers and repair, in {}",
            report.cost,
            report.overhead_cost,
            print::protection(repair)
        ),
    }
}

/// Other options that would clearly cost less.
fn hints(report: &Report) -> impl Iterator<Item = String> {
    // `ans` comes as near to the entropy bound as makes no difference. It takes no codebook.
    let has_own_code = report.method == Method::Prefix && report.builder.is_some();
    let above_bound = report.cost.to_f64() - report.entropy_bound;
    let ans_saves = has_own_code.then(|| above_bound / report.total_cost.to_f64());
    [
        ("--tables fitted", report.fitting_saves, CLEAR_SAVING, ""),
        ("--symbols utf8", report.utf8_saves, CLEAR_SAVING, ""),
        ("--method ans", ans_saves, LARGE_SAVING, ", and --method best perhaps more"),
    ]
    .into_iter()
    .filter_map(|(option, share, least, more)| {
        let percent = 100.0 * share.filter(|&share| share >= least)?;
        Some(format!("hint: {option} would save about {percent:.0}%{more}"))
    })
}
