//! `ulcz code`.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use ulcz::{Columns, Joining, Listing, Weights};

use crate::{
    export::{c, csv, dot, svg, table},
    io::{Input, Output, named},
    options::{Common, Design, Written, check_name, load_alphabet},
    print,
    usage::{Usage, as_usage},
};

const EXAMPLES: &str = "\
Examples:
  ulcz code weights.csv -a costs:1,2,5
  ulcz code weights.csv -a rll:2,7 --compare
  sort words | uniq -c | ulcz code - --format svg -o tree.svg
  ulcz code keys.csv -a costs:short=560,long=1690 --format c --c-prefix ir -o ir.h
  ulcz code --sample english.txt -a morse --format json -o book.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A table of symbols and weights: CSV, TSV, spaced columns, Markdown, JSON or the output of
    /// `uniq -c`; - is standard input
    #[arg(required_unless_present = "sample", conflicts_with = "sample")]
    weights: Option<PathBuf>,
    /// Count the symbols of this file instead. As JSON, the result is a codebook
    #[arg(long, value_name = "FILE")]
    sample: Option<PathBuf>,
    /// The two columns to read, or keys of JSON records: by title, or by number from 1
    #[arg(long, value_name = "SYMBOL,WEIGHT", conflicts_with = "sample")]
    columns: Option<Columns>,
    #[command(flatten)]
    design: Design,
    /// What to print
    #[arg(long, value_name = "F", value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Add what each builder, and Huffman's code, would make of these weights
    #[arg(long)]
    compare: bool,
    /// What the names in a C header start with
    #[arg(long, value_name = "NAME", default_value = "ulcz", value_parser = c::parse_prefix)]
    c_prefix: String,
    /// Write to this file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write to standard output, as is the default
    #[arg(short = 'c', long, conflicts_with = "output")]
    stdout: bool,
    /// Overwrite OUT
    #[arg(short, long)]
    force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For reading
    Table,
    /// For programs, and as a codebook
    Json,
    /// For spreadsheets
    Csv,
    /// A header with an encoder and a decoder, for firmware
    C,
    /// The tree, for Graphviz
    Dot,
    /// The tree as a picture, with each node as deep as its cost
    Svg,
}

pub fn run(args: &Args, common: Common) -> Result<()> {
    if args.compare && !matches!(args.format, Format::Table | Format::Json) {
        bail!(Usage("--compare goes with --format table or json".into()));
    }
    let Design { alphabet, builder, effort, .. } = &args.design;
    let (builder, effort) = (builder.unwrap_or_default(), effort.unwrap_or_default());
    let alphabet = alphabet.as_deref().map(load_alphabet).transpose()?.unwrap_or_default();
    let input = Input::open(args.sample.as_deref().or(args.weights.as_deref()))?;
    let mut out = Output::create(named(args.output.as_deref()), Some(&input.metadata), args.force)?;

    let weights = read_weights(input, args, common)?;
    let listing = weights.build(&alphabet, builder, effort).map_err(as_usage)?;
    let comparison = args.compare.then(|| weights.compare(&alphabet, effort)).transpose()?;
    drop(weights);
    if !common.quiet {
        advise(args, &listing);
    }
    match (args.format, &comparison) {
        (Format::Table, _) => table::write(&mut out, &listing, comparison.as_ref())?,
        (Format::Json, Some(comparison)) => listing.write_json_with(&mut out, comparison)?,
        (Format::Json, None) => listing.write_json(&mut out)?,
        (Format::Csv, _) => csv::write(&mut out, &listing)?,
        (Format::C, _) => c::write(&mut out, &listing, &args.c_prefix)?,
        (Format::Dot, _) => dot::write(&mut out, &listing)?,
        (Format::Svg, _) => svg::write(&mut out, &listing)?,
    }
    out.commit()
}

/// Says what had to be guessed.
fn read_weights(mut input: Input, args: &Args, common: Common) -> Result<Weights> {
    let name = input.name.clone();
    let is_utf16 = matches!(input.start()?, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    if is_utf16 && args.sample.is_some() && !common.quiet {
        print::note(&format!(
            "ulcz: {name}: this UTF-16 is counted as it is stored; for a code for text, save it as UTF-8"
        ));
    }
    let weights = match args.sample {
        Some(_) => Weights::from_sample(input, args.design.symbols.unwrap_or_default()),
        None => {
            let table = input.read_at_most(Weights::MAX_FILE_BYTES)?;
            match &args.columns {
                Some(columns) => Weights::parse_columns(&table, columns),
                None => Weights::parse(&table),
            }
        }
    };
    let weights = weights.context(name.clone())?;
    for guess in weights.guesses().iter().filter(|_| !common.quiet) {
        print::note(&format!("ulcz: {name}: {guess}"));
    }
    Ok(weights)
}

/// Says what could surprise whoever uses the output.
fn advise(args: &Args, listing: &Listing) {
    if let (Some(path), Some(format)) = (&args.output, args.format.to_possible_value()) {
        check_name(path, Written::Export(format.get_name()));
    }
    if listing.joining() == Joining::Rotated {
        print::note(
            "ulcz: each word is spelled as it is after a T; after another base, rotate A, C, G, T to match",
        );
    }
    if matches!(args.format, Format::C) && args.c_prefix.len() > c::MAX_PORTABLE_PREFIX {
        print::note(&format!(
            "ulcz: cc65 and other small compilers need a prefix of at most {} characters",
            c::MAX_PORTABLE_PREFIX
        ));
    }
}
