//! `ulcz stats`: a file in, a report out. This file gets the report, and `text.rs` prints it.

mod text;

use std::{io, path::PathBuf};

use anyhow::{Context, Result};
use ulcz::Report;

use super::decompress::report_repair;
use crate::{
    io::{Input, Output, ProgressDisplay},
    options::{CodingArgs, Common, ReadingArgs},
    print,
};

const EXAMPLES: &str = "\
Examples:
  ulcz stats out.ulc                         what this file costs
  ulcz stats in.txt -a one-ended --table     what compress would do
  ulcz stats in.txt -a rll:2,7 --compare     every builder side by side
  ulcz stats sent.txt -a morse --received    what this letter text cost";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct StatsArgs {
    /// A .ulc file to describe; or any file, to see what compress would do with it. With
    /// --alphabet it is the latter, unless --received is given
    file: PathBuf,
    /// Add each symbol's count, codeword and share of the cost
    #[arg(long)]
    table: bool,
    /// Add what each builder, and Huffman's code, would make of these symbols
    #[arg(long)]
    compare: bool,
    /// FILE is letter text that was received: describe it, as a .ulc file would be
    #[arg(long)]
    received: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    coding: CodingArgs,
}

pub fn run(args: &StatsArgs, common: Common) -> Result<()> {
    let mut input = Input::open(Some(&args.file))?;
    let is_ulc = ulcz::is_ulc(input.start()?);
    let is_forecast = !args.received && (args.coding.design.alphabet.is_some() || !is_ulc);
    let (report, subject) = if is_forecast {
        (forecast(input, args, common)?, "compressing this file")
    } else {
        (inspect(input, args, common)?, if is_ulc { "this .ulc file" } else { "this letter text" })
    };
    let mut out = Output::standard()?;
    if args.json {
        print::json(&mut out, &report)?;
    } else {
        text::write(&mut out, &report, subject)?;
    }
    out.commit()
}

fn forecast(input: Input, args: &StatsArgs, common: Common) -> Result<Report> {
    let progress = ProgressDisplay::new(&input, common.quiet);
    let options = args.coding.options(common)?.list_table(args.table).compare(args.compare);
    Ok(input
        .encode(io::sink(), &options.progress(progress.observer()), args.coding.feed(common))?
        .1)
}

fn inspect(input: Input, args: &StatsArgs, common: Common) -> Result<Report> {
    let (name, CodingArgs { design, codebook, sample, method, tables, repairing, .. }) =
        (input.name.clone(), &args.coding);
    let is_for_compressing = method.is_some()
        || tables.is_some()
        || design.builder.is_some()
        || design.symbols.is_some();
    if is_for_compressing && !args.received {
        print::note(&format!(
            "ulcz: {name} is described as it is; options for compressing it need --alphabet"
        ));
    }
    let (alphabet, codebook, sample) = (design.alphabet.clone(), codebook.clone(), sample.clone());
    let progress = ProgressDisplay::new(&input, common.quiet);
    let options =
        ReadingArgs { alphabet, codebook, sample, max_output: None, repairing: repairing.clone() }
            .options(common)?
            .effort(design.effort.unwrap_or_default())
            .list_table(args.table)
            .compare(args.compare)
            .progress(progress.observer());
    let report = ulcz::inspect(progress.follow(input), &options).context(name.clone())?;
    drop(progress);
    if let Some(mended) = report.repair.as_ref().and_then(|repair| repair.mended.as_ref()) {
        report_repair(&name, mended, common.quiet);
    }
    Ok(report)
}
