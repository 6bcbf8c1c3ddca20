//! `ulcz stats`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::{Context, Result};
use ulcz::{Method, Report, SymbolRow};

use crate::{
    io::{Input, Output, Progress},
    options::{Coding, Common, Reading},
    print::{
        self,
        Align::{Left, Right},
    },
};

const EXAMPLES: &str = "\
Examples:
  ulcz stats out.ulc                         what this file costs
  ulcz stats in.txt -a one-ended --table     what compress would do";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A .ulc file to describe; or any file, to see what compress would do with it. With
    /// --alphabet it is always the latter
    file: PathBuf,
    #[command(flatten)]
    coding: Coding,
    /// Add each symbol's count, codeword and share of the cost
    #[arg(long)]
    table: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args, common: Common) -> Result<()> {
    let mut input = Input::open(Some(&args.file))?;
    let is_forecast = args.coding.design.alphabet.is_some() || !input.is_ulc()?;
    let report =
        if is_forecast { forecast(input, args, common) } else { inspect(input, args, common) }?;
    let mut out = Output::standard()?;
    if args.json {
        print::json(&mut out, &report)?;
    } else {
        write_report(&mut out, &report, is_forecast)?;
    }
    out.commit()
}

fn forecast(input: Input, Args { coding, table, .. }: &Args, common: Common) -> Result<Report> {
    let options = coding.options(common)?.list_table(*table);
    let progress = Progress::new(&input, common.quiet);
    Ok(input.encode(io::sink(), &options, coding.feed(common), &progress)?.1)
}

fn inspect(input: Input, Args { coding, table, .. }: &Args, common: Common) -> Result<Report> {
    let name = input.name.clone();
    if coding.method.is_some() || coding.design.builder.is_some() || coding.design.symbols.is_some()
    {
        print::note(&format!(
            "ulcz: {name} is described as it is; options for compressing it need --alphabet"
        ));
    }
    let reading = Reading { alphabet: None, codebook: coding.codebook.clone(), max_output: None };
    let options = reading
        .options(common)?
        .effort(coding.design.effort.unwrap_or_default())
        .list_table(*table);
    let progress = Progress::new(&input, common.quiet);
    ulcz::inspect(progress.follow(input), &options).context(name)
}

fn write_report(out: &mut impl Write, report: &Report, is_forecast: bool) -> io::Result<()> {
    let Report { cost, lower_bound, method, normalized_redundancy, .. } = *report;
    let unit = if report.symbol_kind == ulcz::Symbols::Bytes {
        String::new()
    } else {
        format!("{} symbols, ", report.symbols)
    };
    let mut fields = vec![
        ("report on", if is_forecast { "compressing this file" } else { "this .ulc file" }.into()),
        (
            "alphabet",
            format!(
                "{}, {} bits per unit of cost",
                report.alphabet,
                print::number(report.capacity)
            ),
        ),
        (
            "method",
            report
                .builder
                .map_or(method.to_string(), |builder| format!("{method}, {builder} builder")),
        ),
        (
            "input",
            format!("{} bytes, {unit}{} distinct", report.input_bytes, report.distinct_symbols),
        ),
        ("entropy", format!("{:.6} bits per symbol", report.entropy)),
        ("entropy bound", print::number(report.entropy_bound)),
        (
            "cost",
            format!("{cost}, {} the entropy bound", print::relative(cost, report.entropy_bound)),
        ),
        ("overhead", format!("{} for header, table and checksum", report.overhead_cost)),
        ("total cost", report.total_cost.to_string()),
        (
            "redundancy",
            format!("{:.6} per symbol, or {normalized_redundancy:.6} bits", report.redundancy),
        ),
    ];
    if method == Method::Prefix {
        fields.push(("lower bound", print::proof(cost, lower_bound, report.optimal)));
    }
    let bounds = report
        .bounds
        .iter()
        .filter_map(|(name, bound)| Some(format!("at most {:.6} bits, by {name}", bound?)));
    fields.extend(
        bounds.enumerate().map(|(at, bound)| (if at == 0 { "guarantees" } else { "" }, bound)),
    );
    print::fields(out, fields)?;

    if let Some(note) = &report.note {
        writeln!(out, "\n{}", note.replace(". ", ".\n"))?;
    }
    let rows = report.table.as_deref().unwrap_or_default();
    for section in rows.chunk_by(|a, b| a.section == b.section) {
        writeln!(out)?;
        if section.len() < rows.len() {
            writeln!(out, "section {}", section[0].section + 1)?;
        }
        write_symbols(out, section)?;
    }
    Ok(())
}

fn write_symbols(out: &mut impl Write, symbols: &[SymbolRow]) -> io::Result<()> {
    let row = |SymbolRow { symbol, count, codeword, share, .. }: &SymbolRow| {
        let (cost, word) = codeword
            .as_ref()
            .map(|it| (it.cost.to_string(), print::cell(&it.word)))
            .unwrap_or_default();
        let share = share.map(|share| format!("{:.2}%", 100.0 * share)).unwrap_or_default();
        [print::cell(symbol), count.to_string(), cost, share, word]
    };
    let titles = if symbols[0].codeword.is_some() {
        ["symbol", "count", "cost", "share", "word"]
    } else {
        ["symbol", "count", "", "", ""]
    };
    let rows: Vec<_> =
        [titles.map(String::from)].into_iter().chain(symbols.iter().map(row)).collect();
    print::columns(out, [Left, Right, Right, Right, Left], &rows)
}
