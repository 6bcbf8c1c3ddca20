//! The commands. The program's arguments go in, and one command runs.
//!
//! This file defines the command line, from which the help, the completions and the man page are
//! made. Each command has a file with its arguments and its `run`; `compress.rs` is a good one to
//! read first. `filter.rs` handles command lines that name no command.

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
use clap::{
    CommandFactory, FromArgMatches, Parser, Subcommand,
    error::{ContextKind, ContextValue, ErrorKind},
};

use crate::options::Common;

const EXAMPLES: &str = "\
Examples:
  ulcz compress in.bin out.ulc --alphabet telegraph
  ulcz decompress out.ulc back.bin
  ulcz stats in.bin --alphabet rll:2,7 --table
  echo 'Ship in sight.' | ulcz send --alphabet morse
  ulcz code weights.csv --alphabet costs:short=1125,long=2250 --format c
  tar -I ulcz -cf all.tar.ulc dir

Without a command, ulcz works like zstd, and takes the options of the command that it stands for:
  ulcz FILE...          compresses each FILE to FILE.ulc
  ulcz -d FILE.ulc...   decompresses each
  ulcz -t FILE.ulc...   tests each
With no FILE, it reads standard input and writes standard output.

Exit status: 0 on success, 1 on failure, 2 for wrong usage.";

/// Compress data for channels whose letters have unequal costs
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
    /// Compress a file for a channel, and report what it costs to send
    Compress(compress::CompressArgs),
    /// Restore the original data from a .ulc file, letter text or DNA reads
    Decompress(decompress::DecompressArgs),
    /// Report what a .ulc file costs to send, or what any other file would cost
    Stats(stats::StatsArgs),
    /// Check that compressed files are intact, without writing anything
    Test(test::TestArgs),
    /// Encode short messages, one per line, as soon as each is typed
    Send(send::SendArgs),
    /// Decode the messages that send wrote
    Receive(receive::ReceiveArgs),
    /// Build a prefix code from a table of weights or a sample, and print or export it
    Code(code::CodeArgs),
    /// List the built-in alphabets, or show the letters and costs of one
    Alphabets(alphabets::AlphabetsArgs),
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
        let arguments = std::env::args_os().collect();
        let arguments = filter::with_command(arguments, &definition, io::stdin().is_terminal());
        let matches = definition.try_get_matches_from_mut(arguments);
        let mut matches = matches.unwrap_or_else(|error| with_tip_on_files(error).exit());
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

/// An unknown command may be a file's name, mistyped.
fn with_tip_on_files(mut error: clap::Error) -> clap::Error {
    if error.kind() == ErrorKind::InvalidSubcommand {
        let tip = "there is no file of that name to compress either".into();
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip]));
    }
    error
}
