//! The `ulcz` command.

mod alphabets;
mod args;
mod code;
mod compress;
mod decompress;
mod input;
mod manual;
mod mapping;
mod output;
mod print;
mod progress;
mod signals;
mod stats;

use std::{fmt, io, process::ExitCode};

use clap::Parser;

use crate::args::{Cli, Command};

/// The command line asks for something that cannot be meant.
#[derive(Debug)]
struct Usage(String);

impl fmt::Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

fn main() -> ExitCode {
    let Cli { command, common } = Cli::parse();
    let outcome = match command {
        Command::Compress(args) => compress::run(&args, common),
        Command::Decompress(args) => decompress::run(&args, common),
        Command::Stats(args) => stats::run(&args, common),
        Command::Test(args) => decompress::test(&args, common),
        Command::Code(args) => code::run(&args, common),
        Command::Alphabets(args) => alphabets::run(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man => manual::man_page(),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    if error.chain().any(is_closed_pipe) {
        signals::end_as_if_by(signal_hook::consts::SIGPIPE);
    }
    print::error(&error);
    ExitCode::from(if error.chain().any(is_wrong_usage) { 2 } else { 1 })
}

fn is_closed_pipe(cause: &(dyn std::error::Error + 'static)) -> bool {
    let io_error = match cause.downcast_ref() {
        Some(ulcz::Error::Io(error)) => Some(error),
        _ => cause.downcast_ref::<io::Error>(),
    };
    io_error.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

fn is_wrong_usage(cause: &(dyn std::error::Error + 'static)) -> bool {
    cause.is::<Usage>() || matches!(cause.downcast_ref(), Some(ulcz::Error::Alphabet { .. }))
}
