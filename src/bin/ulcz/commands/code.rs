//! `ulcz code`.

use std::{fmt::Display, path::PathBuf};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use ulcz::{Alphabet, Builder, Columns, Decimal, Effort, Joining, Listing, Weights};

use crate::{
    export::{c, csv, dot, table},
    io::{Input, Output, named},
    options::{Common, DesignArgs, OutputKind, check_name, load_alphabet},
    print,
    usage::{Usage, as_usage},
};

const EXAMPLES: &str = "\
Examples:
  ulcz code weights.csv -a costs:1,2,5
  ulcz code weights.csv -a rll:2,7 --compare
  ulcz code weights.csv -a binary --max-cost 12
  sort words | uniq -c | ulcz code - --format svg -o tree.svg
  ulcz code keys.csv -a costs:short=560,long=1690 --format c --c-prefix ir -o ir.h
  ulcz code --sample english.txt -a morse --format json -o book.json
  ulcz code book.json --format c -o book.h";

/// A code that costs so many times what `compress` would pay is worth a warning.
const POOR_RATIO: f64 = 1.05;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct CodeArgs {
    /// A table of symbols and weights: CSV, TSV, spaced columns, Markdown, JSON, YAML, a list or
    /// map from source code, or the output of `uniq -c`. Or a codebook, to print it again. Give -
    /// for standard input
    #[arg(required_unless_present = "sample", conflicts_with = "sample")]
    weights: Option<PathBuf>,
    /// Take the weights from how often each symbol occurs in this file. With --format json, the
    /// result is a codebook
    #[arg(long, value_name = "FILE")]
    sample: Option<PathBuf>,
    /// The two columns to read, or keys of JSON records: by title, or by number from 1
    #[arg(long, value_name = "SYMBOL,WEIGHT", conflicts_with = "sample")]
    columns: Option<Columns>,
    #[command(flatten)]
    design: DesignArgs,
    /// Build the cheapest code in which no word costs more than C. With -a binary, that limits the
    /// length of words
    #[arg(long, value_name = "C", conflicts_with = "compare")]
    max_cost: Option<Decimal>,
    /// What to print
    #[arg(long, value_name = "F", value_enum, default_value_t = ExportFormat::Table)]
    format: ExportFormat,
    /// Also show what the code of each builder, and Huffman's code, would cost
    #[arg(long)]
    compare: bool,
    /// What the names in a C header start with
    #[arg(long, value_name = "NAME", default_value = "ulcz", value_parser = c::parse_prefix)]
    c_prefix: String,
    /// Write to this file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write to standard output (the default)
    #[arg(short = 'c', long, conflicts_with = "output")]
    stdout: bool,
    /// Overwrite OUT if it exists
    #[arg(short, long)]
    force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ExportFormat {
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

type Warn<'a> = &'a dyn Fn(&dyn Display);

pub fn run(args: &CodeArgs, common: Common) -> Result<()> {
    if args.compare && !matches!(args.format, ExportFormat::Table | ExportFormat::Json) {
        bail!(Usage("--compare cannot be shown in this format; use --format table or json".into()));
    }
    let DesignArgs { alphabet, effort, .. } = &args.design;
    let alphabet = alphabet.as_deref().map(load_alphabet).transpose()?;
    let input = Input::open(args.sample.as_deref().or(args.weights.as_deref()))?;
    let mut out = Output::create(named(args.output.as_deref()), Some(&input.metadata), args.force)?;

    let name = input.name.clone();
    let warn = |warning: &dyn Display| {
        if !common.quiet {
            print::note(&format!("ulcz: {name}: warning: {warning}"));
        }
    };
    let (weights, book) = read(input, args, &warn).context(name.clone())?;
    let listing = choose_code(weights, book, alphabet, args, &warn).map_err(as_usage)?;
    let compare =
        || listing.weights().compare(listing.code().alphabet(), effort.unwrap_or_default());
    let comparison = args.compare.then(compare).transpose()?;
    if !common.quiet {
        advise(args, &listing);
        warn_of_rare_returns(&listing)?;
    }
    match (args.format, &comparison) {
        (ExportFormat::Table, _) => table::write(&mut out, &listing, comparison.as_ref())?,
        (ExportFormat::Json, Some(comparison)) => listing.write_json_with(&mut out, comparison)?,
        (ExportFormat::Json, None) => listing.write_json(&mut out)?,
        (ExportFormat::Csv, _) => csv::write(&mut out, &listing)?,
        (ExportFormat::C, _) => c::write(&mut out, &listing, &args.c_prefix)?,
        (ExportFormat::Dot, _) => dot::write(&mut out, &listing)?,
        (ExportFormat::Svg, _) => listing.write_svg(&mut out)?,
    }
    out.commit()
}

/// The input's weights, and its code if it is a codebook.
fn read(mut input: Input, args: &CodeArgs, warn: Warn) -> Result<(Weights, Option<Listing>)> {
    if args.sample.is_some() {
        if matches!(input.start()?, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
            warn(
                &"this is UTF-16, and is counted as it is stored; to count its text, save it as UTF-8",
            );
        }
        return Ok((Weights::from_sample(input, args.design.symbols.unwrap_or_default())?, None));
    }
    let contents = input.read_at_most(Weights::MAX_FILE_BYTES)?;
    let effort = args.design.effort.unwrap_or_default();
    let book = Listing::is_codebook(&contents).then(|| Listing::parse(&contents, effort));
    let (weights, book) = match (&args.columns, book) {
        (None, None) => (Weights::parse(&contents)?, None),
        (None, Some(book)) => book.map(|book| (book.weights().clone(), Some(book)))?,
        // The columns of a broken codebook are still a table.
        (Some(columns), book) => {
            let book = book.and_then(|book| book.inspect_err(|fault| warn(fault)).ok());
            (Weights::parse_columns(&contents, columns)?, book)
        }
    };
    // To the reader of tables, a codebook's other members look like rows that it had to skip.
    if book.is_none() {
        weights.guesses().iter().for_each(|guess| warn(guess));
    }
    Ok((weights, book))
}

/// A codebook's own code, unless the options ask for another.
fn choose_code(
    weights: Weights,
    book: Option<Listing>,
    mut alphabet: Option<Alphabet>,
    args: &CodeArgs,
    warn: Warn,
) -> ulcz::Result<Listing> {
    let DesignArgs { builder, effort, .. } = args.design;
    if let Some(book) = book {
        let code = book.code();
        if alphabet.get_or_insert_with(|| code.alphabet().clone()) == code.alphabet()
            && builder.is_none()
            && (args.max_cost.is_none() || args.max_cost == code.max_cost())
            && weights.iter().eq(book.weights().iter())
        {
            return Ok(book);
        }
        warn(&"these options build a new code, so the codebook's words are not kept");
    }
    let effort = effort.unwrap_or_default();
    let listing =
        weights.build(&alphabet.unwrap_or_default(), builder.unwrap_or_default(), effort)?;
    match args.max_cost {
        Some(max_cost) => listing.capped(max_cost, effort),
        None => Ok(listing),
    }
}

/// Warns of what could surprise whoever uses the output.
fn advise(args: &CodeArgs, listing: &Listing) {
    if let (Some(path), Some(format)) = (&args.output, args.format.to_possible_value()) {
        check_name(path, OutputKind::Export(format.get_name()));
    }
    if listing.joining() == Joining::Rotated {
        print::note(
            "ulcz: warning: each word is spelled as it is after a T; after another base, rotate A, C, G, T to match",
        );
    }
    if matches!(args.format, ExportFormat::C) && args.c_prefix.len() > c::MAX_PORTABLE_PREFIX {
        print::note(&format!(
            "ulcz: warning: cc65 and other small compilers need a prefix of at most {} characters",
            c::MAX_PORTABLE_PREFIX
        ));
    }
}

/// Over an alphabet with memory, `compress` builds a code for bits, and sends them at the capacity.
fn warn_of_rare_returns(listing: &Listing) -> Result<()> {
    let (code, alphabet) = (listing.code(), listing.code().alphabet());
    if !alphabet.has_memory() || code.builder() != Builder::Optimal {
        return Ok(());
    }
    let bits = listing.weights().build(&"binary".parse()?, Builder::Optimal, Effort::default())?;
    if code.uncapped_cost().to_f64() * alphabet.capacity()
        > POOR_RATIO * bits.code().cost().to_f64()
    {
        print::note(&format!(
            "ulcz: warning: this code costs {} the entropy bound, because every word must return to the \
             state in which it began, and over {alphabet} such returns are rare; `compress` and `send` \
             have no such limit",
            print::relative(code.cost(), code.entropy_bound())
        ));
    }
    Ok(())
}
