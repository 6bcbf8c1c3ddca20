//! The command line. Help, completions and the man page all come from here.

mod alphabets;
mod code;
mod compress;
mod decompress;
mod filter;
mod manual;
mod receive;
mod send;
mod stats;
mod test;

use std::io::{self, IsTerminal};

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::options::Common;

const EXAMPLES: &str = "\
Examples:
  ulcz compress in.bin out.ulc --alphabet telegraph
  ulcz decompress out.ulc back.bin
  ulcz stats in.bin --alphabet rll:2,7 --table
  echo 'Ship in sight.' | ulcz send --alphabet morse
  ulcz code weights.csv --alphabet costs:short=1125,long=2250 --format c
  tar -I ulcz -cf all.tar.ulc dir

With no command, ulcz is a filter that takes the options of compress; with -d, it is decompress.

Exit status: 0 done, 1 failed, 2 wrong usage.";

/// Compress for channels whose letters have unequal costs
#[derive(Parser)]
#[command(name = "ulcz", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Subcommand)]
enum Command {
    /// Code a file for a channel, and say what it costs
    Compress(compress::Args),
    /// Restore a .ulc file, letter text or FASTA
    Decompress(decompress::Args),
    /// Report the cost of a .ulc file, or of compressing any other file
    Stats(stats::Args),
    /// Check compressed files without writing anything
    Test(test::Args),
    /// Turn each line into a line of letters, at once
    Send(send::Args),
    /// Turn each line of letters back into its line
    Receive(receive::Args),
    /// Build a code from a table of weights or a sample, to use elsewhere
    Code(code::Args),
    /// List the alphabets, or explain one
    Alphabets(alphabets::Args),
    /// Print a completion script for a shell
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
}

impl Cli {
    /// Exits on wrong usage, and after printing help.
    pub fn from_command_line() -> Self {
        let mut definition = Self::command();
        let commands = definition.get_subcommands().map(clap::Command::get_name);
        let commands: Vec<_> = commands.chain(["help"]).collect();
        let arguments = std::env::args_os().collect();
        let arguments = filter::with_command(arguments, &commands, io::stdin().is_terminal());
        let mut matches =
            definition.try_get_matches_from_mut(arguments).unwrap_or_else(|error| error.exit());
        Self::from_arg_matches_mut(&mut matches)
            .unwrap_or_else(|error| error.format(&mut definition).exit())
    }

    pub fn run(self) -> Result<()> {
        let Self { command, common } = self;
        match command {
            Command::Compress(args) => compress::run(&args, common),
            Command::Decompress(args) => decompress::run(&args, common),
            Command::Stats(args) => stats::run(&args, common),
            Command::Test(args) => test::run(&args, common),
            Command::Send(args) => send::run(&args, common),
            Command::Receive(args) => receive::run(&args, common),
            Command::Code(args) => code::run(&args, common),
            Command::Alphabets(args) => alphabets::run(&args),
            Command::Completions { shell } => manual::completions(Self::command(), shell),
            Command::Man => manual::man_page(Self::command()),
        }
    }
}
