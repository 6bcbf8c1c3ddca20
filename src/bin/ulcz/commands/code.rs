//! `ulcz code`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use ulcz::{Columns, Weights};

use crate::{
    export::{c, csv, dot, table},
    io::{Input, Output, named},
    options::{Common, Design, load_alphabet},
    print,
    usage::as_usage,
};

const EXAMPLES: &str = "\
Examples:
  ulcz code weights.csv -a costs:1,2,5
  sort words | uniq -c | ulcz code - --format dot | dot -Tsvg > tree.svg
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

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
    C,
    Dot,
}

pub fn run(args: &Args, common: Common) -> Result<()> {
    let Design { alphabet, builder, effort, symbols } = &args.design;
    let alphabet = alphabet.as_deref().map(load_alphabet).transpose()?.unwrap_or_default();
    let input = Input::open(args.sample.as_deref().or(args.weights.as_deref()))?;
    let mut out = Output::create(named(args.output.as_deref()), Some(&input.metadata), args.force)?;
    let name = input.name.clone();
    let weights = match args.sample {
        Some(_) => Weights::from_sample(input, symbols.unwrap_or_default()),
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
    if matches!(alphabet.name().split(':').next(), Some("dna" | "dna-cycles")) && !common.quiet {
        print::note(
            "ulcz: each word is spelled as it is after a T; after another base, rotate A, C, G, T to match",
        );
    }
    let listing = weights
        .build(&alphabet, builder.unwrap_or_default(), effort.unwrap_or_default())
        .map_err(as_usage)?;
    match args.format {
        Format::Table => table::write(&mut out, &listing)?,
        Format::Json => listing.write_json(&mut out)?,
        Format::Csv => csv::write(&mut out, &listing)?,
        Format::C => c::write(&mut out, &listing, &args.c_prefix)?,
        Format::Dot => dot::write(&mut out, &listing)?,
    }
    out.commit()
}
